"""The viewer: one HTML file that shows a solved pour in 3D, with no network.

`page.py` writes it. The page, its style and its scripts are in ``web/``.
"""
