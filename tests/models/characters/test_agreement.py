import numpy as np

from spacy_unseg.models.characters.trainer import agreement
from spacy_unseg.text.splitter import Splitter


def test_agreement_is_word_f1_without_whitespace():
    symbols = Splitter()("我们 喝绿茶").symbols
    first = np.array([1, 0, 1, 1, 1, 0, 1], np.uint8)  # 我们 喝 绿茶
    second = np.array([1, 0, 1, 1, 1, 1, 1], np.uint8)  # 我们 喝 绿 茶
    assert agreement(symbols, first, first) == 1
    assert agreement(symbols, first, second) == 2 * 2 / (3 + 4)
