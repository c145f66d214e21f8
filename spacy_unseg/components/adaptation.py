"""Training from segmented text: the unsupervised model first, then the character model on top."""

import random
import warnings
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from thinc.api import Model

from ..errors import InputError, UnsegWarning
from ..kernels.ragged import Ragged, gather
from ..kernels.table import to_rows
from ..models.budget import within_budget
from ..models.characters.features import LONGEST_LISTED
from ..models.characters.settings import CharacterSettings
from ..models.characters.strings import Repeats, gather_clues
from ..models.characters.text import Text, excerpt
from ..models.characters.trainer import Lesson, train_characters
from ..models.segmenter.corpus import EDGE, Encoded, alphabet_of, encode, to_shards
from ..models.segmenter.lexicon import Lexicon, collect_lexicon
from ..models.segmenter.ngrams import NGrams, count_ngrams
from ..models.segmenter.nvbe import autonomy
from ..models.workers import Workers
from ..text.characters import HAN, character_classes, code_points
from ..text.splitter import Splitter
from ..text.units import BLANK
from .adapted import Adapted, advisers, read_text
from .learned import Learned

ENOUGH_WORDS = 1000


def adapt(
    texts: Iterable[str],
    sentences: Sequence[Sequence[str]],
    learn: Callable[[Iterable[str]], Learned],
    maxent: Model,
    settings: CharacterSettings,
    *,
    word_list: Iterable[str],
    seed: int,
) -> Adapted:
    """Learn the standard of `sentences` and the words of `texts`, of which there may be none.

    `learn` trains the unsupervised model. It is given the text of both, so that its evidence
    means the same in the sentences as in the corpus.
    """
    labelled = ["".join(words) for words in sentences]
    advice = "To use more, raise `budget` in [nlp.tokenizer.characters]."
    corpus = within_budget(texts, settings.budget, seed, advice=advice)
    _check(sentences, labelled, corpus)
    practice = _sample(corpus, set(labelled), settings.round_budget * (settings.rounds > 0), seed)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The corpus has only", UnsegWarning)
        base = learn(labelled + corpus)

    def read(lines: list[str]) -> tuple[Text, np.ndarray]:
        return read_text(code_points("\n".join([*lines, ""])), advisers(base, settings))

    unruled = Splitter(atoms=base.splitter.atoms)
    encoded = encode(labelled + corpus, unruled, base.model.settings.repeat_length)
    shards = Workers().hold(to_shards(encoded, alphabet_of(encoded), 1))
    grams = count_ngrams(shards, base.model.settings.max_length)
    everything, offsets = read(labelled + corpus)
    cuts = _gold_cuts(sentences, offsets)
    strings = gather_clues(_repeats(grams), everything, settings)
    lesson = Lesson(read(labelled + practice)[0], cuts, strings, _listed(word_list, unruled))
    characters, agreements = train_characters(lesson, maxent, settings, seed)

    shown = excerpt(everything, len(cuts) - 1 if corpus else 0, len(everything.symbols))
    lexicon = _lexicon(shown, characters.cuts(shown), encoded, grams, base.model.settings.examples)
    summary = base.summary | {
        "characters": sum(map(len, corpus or labelled)),
        "words": len(lexicon),
        "segmented": sum(map(len, labelled)),
        "agreements": agreements,
    }
    return Adapted(base.splitter, base.model, lexicon, summary, characters)


def _check(sentences: Sequence[Sequence[str]], labelled: list[str], corpus: list[str]) -> None:
    for name, lines in (("segmented text", labelled), ("corpus", corpus)):
        if lines and not any(HAN in character_classes()[code_points(line)] for line in lines):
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


def _sample(corpus: list[str], labelled: set[str], budget: int, seed: int) -> list[str]:
    """Distinct texts that are not among the segmented ones, of at most `budget` characters."""
    texts = [text for text in dict.fromkeys(corpus) if text not in labelled]
    random.Random(seed).shuffle(texts)
    sample = []
    for text in texts:
        if budget <= 0:
            break
        sample.append(text[:budget])
        budget -= len(text)
    return sample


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
    symbols = splitter("\n".join(["", *(word for word in words if len(word.split()) == 1), ""]))[0]
    blanks = np.flatnonzero(symbols == BLANK)
    lengths = np.diff(blanks) - 1
    usable = (lengths > 1) & (lengths <= LONGEST_LISTED)
    return gather(symbols, blanks[:-1][usable] + 1, lengths[usable])


def _lexicon(
    text: Text, cuts: np.ndarray, encoded: Encoded, grams: NGrams, examples: bool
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
