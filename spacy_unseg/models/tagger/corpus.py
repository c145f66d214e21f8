"""A word's tag from its occurrences in a corpus.

A word that the tagged text lacks is often a name or a term, and is the same thing every time.
There are four kinds of evidence: its spelling, its contexts as the tagger reads them, its
neighbours as the corpus uses them, and the other words that end like it. In one novel people are
followed by 道 and places end in 府, which the words with a sure tag show.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...text.lexical.descriptions import (
    CUTWORD,
    GLOSS,
    GUESS,
    HEAD,
    JIEBA,
    LAST,
    TAIL,
    WORD,
    Words,
)
from ...text.lexical.glosses import Gloss
from ...text.lexical.parts_of_speech import among
from .evidence import CHANCES, CONTEXTS, SPELLING, Evidence, gather_evidence
from .model import KEY, Tagger

# Tuned on news, novels and reviews. n contexts weigh as much as 1 + _CONTEXT_GAIN · log n of them,
# and n pairs of neighbours as log n.
_CONTEXT_GAIN = 0.25
_SMOOTHING = 1000.0  # occurrences with average neighbours, added to those of each label
_ENDING_GAIN = 9.0  # nats, if very many words end alike and all have the label
_GLOSS_GAIN = 2.5  # nats for a name, or against it, if CC-CEDICT has the word
_NAMES, _NAMES_SEEN = 0.2, 100  # the usual share of names among new words, as of so many
_SURE, _OFTEN = 0.8, 5  # the chance and the count from which a short word is trusted as a name
_INSIDE = list(map(ord, "里内中"))  # localizers that follow a place


def read_corpus(tagger: Tagger, texts: Iterable[Words]) -> tuple[Tagger, list[np.ndarray]]:
    """The tagger with the usual label of each word, and the tag ids of each text.

    For an unknown name or noun, the usual label holds in every context.
    """
    found, read = gather_evidence(tagger, texts)
    keys, (labels, holds) = found.rows[:, WORD], _settle(tagger, found)
    rows = np.stack([keys, labels, holds], axis=1)[1:]
    tagged = [np.where(holds[words], labels[words], ids).astype(np.uint8) for words, ids in read]
    return replace(tagger, corpus=rows[np.argsort(keys[1:])]), tagged


def _settle(tagger: Tagger, found: Evidence) -> tuple[np.ndarray, np.ndarray]:
    """Each word's usual label, and whether it holds in every context."""
    rows, counts, chances = found.rows, found.counts[:, 0], found.means[:, CHANCES]
    is_unknown = (counts > 1) & ~np.isin(rows[:, WORD], tagger.taught)
    is_name = np.array([pos == "PROPN" for _, pos in tagger.labels])
    is_noun = is_name | [pos == "NOUN" for _, pos in tagger.labels]
    usual = chances.argmax(axis=1)
    pooled = _pooled(found, is_unknown, is_name, is_noun).argmax(axis=1)
    # The corpus never overrules both the lists and most contexts on a name.
    pooled = np.where(is_name[usual] & _is_listed_name(rows), usual, pooled)

    # A verb may be used as a noun, so the context must go on choosing between v and vn.
    is_thing = is_noun & [tag != "vn" for tag, _ in tagger.labels]
    # A single character has other uses besides a name.
    is_single = rows[:, GUESS] == 0  # longer words have a guess
    holds = is_thing[pooled] & is_unknown & ~(is_single & is_name[pooled])
    is_unsure = is_single & ((chances.max(axis=1) < _SURE) | (counts < _OFTEN))
    labels = np.where(holds, pooled, np.where(is_unsure, (chances - is_name).argmax(1), usual))

    is_wrong = is_name[labels] & _is_wrongly_joined(tagger, found, labels)
    return np.where(is_wrong, (chances - is_noun).argmax(axis=1), labels), holds | is_wrong


def _is_listed_name(rows: np.ndarray) -> np.ndarray:
    jieba, cutword, glosses = rows[:, [JIEBA, CUTWORD, GLOSS]].T
    is_tagged_so = among(jieba, "nr nrt ns nt") & (among(cutword, "nz") | (cutword == 0))
    return (glosses & Gloss.COMMON == 0) & (is_tagged_so | (glosses & Gloss.PROPER != 0))


