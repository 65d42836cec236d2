"""Limits, time budgets, interruption, seeded choices, and finding programs."""
