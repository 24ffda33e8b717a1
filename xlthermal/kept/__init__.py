"""What is kept of a solved pour, so that a cell need not solve it again."""
