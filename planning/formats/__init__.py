"""YAML, JSON, tables, text, atomic files and figures."""
