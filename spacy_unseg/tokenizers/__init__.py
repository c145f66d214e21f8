"""Splitter, dictionary and model as one call, and how each kind of tokenizer is trained."""
