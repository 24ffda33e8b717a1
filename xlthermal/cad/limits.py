"""How large a model may be, and how exact it must be. `udf_docs/models.md` states these."""

MOST_MEGABYTES = 200
MOST_SOLIDS = 200
MOST_FACES = 3000
MOST_METRES = 500
MOST_ELEMENTS = 60_000
SECONDS = {"entries": 300, "contents": 120, "mesh": 300}

NOISE = 1e-4
"""Coordinates that differ by less are the same: files round them."""
SLIVER = 1.1e-3
"""No layer is cut that is thinner, and no gap is allowed that is narrower."""
THICKEST_BAR = 0.07
"""Of 4 × volume / surface, which is the diameter of a long bar and twice the thickness of a plate."""
WIDEST_CHAMFER = 0.075
"""Across its face: a chamfer of 50 mm is 71 mm wide."""
