"""Simulated annealing for cargo flows. `loading`, `moves` and `loop` are compiled by Numba."""
