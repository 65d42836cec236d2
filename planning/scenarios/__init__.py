"""Scenario files of every kind: reading them, the bundled examples, and their schema."""
