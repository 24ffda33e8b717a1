"""Formulas for concrete, on NumPy arrays. Nothing here knows about cells."""
