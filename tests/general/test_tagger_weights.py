import numpy as np

from spacy_unseg.general import tagger
from spacy_unseg.models.tagger.labels import joined
from spacy_unseg.models.tagger.trainer import train_tagger


def accuracy(model, sentences):
    words, gold = joined(sentences)
    pairs = zip(model.tag_words(words), gold, strict=True)
    return np.mean([model.tags[i] == label.tag for i, label in pairs if label.tag])


def test_the_shipped_weights_are_of_the_present_text():
    """If not, run `python scripts/train_base.py tagger`."""
    assert tagger.shipped_weights().value("text", str) == tagger.checksum()
    assert accuracy(tagger.default_tagger(), tagger.own_sentences()) > 0.96


def test_it_learns_to_tag_text_that_it_has_not_seen():
    sentences = tagger.own_sentences()
    model = train_tagger(tagger.untrained_tagger(), sentences[::4], epochs=3)
    assert accuracy(model, sentences[2::20]) > 0.9
