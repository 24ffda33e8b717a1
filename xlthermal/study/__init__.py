"""Design studies: many runs of one pour, with some inputs varied."""
