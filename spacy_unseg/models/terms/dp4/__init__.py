"""The sampler and similar documents of DP-4 (Cao, Li and Ji 2014). Both are off by default."""
