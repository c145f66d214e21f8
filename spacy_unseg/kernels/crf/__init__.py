"""A linear-chain conditional random field over words, with hashed features."""
