"""Formulas for weather, on NumPy arrays. Nothing here knows about cells."""
