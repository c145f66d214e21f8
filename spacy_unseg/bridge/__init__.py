"""Docs to the arrays that models read, and their results back to Docs."""
