from types import SimpleNamespace

import numpy as np

from spacy_unseg.models.encoder import word_scores
from spacy_unseg.models.encoder.heads import Reading

# Three words: one of three tokens, whitespace, and one of one token
STARTS, ENDS = np.array([0, 3, 4]), np.array([3, 4, 5])
SCORES = -np.random.default_rng(0).integers(1, 9, (4, 5)).astype(np.float16)
READING = Reading(np.array([0, 1, 2, 4]), SCORES[:, :4], SCORES[:, :2], SCORES)
HEADS = SimpleNamespace(read=lambda _: READING, tags=("n", "v"), labels=("ORG",))


def test_a_words_mark_scores_as_its_tokens_marks_do():
    found = word_scores.mark_scores(HEADS, "", STARTS, ENDS, ["NEW", "ORG"])
    outside, begin, inside, end = range(4)
    paths = [[outside] * 3] * 5 + [[begin, inside, inside], [inside] * 3, [inside, inside, end]]
    long = [SCORES[range(3), path].mean(dtype=float) for path in [*paths, [begin, inside, end]]]
    expected = [long, [0] * 9, SCORES[3, [0, 0, 0, 0, 0, 1, 2, 3, 4]]]
    assert np.allclose(found / word_scores._MARK_WEIGHT, expected, atol=1e-5)


def test_a_tag_that_the_heads_lack_loses_nothing():
    found = word_scores.tag_scores(HEADS, "", STARTS, ENDS, ["v", "NEW"]) / word_scores._TAG_WEIGHT
    means = SCORES[:3, :2].mean(axis=0, dtype=float)
    assert np.allclose(
        found, [[means[1], means.max()], [0, 0], [SCORES[3, 1], SCORES[3, :2].max()]]
    )
