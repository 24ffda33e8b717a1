"""Grids, matrices and solvers. Nothing here knows about concrete."""
