"""Parts of speech by a linear-chain conditional random field (Lafferty et al. 2001)."""
