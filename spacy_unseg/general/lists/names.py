"""What kind of name each word of the open lists is, if any."""

import re

import numpy as np

from ...text.lexical.glosses import Gloss
from ...text.lexical.parts_of_speech import among
from ...text.scan.folding import default_folding
from .merged import GeneralLists, cedict_entries

# The first of these words in CC-CEDICT's English gloss decides.
_CLUES = {
    "surname": "^/surname|^/two-character surname",
    "person": r"\((c\. ?|died |born )?-?\d{2,4}( ?BC)?-|name\)|surname|emperor|king|poet|writer|"
    "singer|actor|actress|politician|general|minister|philosopher|character|warlord|scholar|"
    "founder|president|god|goddess|player|author",
    "place": "county|city|district|province|town|township|capital|prefecture|village|state|country|"
    "republic|kingdom|municipality|banner|place name",
    "nature": "river|mountains?|mount|mt|lake|sea|ocean|islands?|peninsula|gulf|bay|strait|desert|"
    "plateau|basin|plain|valley|region|continent",
    "building": "airport|bridge|temple|palace|park|square|road|street|station|railway|tower|"
    "stadium|dam|gate|hall|monastery|canal",
    "body": "university|college|institute|academy|company|corporation|corp|inc|ltd|bank|ministry|"
    "party|association|organi[sz]ation|agency|council|committee|commission|bureau|administration|"
    "airlines?|group|club|team|union|army|court|newspaper|daily|manufacturer|maker|firm|exchange|"
    "congress|federation|museum|television",
    "product": "brand|software|website|app|browser|operating system",
    "work": "novel|book|film|movie|opera|play|poem|classic|sutra|series|game|gospel",
    "other": "language|dialect|ethnic|people|person|dynasty|dynasties|era|reign|festival|day|"
    r"species|disease|war|battle|treaty|incident|religion|\w+ism|constellation|period|cuisine|"
    "prize|award|cup|games",
}
_CLUE = re.compile(
    "|".join(rf"(?P<{kind}>(?<!\w)({clues})(?![a-z]))" for kind, clues in _CLUES.items()), re.I
)
_TAGS = ("nr", "ns", "nt", "nz", "nrt")  # jieba's
_BY_TAGS = len(_TAGS) + 2  # with none, and with cutword's tag for any name
_NUMBERS = {kind: 2 * _BY_TAGS + number for number, kind in enumerate(_CLUES)}


def name_kinds(lists: GeneralLists) -> tuple[np.ndarray, np.ndarray]:
    """For each word a kind, which is 0 for a word that is no name, and whether it is a place.

    The gloss decides. Without a clue there, the kind is that of the tags.
    """
    is_name = lists.glosses & Gloss.COMMON == 0  # jieba calls many common words names
    tagged = [among(lists.jieba_tags, tag) for tag in _TAGS] + [among(lists.cutword_tags, "nz")]
    by_tag = np.select(tagged, range(1, _BY_TAGS)) * is_name
    kinds = by_tag + _BY_TAGS * (lists.glosses & Gloss.PROPER > 0)
    glossed = _glossed_names()
    for row in np.flatnonzero(lists.glosses & Gloss.PROPER).tolist():
        kinds[row] = _NUMBERS.get(glossed.get(lists.words[row], ""), kinds[row])
    return kinds, (kinds == _NUMBERS["place"]) | (kinds % _BY_TAGS == 2) & (kinds < 2 * _BY_TAGS)


def sure_names(lists: GeneralLists) -> tuple[np.ndarray, np.ndarray]:
    """Which words the lists agree are nothing but names, and which of them are people's.

    CC-CEDICT must have the word with a capital only. jieba's tags alone are too often wrong.
    """
    glosses, jieba, cutword = lists.glosses, lists.jieba_tags, lists.cutword_tags
    is_place, has_dates = glosses & Gloss.PLACE != 0, glosses & Gloss.PERSON != 0
    in_jieba = among(jieba, "nr nrt ns nt") & ((cutword == 0) | among(cutword, "nz"))
    in_cutword = among(cutword, "nz") & (is_place | has_dates) & ~among(jieba, "t")  # no dynasty
    is_person = among(jieba, "nr nrt") | (in_cutword & ~among(jieba, "ns nt"))
    is_person &= (name_kinds(lists)[0] == _NUMBERS["person"]) & ~is_place
    is_proper = glosses & (Gloss.PROPER | Gloss.COMMON) == Gloss.PROPER
    is_name = is_proper & (in_jieba | in_cutword | is_person) & (np.diff(lists.codes.offsets) > 1)
    return is_name, is_name & is_person


def _glossed_names() -> dict[str, str]:
    found: dict[str, str] = {}
    for entries in cedict_entries():
        clues = [(e[1], clue) for e in entries if e[2].isupper() and (clue := _CLUE.search(e[3]))]
        for word, (_, clue) in zip(
            default_folding().keys([w for w, _ in clues]), clues, strict=True
        ):
            found.setdefault(word, str(clue.lastgroup))
    return found
