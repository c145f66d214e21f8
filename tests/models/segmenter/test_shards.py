import numpy as np
import pytest

from spacy_unseg.kernels.table import frequent_rows, size
from spacy_unseg.models.segmenter import trainer
from spacy_unseg.models.segmenter.corpus import alphabet_of, encode, to_shards
from spacy_unseg.models.segmenter.counts import count_shard
from spacy_unseg.models.segmenter.list_shares import encode_list
from spacy_unseg.models.segmenter.settings import SegmenterSettings
from spacy_unseg.runtime.workers import Workers
from spacy_unseg.text.lexical.word_list import WordList
from spacy_unseg.text.scan.units import CUT
from spacy_unseg.text.splitter import Splitter


@pytest.mark.parametrize("jobs", [1, 2, 7])
def test_merged_counts_agree_with_a_recount(corpus, jobs):
    encoded, workers = encode(corpus[:300], Splitter(), 8), Workers(jobs)
    alphabet, listed = alphabet_of(encoded), encode_list(WordList.of(), Splitter(), 8)
    assert alphabet.tolist() == np.unique(encoded.symbols).tolist()
    shards = workers.hold(to_shards(encoded, alphabet, jobs))
    shards.update(trainer._cut_at_random, 8, 0)
    settings = SegmenterSettings(sweeps=3)
    counts, _ = trainer._sample(shards, workers, len(alphabet), listed, settings, 0)
    recount = trainer._count(shards, len(alphabet), settings, 0)
    for merged, fresh in zip(counts[:2], recount[:2], strict=True):
        assert dict(frequent_rows(merged, 1)[:, :2]) == dict(frequent_rows(fresh, 1)[:, :2])
    assert (counts.emissions == recount.emissions).all()


def test_the_parts_of_a_sweep_visit_each_gap_once(corpus):
    encoded, workers = encode(corpus[:30], Splitter(), 8), Workers(7)
    alphabet, listed = alphabet_of(encoded), encode_list(WordList.of(), Splitter(), 8)
    shards = workers.hold(s._replace(rests=s.rests + 5) for s in to_shards(encoded, alphabet, 7))
    trainer._sample(shards, workers, len(alphabet), listed, SegmenterSettings(sweeps=1), 0)
    assert shards.map(lambda shard: set(shard.rests[shard.gaps != CUT])) == [{4}] * 7


def test_changes_say_how_many_words_to_make_room_for(corpus):
    encoded = encode(corpus[:300], Splitter(), 8)
    alphabet = alphabet_of(encoded)
    shards = Workers().hold(to_shards(encoded, alphabet, 1))
    (changes,) = shards.map(count_shard, len(alphabet))
    counts = trainer._count(shards, len(alphabet), SegmenterSettings(), 0)
    assert changes.words == size(counts.words) == len(alphabet)
