"""How the built-in models are made from the own text."""
