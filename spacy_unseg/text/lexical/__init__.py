"""What lists say of a word: its count, tag, gloss and kind."""
