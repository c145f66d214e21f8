import numpy as np

from spacy_unseg.models.senses.contexts import SLOTS, Reader, read_contexts
from spacy_unseg.models.senses.corpus import TokenCorpus
from spacy_unseg.models.senses.settings import REACH
from spacy_unseg.models.senses.vectors import no_vectors, train_vectors


def places_of(corpus, word):
    return np.flatnonzero(corpus.text == corpus.words.index(word))


def features(documents, window, positions):
    corpus = TokenCorpus(document.split() for document in documents)
    reader = Reader(corpus.kinds, no_vectors(len(corpus.words)), window, positions)
    contexts = read_contexts(corpus.windows(places_of(corpus, "bank")), reader)
    return {(corpus.words[f // SLOTS], f % SLOTS - REACH) for f in contexts.features.tolist()}


def test_the_window_counts_content_words_and_positions_count_tokens():
    documents = ["muddy river , the bank of the Thames floods"] * 2
    assert features(documents, 1, 1) == {("river", 0), ("thames", 0), ("the", -1), ("of", 1)}


def test_a_context_ends_with_its_document_and_single_features_are_dropped():
    documents = ["river", "bank loan", "river", "bank rate"]
    assert features(documents, 5, 2) == {("", -1), ("", 2)}


def test_sampling_is_capped_and_drops_repeated_contexts():
    corpus = TokenCorpus([["bank", str(n % 30)] for n in range(300)])
    word, rng = corpus.words.index("bank"), np.random.default_rng(0)
    assert len(corpus.sample(word, 1000, rng)) == 30
    assert 1 < len(corpus.sample(word, 10, rng)) <= 10


def test_a_quote_keeps_case_and_spacing():
    corpus = TokenCorpus([["Before"], [" ", "The ", "old", "\n", "Bank ", "shut", "."], ["After"]])
    assert corpus.quote(places_of(corpus, "bank")[0]) == ("The old ", "Bank", " shut.")


def test_words_that_stand_in_the_same_places_get_like_vectors(gold):
    corpus = TokenCorpus(gold)
    roles = train_vectors(corpus, np.random.default_rng(0)).roles / 127
    student, driver, park = (roles[corpus.words.index(w)] for w in ("学生", "司机", "公园"))
    assert student @ driver > 0.5 > student @ park
