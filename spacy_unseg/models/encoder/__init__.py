"""A frozen BERT (Devlin et al. 2019), and small heads that score cuts, tags and entities."""
