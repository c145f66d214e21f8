"""Files to documents, and characters to units."""
