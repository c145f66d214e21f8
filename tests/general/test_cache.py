import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import spacy_unseg
from spacy_unseg.errors import UnsegWarning
from spacy_unseg.general import base, caching
from spacy_unseg.general.build import recipe
from spacy_unseg.general.lists import merged as lists


@pytest.fixture(scope="module")
def small():
    whole = base.load_base("general")
    words = whole.model.vocabulary.take(np.arange(9000))
    return replace(whole, model=replace(whole.model, vocabulary=words))


@pytest.fixture
def builds(small, tmp_path, monkeypatch):
    """An empty cache, and a build that is quick and counted."""
    calls = []
    monkeypatch.setattr(caching, "user_folder", lambda: tmp_path / "cache")
    monkeypatch.setattr(recipe, "build_general", lambda: calls.append(1) or small)
    return calls


def test_two_at_once_build_it_once(builds):
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: spacy_unseg.load_general().tokenizer.to_bytes(), "ab")
    assert len(builds) == 1 and first == second


def test_a_damaged_cache_and_a_killed_build(builds, tmp_path):
    spacy_unseg.load_general()
    (file,) = tmp_path.glob("cache/*/tokenizer")
    file.write_bytes(file.read_bytes()[:999])
    (left_over := file.with_name(".unseg-partial-x")).mkdir()
    os.utime(left_over, (1, 1))
    for _ in range(2):
        spacy_unseg.load_general()
    assert len(builds) == 2 and not left_over.exists()


def test_a_new_release_replaces_the_old_base(builds, tmp_path, monkeypatch):
    spacy_unseg.load_general()
    monkeypatch.setattr("spacy_unseg.cache.source_key", lambda: "another")
    spacy_unseg.load_general()
    assert len(builds) == 2 and len(list(tmp_path.glob("cache/*"))) == 1


def test_a_cache_that_cannot_be_written(builds, tmp_path):
    (tmp_path / "cache").touch()
    with pytest.warns(UnsegWarning, match="SPACY_UNSEG_CACHE"):
        assert spacy_unseg.load_general().tokenizer.cut("学生喜欢") == ["学生", "喜欢"]


def test_the_lists_are_parsed_once(builds, monkeypatch):
    parsed = lists.general_lists()
    monkeypatch.delattr(lists, "read_package_file")
    again = lists.general_lists()
    assert again.words == parsed.words
    np.testing.assert_equal(again.state(), parsed.state())
