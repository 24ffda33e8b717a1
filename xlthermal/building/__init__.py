"""Temperatures of members, and what they do to a building."""
