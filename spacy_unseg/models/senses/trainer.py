"""From a tokenized corpus to a SenseModel."""

import warnings
import zlib
from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np

from ...errors import InputError, UnsegWarning
from ...progress import track
from ...runtime.workers import Workers
from .clarity import SAMPLE, clarity
from .contexts import Reader
from .corpus import CONTENT, FIRST_IDEOGRAPH, TokenCorpus, normalize
from .description import Concept, Quote, Sense
from .induction import Found, Task, induce
from .model import SenseModel, Target
from .settings import SenseSettings
from .vectors import no_vectors, train_vectors

_TASKS_PER_JOB = 16  # targets whose windows are held at a time
_CANDIDATES = 6  # common words that are scored for each target wanted
_SURE_COUNT = 50
_NUMERALS = frozenset("〇零一二三四五六七八九十百千万萬亿億两兩第")


def train_senses(
    documents: Iterable[Iterable[str]],
    settings: SenseSettings,
    *,
    targets: Sequence[str] = (),
    top_k: int = 0,
    seed: int = 0,
    keep_text: bool = True,
    workers: Workers | None = None,
    stop_words: Sequence[str] = (),
    earlier: SenseModel | None = None,
) -> SenseModel:
    """Find the senses of `targets`, or else of the `top_k` words that most clearly have several.

    A target's senses depend on the corpus and the seed, and not on the other targets. An
    `earlier` model lends its vocabulary and its vectors.
    """
    workers = workers or Workers()
    wanted = list(dict.fromkeys(map(normalize, targets)))
    earlier = earlier if earlier and earlier.reader.vectors.topics.size else None
    corpus = TokenCorpus(documents, wanted, stop_words, earlier.words if earlier else ())
    if corpus.size == 0:
        raise InputError("There is no text to find senses in: the corpus is empty.")
    common = top_k * (_CANDIDATES if settings.vectors else 1)
    chosen = _named(corpus, wanted, settings) if wanted else _frequent(corpus, common, settings)
    if earlier:
        vectors = earlier.reader.vectors.padded(len(corpus.words))
    elif settings.vectors and chosen:
        vectors = train_vectors(corpus, np.random.default_rng(seed % 2**64))
    else:
        vectors = no_vectors(len(corpus.words))
    reader = Reader(corpus.kinds, vectors, settings.window, settings.positions)
    clarities = {word: _clarity(corpus, word, reader, seed) for word in chosen if settings.vectors}
    if clarities and not wanted:
        # A rare word's score is less sure, and its senses are of less use.
        counts = corpus.counts / (corpus.counts + _SURE_COUNT)
        chosen = sorted(chosen, key=lambda word: -clarities[word] * counts[word])[:top_k]

    learned, size = {}, _TASKS_PER_JOB * workers.jobs
    for first in track(range(0, len(chosen), size), "Finding senses"):
        words = chosen[first : first + size]
        prepared = (_task(corpus, word, clarities.get(word), settings, seed) for word in words)
        places, tasks = zip(*prepared, strict=True)
        results = workers.map(induce, tasks, reader, settings)
        for word, at, (classifier, found) in zip(words, places, results, strict=True):
            name = corpus.words[word]
            if not keep_text:
                found = [sense._replace(examples=[]) for sense in found]
            senses = [_describe(f"{name}#{n}", f, corpus, at) for n, f in enumerate(found, start=1)]
            learned[name] = Target(word, classifier, senses, clarities.get(word))
    return SenseModel(settings, corpus.words, reader, learned)


def _named(corpus: TokenCorpus, targets: list[str], settings: SenseSettings) -> list[int]:
    numbers = {word: n for n, word in enumerate(corpus.words) if word and corpus.counts[n]}
    chosen = []
    for word in targets:
        if word not in numbers:
            _warn(
                f"The target {word!r} is skipped: it is never a token of the corpus. If the "
                "tokenizer cuts it or joins it to its neighbours, add it to the user dictionary."
            )
        elif (count := corpus.counts[numbers[word]]) < settings.min_occurrences:
            _warn(
                f"The target {word!r} is skipped: its count in the corpus is {count}, and "
                f"min_occurrences is {settings.min_occurrences}."
            )
        else:
            chosen.append(numbers[word])
    return chosen


def _frequent(corpus: TokenCorpus, top_k: int, settings: SenseSettings) -> list[int]:
    """The commonest content words, without numerals and lone letters."""
    common = np.flatnonzero((corpus.kinds == CONTENT) & (corpus.counts >= settings.min_occurrences))
    words = (
        n
        for n in common.tolist()
        if ((word := corpus.words[n])[0] >= FIRST_IDEOGRAPH or len(word) > 2)
        and not _NUMERALS.issuperset(word)
    )
    chosen = list(islice(words, top_k))
    if not chosen:
        _warn(
            f"No senses were learned: no content word occurs {settings.min_occurrences} times "
            "(min_occurrences). Use more text, or name the targets."
        )
    return chosen


def _warn(message: str) -> None:
    warnings.warn(message, UnsegWarning, stacklevel=2)


def _stream(corpus: TokenCorpus, word: int, seed: int) -> tuple[int, int]:
    return seed % 2**64, zlib.crc32(corpus.words[word].encode())


def _clarity(corpus: TokenCorpus, word: int, reader: Reader, seed: int) -> float:
    rng = np.random.default_rng([*_stream(corpus, word, seed), 2])
    return clarity(corpus.windows(corpus.sample(word, SAMPLE, rng)), reader, rng)


def _task(
    corpus: TokenCorpus, word: int, score: float | None, settings: SenseSettings, seed: int
) -> tuple[np.ndarray, Task]:
    stream = _stream(corpus, word, seed)
    places = corpus.sample(word, settings.max_occurrences, np.random.default_rng([*stream, 1]))
    senses = settings.senses_for(int(corpus.counts[word]), corpus.size)
    is_plain = score is not None and score < settings.min_clarity
    return places, Task(corpus.windows(places), 1 if is_plain else senses, stream, is_plain)


def _describe(label: str, found: Found, corpus: TokenCorpus, places: np.ndarray) -> Sense:
    def spell(words: list[int]) -> tuple[str, ...]:
        return tuple(corpus.words[word] for word in words)

    return Sense(
        label,
        found.share,
        spell(found.words),
        tuple(Concept(weight, spell(words)) for weight, words in found.concepts),
        tuple(Quote(*corpus.quote(places[m])) for m in found.examples),
    )
