"""Building, saving and loading the Lists in which words are looked up."""

from collections.abc import Sequence

import numpy as np

from ...kernels.table import KEY, from_rows, new_table
from ...storage import Archive
from ..scan.characters import character_classes
from ..scan.folding import Folding
from .descriptions import HAN_FROM, HAN_TO, KINDS, OF_TAIL, Lists, Words, entry, keys_of
from .glosses import Gloss
from .parts_of_speech import among


def build_lists(
    folding: Folding,
    words: Sequence[str],
    tags: tuple[np.ndarray, np.ndarray],
    counts: np.ndarray,
    glosses: np.ndarray,
) -> Lists:
    """`words` are folded. `tags` are jieba's and cutword's, and `counts` is -1 for no count."""
    spelled = Words.of(words)
    kinds = _kinds(*tags, glosses)
    spellings = _spellings(spelled, kinds)
    lists = Lists(folding.table, character_classes(), new_table(0), spellings)
    keys, firsts = np.unique(keys_of(lists, spelled), return_index=True)
    entries = entry(*tags, np.digitize(counts, [0, 4, 16, 100, 1000]), glosses)[firsts]
    rows = np.concatenate([np.stack([keys, entries], axis=1), _tails(lists, spelled, kinds)])
    return lists._replace(entries=from_rows(rows))


def _tails(lists: Lists, words: Words, kinds: list[np.ndarray]) -> np.ndarray:
    """A row for each last two characters of several longer words: 他汀 ends nouns, 斯基 names."""
    is_long = words.ends - words.starts > 2
    ends = words.ends[is_long]
    keys, tails = np.unique(keys_of(lists, Words(words.codes, ends - 2, ends)), return_inverse=True)
    counts = np.array([np.bincount(tails, kind[is_long]) for kind in kinds])
    sureness = np.digitize(counts.max(axis=0) / (counts.sum(axis=0) + 1), [0.5, 0.75])
    rows = np.stack([keys ^ OF_TAIL, 1 + 3 * counts.argmax(axis=0) + sureness], axis=1)
    return rows[counts.max(axis=0) > 1]


def lists_state(lists: Lists) -> dict[str, np.ndarray]:
    rows = lists.entries[:-1][lists.entries[:-1, KEY] != 0]
    keys, entries = rows[np.argsort(rows[:, KEY])].T
    return {"keys": keys, "entries": entries.astype(np.int32), "spellings": lists.spellings}


def load_lists(saved: Archive, folding: Folding) -> Lists:
    keys = saved.array("keys", np.int64)
    entries = saved.array("entries", np.int32, keys.shape, least=0)
    spellings = saved.array("spellings", np.uint8, (HAN_TO - HAN_FROM, 3, KINDS))
    table = from_rows(np.stack([keys, entries], axis=1))
    return Lists(folding.table, character_classes(), table, spellings)


def _kinds(jieba: np.ndarray, cutword: np.ndarray, glosses: np.ndarray) -> list[np.ndarray]:
    """Which words are of each of the KINDS. jieba calls many common words names."""
    is_name = (glosses & Gloss.COMMON == 0) & ((cutword == 0) | among(cutword, "nz"))
    return [
        among(cutword, "n"),
        among(cutword, "v"),
        among(cutword, "a b") | among(jieba, "a z"),
        among(cutword, "d"),
        among(cutword, "m t"),
        is_name & among(jieba, "nr") & (glosses & Gloss.PLACE == 0),
        is_name & among(jieba, "nrt"),
        is_name & among(jieba, "ns"),
    ]


def _spellings(words: Words, kinds: list[np.ndarray]) -> np.ndarray:
    lengths = words.ends - words.starts
    places = np.ones(len(words.codes), np.int32)
    places[words.starts], places[words.ends - 1] = 0, 2
    cells = (words.codes - HAN_FROM) * 3 + places
    is_han = (words.codes >= HAN_FROM) & (words.codes < HAN_TO)
    costs = np.empty((HAN_TO - HAN_FROM, 3, KINDS), np.uint8)
    for number, kind in enumerate(kinds):
        used = cells[is_han & np.repeat(kind & (lengths > 1), lengths)]
        counts = np.bincount(used, minlength=3 * len(costs)).reshape(-1, 3) + 0.1
        costs[:, :, number] = 8 * np.log(counts.sum(axis=0) / counts)
    return costs
