"""The keywords of one document."""
