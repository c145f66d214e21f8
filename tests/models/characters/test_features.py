import numpy as np

from spacy_unseg.models.characters import features
from spacy_unseg.models.characters.alphabet import kinds_of, make_alphabet, spell
from spacy_unseg.models.characters.features import (
    COLUMNS,
    LISTED,
    NOT_LISTED,
    Inventory,
    columns_of,
    compile_templates,
    describe,
    pairs_in,
    prune,
    widen,
)
from spacy_unseg.models.characters.listing import Listing, index_listing, match_list, tag_in_cut
from spacy_unseg.models.characters.text import UnitText
from spacy_unseg.text.splitter import Splitter

SAMPLE = "八月，阿Q在北京看球 北京很热\n天气很热"


def read(text, *listed):
    symbols, _, gaps = Splitter()(text)
    counts, tags = np.full(len(listed), 100, np.float32), np.ones(len(listed), np.uint8)
    index = index_listing(Listing(Splitter().spell(listed), counts, tags))
    return UnitText(symbols, gaps, gaps, match_list(index, symbols))


def inventory():
    symbols = read(SAMPLE).symbols
    letters = spell(make_alphabet(kinds_of(symbols)), symbols)
    pairs = pairs_in(letters, 1), pairs_in(letters, 2)
    return Inventory(kinds_of(symbols), *pairs, np.zeros((0, 2), np.int64))


def rows(text, known=None, listed=()):
    text = read(text, *listed)
    return describe(compile_templates(known or inventory()), text, 0, len(text.symbols))


def test_the_papers_example_of_character_types():
    assert rows("八月，阿Q")[2, 10] - features._FIRST_TYPES == int("20341", 5)


def test_each_template_sees_its_own_characters():
    templates = [{0}, {1}, {2}, {3}, {4}, {0, 1}, {1, 2}, {2, 3}, {3, 4}, {1, 3}]
    text = "在北京看球"
    for place in range(5):
        changed = rows(text[:place] + "热" + text[place + 1 :])[2] != rows(text)[2]
        assert changed[:10].tolist() == [place in template for template in templates]


def test_no_window_reaches_across_whitespace():
    assert np.array_equal(rows("看球 北京很热\n天气")[3:7], rows("北京很热"))


def test_a_range_has_the_features_that_it_has_in_the_whole():
    listed, text = ("在北京看球天气很", "北京"), "在北京看球天气很热" * 4
    templates, units = compile_templates(inventory()), read(text, *listed)
    parts = [describe(templates, units, i, i + 1) for i in range(len(text))]
    assert np.array_equal(np.concatenate(parts), rows(text, listed=listed))


def test_a_feature_belongs_to_one_column():
    columns = columns_of(compile_templates(inventory()))
    assert np.all(
        columns[rows(SAMPLE + "魑魅🎉", listed=["在北京看球", "天气"])] == np.arange(COLUMNS)
    )


def test_listed_words_mark_their_start_inside_and_end():
    marks = rows("在北京看球", listed=["北京看"])[:, LISTED + 1] - NOT_LISTED[1]
    assert marks.tolist() == [0, 2 * 25, 2, 2 * 5, 0]


def test_pruning_changes_no_score():
    whole = inventory()
    templates, rng = compile_templates(whole), np.random.default_rng(0)
    weights = np.zeros((templates.size, 4))
    weighted = np.unique(rows("天气很热"))
    weights[weighted] = 1 + rng.random((len(weighted), 4))
    pruned, kept = prune(whole, weights, 0.5)
    assert len(pruned.adjacent) < len(whole.adjacent)
    assert np.array_equal(kept[rows(SAMPLE, pruned)], weights[rows(SAMPLE)])


def test_widening_changes_no_score():
    whole = inventory()
    weights = np.random.default_rng(0).random((compile_templates(whole).size, 4))
    letters = spell(make_alphabet(whole.kinds), read("热天看京").symbols)
    wider, kept = widen(whole, weights, letters)
    assert len(wider.adjacent) > len(whole.adjacent)
    assert np.array_equal(kept[rows(SAMPLE, wider)], weights[rows(SAMPLE)])


def test_the_list_cuts_the_text_into_its_likeliest_words():
    facts = read("研究生命起源", "研究", "研究生", "生命", "起源").listed
    assert list(map(tag_in_cut, facts)) == [2, 1] * 3
