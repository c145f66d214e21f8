import pytest

import spacy_unseg


@pytest.fixture(scope="session")
def kinds(nlp, gold, tmp_path_factory):
    """A tokenizer of each kind."""
    segmented = tmp_path_factory.mktemp("segmented") / "text.txt"
    segmented.write_text("".join(" ".join(words) + "\n" for words in gold[:200]), encoding="utf-8")
    return {
        "words": nlp.tokenizer,
        "characters": spacy_unseg.train(None, segmented=segmented).tokenizer,
        "lattice": spacy_unseg.load_general().tokenizer,
    }


@pytest.fixture
def copy_of(kinds):
    """A tokenizer that shares the model, but has a dictionary of its own."""

    def copy_of(kind):
        original = kinds[kind]
        copy = type(original)(original.vocab)
        copy._learned = original.learned
        return copy

    return copy_of


@pytest.fixture(params=["words", "characters", "lattice"])
def tokenizer(request, copy_of):
    return copy_of(request.param)
