"""Training from segmented text: the unsupervised model first, then the character model on top."""

import warnings
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
from thinc.api import Model

from ..errors import InputError, UnsegWarning
from ..kernels.ragged import Ragged, gather
from ..kernels.table import to_rows
from ..models.characters.features import LONGEST_LISTED
from ..models.characters.settings import CharacterSettings
from ..models.characters.strings import LONGEST, Repeats, gather_clues
from ..models.characters.text import UnitText, excerpt
from ..models.characters.trainer import Lesson, train_characters
from ..models.segmenter.corpus import EDGE, Encoded, alphabet_of, encode, to_shards
from ..models.segmenter.lexicon import Lexicon, collect_lexicon
from ..models.segmenter.ngrams import NGrams, count_ngrams
from ..models.segmenter.nvbe import autonomy
from ..models.segmenter.settings import SegmenterSettings
from ..models.segmenter.trainer import train_segmenter
from ..runtime.budget import within_budget
from ..runtime.workers import Workers
from ..text.characters import HAN, character_classes, code_points
from ..text.splitter import Splitter
from ..text.units import BLANK
from .supervised import CharacterCutter, read_text, reader_of

ENOUGH_WORDS = 1000
_SUSPICIOUS_COVER = 0.95


def train_supervised(
    texts: Iterable[str],
    sentences: Sequence[Sequence[str]],
    splitter: Splitter,
    segmenter: SegmenterSettings,
    settings: CharacterSettings,
    maxent: Model,
    *,
    word_list: Sequence[tuple[str, int | None]],
    seed: int,
    workers: Workers,
) -> CharacterCutter:
    """Learn the standard of `sentences` and the words of `texts`, of which there may be none.

    The evidence from raw text is drawn from both together, so that it means the same in the
    sentences as in the corpus.
    """
    advice = "To use more, raise `budget` in [nlp.tokenizer.characters]."
    corpus = within_budget(texts, settings.budget, seed, advice=advice)
    labelled = ["".join(words) for words in sentences]
    _check(sentences, labelled, corpus)
    word_list = _fair_list(word_list, sentences)
    lines, reader = labelled + corpus, reader_of(splitter, settings)
    everything, offsets = read_text(_joined(lines), reader)
    gold = _gold_cuts(sentences, offsets)

    guesses = np.zeros(len(offsets), np.uint8)
    likelihoods: list[float] = []
    if settings.boundaries:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "The corpus has only", UnsegWarning)
            model, _, _, likelihoods = train_segmenter(
                lines, splitter, segmenter, word_list=word_list, seed=seed, workers=workers
            )
        guesses[np.searchsorted(offsets, model.word_starts(splitter.split(_joined(lines))))] = 1

    unruled = Splitter(atoms=splitter.atoms)
    encoded = encode(lines, unruled, segmenter.repeat_length)
    shards = Workers().hold(to_shards(encoded, alphabet_of(encoded), 1))
    grams = count_ngrams(shards, max(segmenter.max_length, LONGEST))
    known = set(labelled)
    unlabelled = (text for text in dict.fromkeys(corpus) if settings.rounds and text not in known)
    practice = within_budget(unlabelled, settings.round_budget, seed, advice=None)
    lesson = Lesson(
        read_text(_joined(labelled + practice), reader)[0],
        gold,
        gather_clues(_repeats(grams), everything.symbols, guesses, settings),
        _listed([word for word, count in word_list if count != 0], unruled),
    )
    characters, agreements = train_characters(lesson, maxent, settings, seed)

    shown = excerpt(everything, len(gold) - 1 if corpus else 0, len(everything.symbols))
    lexicon = _lexicon(shown, characters.cuts(shown), encoded, grams, segmenter.examples)
    summary = {
        "characters": sum(map(len, corpus or labelled)),
        "words": len(lexicon),
        "likelihoods": likelihoods,
        "segmented": sum(map(len, labelled)),
        "agreements": agreements,
    }
    return CharacterCutter(segmenter, splitter, lexicon, summary, characters)


