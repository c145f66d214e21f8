"""Shorter and longer words than the standard ones, and terms for a search index."""
