from itertools import product

import numpy as np
import pytest

from spacy_unseg.kernels.trigrams import fit_trigrams, log_trigram
from spacy_unseg.models.characters.decoder import search, token_of
from spacy_unseg.models.characters.text import TAGS, tags_of
from spacy_unseg.text.scan.units import CUT, FREE, JOIN

LETTERS = 4


def equation_3(letters, cuts, scores, trigrams, alpha):
    tags = tags_of(np.array(cuts))
    tokens = [0, 0, *map(token_of, letters, tags), 0]
    generative = sum(log_trigram(trigrams, *tokens[i : i + 3]) for i in range(len(tags) + 1))
    return alpha * generative + (1 - alpha) * scores[np.arange(len(tags)), tags].sum()


@pytest.mark.parametrize("alpha", [0.0, 0.3, 1.0])
def test_the_search_finds_what_brute_force_finds(alpha):
    rng = np.random.default_rng(0)
    seen = rng.integers(LETTERS, size=300), tags_of(rng.integers(2, size=301))
    trigrams = fit_trigrams(np.array(list(map(token_of, *seen)), np.int32), TAGS * LETTERS)
    for _ in range(150):
        n = rng.integers(14)
        letters = rng.integers(LETTERS, size=n, dtype=np.int32)
        gaps = rng.choice([FREE, CUT, JOIN], n + 1).astype(np.uint8)
        gaps[[0, -1]] = CUT
        scores = rng.normal(size=(n, TAGS)).astype(np.float32)
        allowed = list(product(*({FREE: (0, 1), CUT: (1,), JOIN: (0,)}[gap] for gap in gaps)))
        found = tuple(search(letters, gaps, scores, trigrams, alpha))
        assert found in allowed
        best = max(equation_3(letters, cuts, scores, trigrams, alpha) for cuts in allowed)
        assert equation_3(letters, found, scores, trigrams, alpha) == pytest.approx(best, abs=1e-4)