def _joined(lines: Iterable[str]) -> np.ndarray:
    return code_points("\n".join([*lines, ""]))


def _check(sentences: Sequence[Sequence[str]], labelled: list[str], corpus: list[str]) -> None:
    for name, lines in (("segmented text", labelled), ("corpus", corpus)):
        if lines and not any(map(_has_chinese, lines)):
            raise InputError(
                f"The {name} has no Chinese among its {sum(map(len, lines)):,} characters. "
                "Check that it is the right file, and the right field of it."
            )
    if (words := sum(map(len, sentences))) < ENOUGH_WORDS:
        warnings.warn(
            f"The segmented text has only {words:,} words. With fewer than {ENOUGH_WORDS:,}, "
            "raw text alone may well do better. Add sentences, from any field.",
            UnsegWarning,
            stacklevel=2,
        )


def _has_chinese(text: str) -> bool:
    return HAN in character_classes()[code_points(text)]


def _fair_list(
    word_list: Sequence[tuple[str, int | None]], sentences: Sequence[Sequence[str]]
) -> Sequence[tuple[str, int | None]]:
    """The list, without the sentences' rarest words if it seems to be made from them.

    Such a list never fails in training, so the model would learn to trust it too far.
    """
    counts = Counter(word for words in sentences for word in words)
    once = {word for word, count in counts.items() if count == 1 and _has_chinese(word)}
    if len(once.intersection(word for word, _ in word_list)) < _SUSPICIOUS_COVER * len(once):
        return word_list
    return [entry for entry in word_list if entry[0] not in once]


def _gold_cuts(sentences: Sequence[Sequence[str]], offsets: np.ndarray) -> np.ndarray:
    """The cuts of the units that the sentences make up. A cut inside a unit is lost."""
    lengths = np.fromiter((len(word) for words in sentences for word in (*words, "\n")), np.int64)
    ends = np.append(0, np.cumsum(lengths))
    cuts = np.isin(offsets[: np.searchsorted(offsets, ends[-1]) + 1], ends).astype(np.uint8)
    cuts[-1] = 1  # the last line end may run on into whitespace of the corpus
    return cuts


def _repeats(grams: NGrams) -> Repeats:
    edges = to_rows(grams.numbers)
    lasts = np.zeros(len(grams.counts), np.int64)
    lasts[edges[:, 1]] = edges[:, 0] & 0xFFFFFFFF
    return Repeats(
        grams.lengths,
        grams.prefixes,
        grams.suffixes,
        lasts,
        grams.counts,
        grams.left,
        grams.right,
        autonomy(grams).scores,
    )


def _listed(words: Iterable[str], splitter: Splitter) -> Ragged:
    """The symbols of the listed words that are of a length to serve as features."""
    symbols = splitter.split(_joined(["", *(w for w in words if len(w.split()) == 1)])).symbols
    blanks = np.flatnonzero(symbols == BLANK)
    lengths = np.diff(blanks) - 1
    usable = (lengths > 1) & (lengths <= LONGEST_LISTED)
    return gather(symbols, blanks[:-1][usable] + 1, lengths[usable])


def _lexicon(
    text: UnitText, cuts: np.ndarray, encoded: Encoded, grams: NGrams, examples: bool
) -> Lexicon:
    """The words of `text` as it is cut, but for those with punctuation in them."""
    words = np.cumsum(cuts[:-1], dtype=np.int32)
    punctuated = np.zeros(words[-1] + 1, np.bool_)
    punctuated[words[text.symbols < 0]] = True
    symbols = np.pad(np.where(punctuated[words], np.int32(EDGE), text.symbols), (1, 0))
    corpus = encoded._replace(symbols=symbols, gaps=np.pad(text.marks[:-1], (1, 0)))
    [shard] = to_shards(corpus, alphabet_of(corpus), 1)
    cuts = np.pad(cuts, (1, 0), constant_values=1) | np.append(symbols == EDGE, True)
    shards = Workers().hold([shard._replace(cuts=cuts)])
    return collect_lexicon(shards, grams, encoded.spellings, examples=examples)
