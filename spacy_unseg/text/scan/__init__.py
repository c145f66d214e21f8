"""From characters to units, with what the rules say of the gaps between them."""
