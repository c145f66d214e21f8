import random

import numpy as np

from spacy_unseg.models.senses.settings import SenseSettings
from spacy_unseg.models.senses.trainer import train_senses

RNG = random.Random(0)
TOPICS = "river mud reeds heron boat flood".split(), "loan cash credit clerk vault cheque".split()
LINES = [
    [*RNG.sample(topic, 3), RNG.choice(["old", "new", "new"]), "bank", *RNG.sample(topic, 3)]
    for topic in TOPICS * 200
]


def test_the_senses_follow_the_encoder_also_where_it_has_not_read():
    read = []

    def by_age(quotes):
        read.extend(quotes)
        return np.eye(2, dtype="f")[[int(before.endswith("old")) for before, _, _ in quotes]]

    model = train_senses(LINES, SenseSettings(max_encoded=60), targets=["bank"], encode=by_age)
    assert len(read) == 60 and max(len(text) for quote in read for text in quote) == 14
    new, old = model.targets["bank"].senses
    assert (new.words[0], old.words[0]) == ("new", "old")
    assert abs(old.share - np.mean(["old" in line for line in LINES])) < 0.01
    assert all(quote.before.endswith("old") for quote in old.examples)
