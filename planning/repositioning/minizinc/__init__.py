"""The fleet repositioning instances of the MiniZinc Challenge, as scenarios."""

from planning.repositioning.minizinc.importer import import_minizinc

__all__ = ["import_minizinc"]
