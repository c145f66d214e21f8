"""Chinese words, terms and senses for spaCy, learned from raw text."""
