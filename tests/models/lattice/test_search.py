"""The decoder and the forward-backward pass, against a list of all paths."""

from dataclasses import replace

import numpy as np
import pytest

from spacy_unseg.models.lattice.decoder import EDGE, best_words
from spacy_unseg.models.lattice.graph import CLASS, END, build_graph, word_chances, word_scores
from spacy_unseg.models.lattice.model import LatticeModel
from spacy_unseg.models.lattice.vocabulary import Vocabulary
from spacy_unseg.text.splitter import Splitter
from spacy_unseg.text.user.dictionary import UserDictionary

SPLITTER = Splitter()
NONE = np.zeros(0, np.int32)  # preferred words
WORDS = "研究 研究生 生命 命 起源 的 源 生 A股 股市".split()
TEXTS = ["研究生命的起源", "生命，3个起源", "A股市 研究", "起·源生命", "命"]


@pytest.fixture(scope="module", params=range(3))
def model(request):
    """With random weights, so that every feature counts."""
    random = np.random.default_rng(request.param)
    counts = random.integers(1, 9999, (len(WORDS), 2))
    model = LatticeModel.of_lists(Vocabulary.of(SPLITTER.spell(WORDS), counts=counts))
    weights = random.normal(0, 0.5, len(model.weights)).astype(np.float32)
    weights[0] = 0
    return replace(model, weights=weights)


def paths(model, units):
    """Each path's cuts and score."""
    graph = build_graph(units, model.tables)
    scores, n = word_scores(graph, model.weights), len(units.symbols)

    def extend(cuts, before, total):
        if cuts[-1] > n:
            yield cuts[:-1], total
            return
        for word in range(graph.firsts[cuts[-1]], graph.firsts[cuts[-1] + 1]):
            end, kind = graph.words[word, [END, CLASS]]
            step = scores[word] + model.tables.transitions[kind, before]
            yield from extend([*cuts, int(end)], kind, total + step)

    return list(extend([0], EDGE, 0.0))


@pytest.mark.parametrize("text", TEXTS)
def test_the_decoder_finds_the_best_path(model, text):
    units = SPLITTER(text)
    cuts, _ = max(paths(model, units), key=lambda path: path[1])
    everywhere = model.tables._replace(doubt=np.inf)
    assert best_words(units, everywhere, NONE).tolist() == units.starts[cuts].tolist()


@pytest.mark.parametrize("text", TEXTS)
def test_a_words_chance_is_that_of_the_paths_through_it(model, text):
    units = SPLITTER(text)
    found = paths(model, units)
    total = np.logaddexp.reduce([score for _, score in found])
    for start, end, chance in zip(*word_chances(units, model.tables), strict=True):
        through = (s for cuts, s in found if [c for c in cuts if start <= c <= end] == [start, end])
        assert chance == pytest.approx(sum(np.exp(s - total) for s in through), abs=1e-3)


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        ("研究生命的起源", [1, 2, 3]),
        ("研究，生命", [1, 2]),
        ("研 究生", [1]),
        ("高高兴兴地走", [1, 2, 3, 4]),
        ("哈哈哈哈哈哈哈哈", [1, 2, 3, 4, 5, 6]),
        ("一千九百八十四年的", [1, 2, 3, 4, 5, 6, 7, 8]),
        ("甲乙·丙丁戊己庚辛壬癸", [1, 2, 4, 5, 6, 7, 8, 9]),
        ("一" * 70, list(range(1, 15))),
    ],
)
def test_the_candidates_from_the_first_unit(model, text, lengths):
    graph = build_graph(SPLITTER(text), model.tables)
    assert graph.words[: graph.firsts[1], END].tolist() == lengths


def test_a_forced_word_of_any_length_is_whole(model):
    word = "研究生命" * 20
    units = SPLITTER(f"的{word}的", UserDictionary([word]))
    assert best_words(units, model.tables, NONE).tolist() == [0, 1, 81, 82]
