"""Everything that is read, and the safe writing of files."""
