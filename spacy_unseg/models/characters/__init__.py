"""The character-based joint model (Wang, Zong and Su 2010), learned from segmented text."""