def _is_wrongly_joined(tagger: Tagger, found: Evidence, labels: np.ndarray) -> np.ndarray:
    """Which words are a name or noun and more, by a wrong cut: 玄德曰, 东府里, 明贾母 as a place.

    jieba lists many of them as names, so that does not count.
    """
    rows, is_person = found.rows, np.array(tagger.tags)[labels] == "nr"
    people = rows[is_person & (found.counts[:, 0] >= _OFTEN), WORD]
    lasts, places = np.unique(rows[:, LAST].clip(0), return_inverse=True)
    ids = tagger.tag_words([word for last in lasts.tolist() for word in (chr(last), "\n")])
    endings = np.array(tagger.tags)[ids[::2]][places]  # the tag of the last character by itself
    is_wrong = np.isin(rows[:, HEAD], np.append(people, tagger.names[:, KEY])) & (endings == "v")
    is_wrong |= np.isin(rows[:, LAST], _INSIDE) & ~is_person
    is_wrong |= np.isin(rows[:, TAIL], people) & ~is_person
    return is_wrong & ~rows[:, [CUTWORD, GLOSS]].any(axis=1)


def _pooled(
    found: Evidence, is_unknown: np.ndarray, is_name: np.ndarray, is_noun: np.ndarray
) -> np.ndarray:
    """(words, labels): scores from all four kinds of evidence."""
    logs, (before, words, after) = np.log(found.counts), found.triples.T
    own = found.means[:, SPELLING] + (1 + _CONTEXT_GAIN * logs) * found.means[:, CONTEXTS]
    odds = np.exp(own - own.max(axis=1, keepdims=True))
    odds /= odds.sum(axis=1, keepdims=True)
    beliefs = np.where(is_unknown[:, None], odds, found.means[:, CHANCES])
    nouns = beliefs[:, is_noun].sum(axis=1)
    ratios = sum(_log_ratios(words, side, beliefs, nouns, is_name) for side in (before, after))
    scores = own + logs * ratios / found.counts

    is_common, is_proper = (found.rows[:, GLOSS] & bit != 0 for bit in (Gloss.COMMON, Gloss.PROPER))
    is_new = is_unknown & ~is_common & (found.rows[:, GUESS] > 0)
    prior = _prior_of_names(found.counts[is_new, 0], beliefs[is_new] @ is_name)
    for_names = np.select([is_common, is_proper], [-_GLOSS_GAIN, _GLOSS_GAIN], prior)
    scores[:, is_name] += for_names[:, None]
    scores[is_new] += _by_endings(found.rows[is_new, LAST], scores[is_new]) * (is_name | ~is_noun)
    return scores


def _prior_of_names(counts: np.ndarray, beliefs: np.ndarray) -> float:
    """Nats, below 0 if few of the corpus's new words are names, as in reviews."""
    share = (counts @ beliefs + _NAMES * _NAMES_SEEN) / (counts.sum() + _NAMES_SEEN)
    return min(np.log(share / (1 - share) * (1 - _NAMES) / _NAMES), 0)


def _by_endings(lasts: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """A bonus for each label, by its share among the other new words with that last character."""
    own = np.eye(scores.shape[1], dtype=np.float32)[scores.argmax(axis=1)]
    _, groups, sizes = np.unique(lasts, return_inverse=True, return_counts=True)
    sums = np.zeros((len(sizes), scores.shape[1]), np.float32)
    np.add.at(sums, groups, own)
    return _ENDING_GAIN * (sums[groups] - own) / (sizes[groups, None] + 1)


def _log_ratios(
    words: np.ndarray,
    neighbours: np.ndarray,
    beliefs: np.ndarray,
    nouns: np.ndarray,
    is_name: np.ndarray,
) -> np.ndarray:
    """Σ log P(neighbour | label) / P(neighbour) over a word's occurrences.

    P is counted from all other words, by the `beliefs` in their labels. Where a corpus has few
    names of a kind, they are taken to have the neighbours of all `nouns`.
    """
    n = len(beliefs)
    pairs, times = np.unique(words.astype(np.int64) * n + neighbours, return_counts=True)
    word, neighbour = np.divmod(pairs, n)

    def of_others(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each pair, the other words' sum beside its neighbour, and their sum anywhere."""
        beside, own = np.bincount(neighbour, values, n), np.bincount(word, values, n)
        return (beside[neighbour] - values).clip(0), (values.sum() - own[word]).clip(0)

    seen, total = of_others(times)
    usual, sums = (seen + 1) / (total + 1), np.empty_like(beliefs)

    def ratios_of(belief: np.ndarray, prior: np.ndarray | float) -> np.ndarray:
        seen, total = of_others(times * belief[word])
        return (seen / usual + _SMOOTHING * prior) / (total + _SMOOTHING)

    of_nouns = ratios_of(nouns, 1.0)
    for label, belief in enumerate(beliefs.T):
        ratios = ratios_of(belief, of_nouns if is_name[label] else 1.0)
        sums[:, label] = np.bincount(word, times * np.log(ratios), n)
    return sums
