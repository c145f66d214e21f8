"""Characters to units, with what rules and dictionaries say of the gaps between them."""
