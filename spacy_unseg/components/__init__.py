"""The spaCy faces of the models: Docs in, arrays to a model, Docs out."""
