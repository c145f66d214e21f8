"""The tagger's features. A saved model names its own, so columns must keep their meaning."""

from typing import NamedTuple

from ...kernels.crf.features import Templates
from ...storage import Archive
from ...text.lexical import descriptions
from . import columns

ROWS = 1 << 17
_MOST = 256  # templates, as their rounded weights are summed in 16 bits
_COLUMNS = {
    name: value
    for name, value in (vars(descriptions) | vars(columns)).items()
    if type(value) is int and 0 <= value < columns.COLUMNS
}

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


class Features(NamedTuple):
    """The names of templates."""

    of_word: tuple[str, ...]  # these do not depend on the context
    of_context: tuple[str, ...]

    def templates(self) -> Templates:
        templates = Templates.of(self.of_word + self.of_context, _COLUMNS, ROWS)
        return templates._replace(gate=descriptions.SHAPE, ungated=len(_OF_SIGNS))

    @classmethod
    def load(cls, saved: Archive) -> "Features":
        if saved.version < 4:
            return OF_FORMAT_3
        try:
            features = cls(*map(tuple, saved.value("features", list)))
            parts = features.templates().parts
        except (TypeError, LookupError, OverflowError):
            raise saved.damaged("its 'features' are not valid") from None
        saved.check(len(_OF_SIGNS) <= len(parts) <= _MOST and abs(parts).max() < _MOST, "features")
        return features


OF_FORMAT_3 = Features(_OF_WORD, _OF_CONTEXT)
FEATURES = Features(
    (
        *_OF_WORD,
        "SECOND",
        "SECOND_TAGS LAST_TAGS SHAPE",
        "PENULTIMATE",
        "SURNAME GUESS SHAPE",
        "STEM_TAGS LAST_TAGS",
        "ENDING",
        "TAIL_KIND CUTWORD",
        "JIEBA GLOSS SURNAME",
        "OPENING_TAGS ENDING_TAGS",
    ),
    (*_OF_CONTEXT, "WORD+3", "LAST WORD+1", "SURNAME GUESS WORD-1", "SURNAME GUESS WORD+1"),
)
