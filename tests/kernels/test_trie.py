import random

import numpy as np

from spacy_unseg.kernels import ragged
from spacy_unseg.kernels.trie import NOWHERE, ROOT, build_trie, entry, step


def index_of(trie, symbols):
    node = ROOT
    for symbol in symbols:
        node = step(trie, node, symbol)
        if node == NOWHERE:
            return -1
    return entry(trie, node)


def test_agrees_with_a_dict():
    rng = random.Random(0)
    symbols = [-33, 0, 31, 63, 20013, 2**31 - 1]

    def draw(n):
        return [tuple(rng.choices(symbols, k=rng.randint(1, 5))) for _ in range(n)]

    sequences = [(), *draw(500)]
    trie = build_trie(ragged.from_lists(sequences))
    expected = {sequence: index for index, sequence in reversed(list(enumerate(sequences)))}
    for query in sequences[1:] + draw(500):
        assert index_of(trie, np.array(query, np.int32)) == expected.get(query, -1)


def test_ragged_sequences_are_selected_and_concatenated():
    both = ragged.concatenate([ragged.from_lists([[1, 2], []]), ragged.from_lists([[3, 4, 5]])])
    chosen = ragged.select(both, np.array([2, 1, 0]))
    assert chosen.values.tolist() == [3, 4, 5, 1, 2]
    assert chosen.offsets.tolist() == [0, 3, 3, 5]
