"""The tags of ICTCLAS, which jieba's dictionary uses, as numbers below 32. They are saved."""

import numpy as np

_TAGS = "n nr ns nt nz nrt v vn a ad an b c d e f i j l m o p q r s t u y z zg".split()
UNTAGGED, PUNCTUATION = 0, len(_TAGS) + 1
_NUMBERS = {tag: number for number, tag in enumerate(_TAGS, 1)}


def tag_number(tag: str) -> int:
    """A finer tag, such as uj or nrfg, gets the number of the tag that it begins with."""
    return _NUMBERS.get(tag) or _NUMBERS.get(tag[:2]) or _NUMBERS.get(tag[:1], UNTAGGED)


def among(numbers: np.ndarray, tags: str) -> np.ndarray:
    """Which of the numbers are those of `tags`, such as "nr ns"."""
    return np.isin(numbers, list(map(tag_number, tags.split())))


NOUN = tag_number("n")

_TREEBANK = dict(
    pair.split(":")
    for pair in (
        "NN:n NR:nz VV:v VE:v VC:v AD:d CD:m OD:m NT:t VA:a JJ:b M:q IJ:e P:p BA:p SB:p PN:r DT:r "
        "SP:y LC:f ON:o CS:c CC:c AS:u ETC:u MSP:u DEG:u DER:u"
    ).split()
)


def treebank_tag_number(tag: str) -> int:
    """The nearest tag to one of the Penn Chinese Treebank, which cutword's dictionary uses."""
    return tag_number(_TREEBANK.get(tag, ""))
