"""The package's own text, and the weights that are trained on it."""

import re

from spacy_unseg.general import entities, heads
from spacy_unseg.general.build import recipe
from spacy_unseg.general.build.corpus import (
    FOLDER,
    TAGS,
    TaggedLine,
    _parse,
    own_lines,
    own_text,
    text_checksum,
)
from spacy_unseg.general.build.variations import Variations
from spacy_unseg.general.lists.merged import general_lists
from spacy_unseg.text.lexical.entities import LABELS
from spacy_unseg.text.splitter import no_entries


def test_the_shipped_weights_match_the_text():
    trained_on = recipe.shipped_weights().value("text", str)
    assert trained_on == text_checksum(), "Run scripts/train_base.py"


def test_the_shipped_entities_and_heads_match_the_text():
    assert entities.shipped_weights().value("text", str) == entities.checksum()
    assert heads.shipped_weights().value("text", str) == text_checksum()


def test_brackets_and_tags_make_entities():
    line = _parse("[ 林/nr ] 在/p [宁波/ns 大学/n]ORG 和/c [泰山/ns]LOC / 1/2/m")
    assert line.words == "[ 林 ] 在 宁波 大学 和 泰山 / 1/2".split()
    assert line.entities == ((1, 2, "PERSON"), (4, 6, "ORG"), (7, 8, "LOC"))


def test_every_bracket_is_closed_with_a_label():
    assert {entity.label for line in own_lines() for entity in line.entities} == set(LABELS)
    for path in FOLDER.glob("*.txt"):
        for line in path.read_text("utf-8").splitlines():
            assert re.fullmatch(r"(\[\S \][A-Z] ?)*", " ".join(re.findall(r"\[\S|\][A-Z]", line)))


def test_every_word_has_a_tag_of_the_standard():
    tokens = {token for line in own_lines() for token in zip(line.words, line.tags, strict=True)}
    assert not [word for word, tag in tokens if tag not in TAGS and (tag or word.isalpha())]


def test_copies_change_only_the_names():
    line = TaggedLine("天 亮 了 ， 周晚禾 起床 。".split(), ["n", "v", "y", "", "nr", "v", ""])
    copies = [words for words in Variations(general_lists()).of([line] * 9) if "·" not in words]
    assert {(words[0], *words[2:]) for words in copies} == {("，", "起床", "。")}
    assert len({words[1] for words in copies}) > 9


def test_training_learns_the_standard():
    lines = own_text()["lines-reviews"][:150]
    untrained, trained = recipe.untrained_base(), recipe.train_general([lines[:75], lines[75:]])
    before, after = (
        sum(cutter.cut("".join(line.words), no_entries()) == line.words for line in lines)
        for cutter in (untrained, trained)
    )
    assert after > before + 20
