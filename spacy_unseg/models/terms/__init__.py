"""DP-4 (Cao, Li and Ji 2014): words, terms and keywords, learned together."""
