"""Every workbook that is written, and the verdict in the terminal."""
