"""Classes of parts of speech, and the factors that they give a term or keyword.

A word has two classes: that of its tag where it occurs, and that which the general dictionary gives
it in any context. The factors are fitted on half of the CSL abstracts and rounded; those of
function words are set by reading headlines.
"""

import numpy as np

from ....text.lexical.parts_of_speech import tag_number

UNTAGGED, NOUN, NAME, PERSON, PLACE, ACTION, FOREIGN = range(7)
ADJECTIVE, IDIOM, VERB, NUMERAL, MEASURE, TIME, OTHER = range(7, 14)

# A row for each class. The factors are for a phrase of one word, and for the first and the last
# word of a longer one. With the tagger's tags, two more are for the words before and after it.
# fmt: off
_TABLE = [
    # The tagger's  whole first last  before after    The dictionary's  whole first last
    ("",            1.0,  1.0,  1.0,  1.0,   1.0,     "",               1.0,  1.0,  1.0),
    ("n s k",       1.45, 1.35, 1.55, 0.85,  0.8,     "n nz l j",       1.25, 1.25, 1.45),
    ("nt nz",       1.7,  0.8,  0.8,  0.95,  1.3,     "nr ns nt nrt",   1.9,  1.0,  0.95),
    ("nr",          1.7,  0.8,  0.8,  0.95,  1.3,     "",               1.0,  1.0,  1.0),
    ("ns",          1.7,  0.8,  0.8,  0.95,  1.3,     "",               1.0,  1.0,  1.0),
    ("vn",          1.35, 1.3,  1.75, 0.85,  0.8,     "vn an",          1.4,  1.25, 1.45),
    ("eng x",       1.5,  1.35, 1.0,  0.6,   1.0,     "",               1.0,  1.0,  1.0),
    ("a b z",       0.7,  1.35, 0.7,  1.0,   1.25,    "a b",            0.65, 1.2,  0.4),
    ("i l",         0.9,  0.9,  0.8,  1.0,   1.0,     "i z",            0.5,  0.8,  1.1),
    ("v",           0.9,  0.7,  1.1,  1.5,   1.1,     "v",              0.7,  0.8,  1.2),
    ("m",           0.5,  1.0,  1.0,  0.9,   1.2,     "",               1.0,  1.0,  1.0),
    ("q",           0.3,  0.3,  1.0,  1.0,   1.0,     "",               1.0,  1.0,  1.0),
    ("t f",         0.7,  0.6,  0.5,  1.25,  1.0,     "",               1.0,  1.0,  1.0),
    ("",            1.0,  0.5,  0.5,  1.0,   1.0,     "",               0.6,  0.6,  0.5),
]
# fmt: on
_TAGS, WHOLE, FIRST, LAST, BEFORE, AFTER, _LISTED, LISTED_WHOLE, LISTED_FIRST, LISTED_LAST = map(
    np.array, zip(*_TABLE, strict=True)
)

TAG_CLASSES = {tag: number for number, tags in enumerate(_TAGS.tolist()) for tag in tags.split()}
LISTED_CLASSES = np.array([UNTAGGED] + [OTHER] * 31)  # by the number of a dictionary's tag
for _number, _tags in enumerate(_LISTED.tolist()):
    LISTED_CLASSES[list(map(tag_number, _tags.split()))] = _number
