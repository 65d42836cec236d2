"""Liner shipping network design: the scenario, its checker, and the CP-SAT model."""
