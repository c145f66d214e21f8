"""The package's own text, and the weights that are trained on it."""

from spacy_unseg.general.build import recipe
from spacy_unseg.general.build.corpus import TAGS, TaggedLine, own_text
from spacy_unseg.general.build.variations import Variations
from spacy_unseg.general.lists.merged import general_lists
from spacy_unseg.text.splitter import no_entries


def test_the_shipped_weights_match_the_text():
    trained_on = recipe.shipped_weights().value("text", str)
    assert trained_on == recipe.text_checksum(), "Run scripts/train_base.py"


def test_every_word_has_a_tag_of_the_standard():
    tokens = {t for lines in own_text().values() for line in lines for t in zip(*line, strict=True)}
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
