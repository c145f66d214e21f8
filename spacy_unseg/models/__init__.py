"""The statistics. Nothing here imports spaCy."""
