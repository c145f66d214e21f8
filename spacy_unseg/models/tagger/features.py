"""The tagger's features. Saved models rely on them."""

from ...kernels.crf.features import Templates
from ...text.lexical import descriptions

ROWS = 1 << 17

_OF_SIGNS = ("SHAPE", "WORD")  # a sign has no others: its context must not make it a noun
_OF_WORD = (
    *_OF_SIGNS,
    "FIRST",
    "LAST",
    "FIRST SHAPE",
    "LAST SHAPE",
    "HEAD",
    "TAIL",
    "JIEBA",
    "CUTWORD",
    "GLOSS",
    "JIEBA CUTWORD",
    "JIEBA FREQUENCY",
    "CUTWORD FREQUENCY",
    "CUTWORD GLOSS",
    "JIEBA GLOSS",
    "CUTWORD SHAPE",
    "GUESS SURENESS SHAPE",
    "GUESS SURENESS CUTWORD",
    "FIRST_TAGS SHAPE",
    "LAST_TAGS SHAPE",
    "STEM_TAGS",
    "REST_TAGS",
)
_OF_CONTEXT = (
    "WORD-1",
    "WORD+1",
    "WORD-2",
    "WORD+2",
    "WORD-1 WORD",
    "WORD WORD+1",
    "LAST-1",
    "FIRST+1",
    "CUTWORD-1 SHAPE-1",
    "CUTWORD+1 SHAPE+1",
    "CUTWORD WORD-1",
    "CUTWORD WORD+1",
    "WORD CUTWORD-1",
    "WORD CUTWORD+1",
    "CUTWORD-1 CUTWORD CUTWORD+1",
    "CUTWORD CUTWORD+1 CUTWORD+2",
)
OF_WORD = len(_OF_WORD)  # the first so many features do not depend on the context

TEMPLATES = Templates.of(_OF_WORD + _OF_CONTEXT, vars(descriptions), ROWS)._replace(
    gate=descriptions.SHAPE, ungated=len(_OF_SIGNS)
)
