"""Overlapping ambiguities, decided by classifiers that learn from raw text (Li et al. 2003)."""
