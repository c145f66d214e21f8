"""What CC-CEDICT's pinyin and English glosses say of a word, as bits. They are saved."""

from enum import IntFlag


class Gloss(IntFlag):
    COMMON = 1  # it has a reading in lower case
    PROPER = 2  # it has one with a capital
    VERB = 4
    IDIOM = 8
    SURNAME = 16
    PLACE = 32
    COUNTABLE = 64  # it takes a classifier, so it is a noun
    CLASSIFIER = 128
    ADVERB = 256
    PERSON = 512  # it has years of birth and death


GLOSSES = {
    Gloss.VERB: r"/(?:\([^)/]*\) )?to ",
    Gloss.IDIOM: r"\(idiom",
    Gloss.SURNAME: r"/(?:two-character )?surname ",
    Gloss.PLACE: r" (?:[Cc]ounty|[Cc]ity|[Dd]istrict|[Pp]rovince|[Tt]own|capital of)",
    Gloss.COUNTABLE: r"CL:",
    Gloss.CLASSIFIER: r"/classifier ",
    Gloss.ADVERB: r"ly[/;]",
    Gloss.PERSON: r"\(\d{3,4}-",
}
