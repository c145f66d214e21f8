"""The forms in which a kernel gives the words of a text, as bytes."""

STARTS = 0  # the offset at which each word starts, then the text's length, as int32
WORDS = 1  # the words in UTF-32, with U+0000 between them. Whitespace is no word.
TOKENS = 2  # each token's hash, whether a space follows, its start and its end, as uint64
