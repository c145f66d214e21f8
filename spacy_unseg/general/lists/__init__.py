"""The open word lists, which other packages carry, and the tables made from them."""
