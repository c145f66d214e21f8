import numpy as np

from spacy_unseg.models.lattice.labels import count_labels, with_labels
from spacy_unseg.models.lattice.vocabulary import Vocabulary
from spacy_unseg.text.scan.characters import to_text
from spacy_unseg.text.splitter import Splitter
from spacy_unseg.tokenizers.training.labelling import label_units

SPLITTER = Splitter()


def vocabulary(words, **columns):
    return Vocabulary.of(SPLITTER.spell(words.split()), **columns)


def column(found, name):
    symbols, offsets = found.words
    words = map(to_text, np.split(symbols, offsets[1:-1]))
    return dict(zip(words, getattr(found, name).tolist(), strict=True))


def test_an_update_keeps_what_the_other_does_not_know():
    old = vocabulary("甲乙 丙", counts=[[5, -1], [900, 900]])
    both = old.updated(vocabulary("甲乙 丁戊", labelled=[[1, 2], [3, 0]]))
    assert column(both, "counts") == {"丙": [900, 900], "甲乙": [5, -1], "丁戊": [-1, -1]}
    assert column(both, "labelled") == {"丙": [0, 0], "甲乙": [1, 2], "丁戊": [3, 0]}
    assert list(column(both, "counts")) == ["丙", "甲乙", "丁戊"]


def test_labels_count_a_string_only_between_two_cuts():
    text = label_units(SPLITTER, [["才能", "才", "能"], ["人才", "能", "才能"]])
    words, (counts,) = count_labels(vocabulary("能才", counts=[[1, 1]]), [text])
    assert column(with_labels(words, counts), "labelled") == {
        "能才": [0, 0],
        "才能": [2, 1],
        "人才": [1, 0],
    }
