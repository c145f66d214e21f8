"""From a tokenized corpus to a SenseModel."""

import warnings
import zlib
from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np

from ...errors import InputError, UnsegWarning
from ...progress import track
from ...runtime.workers import Workers
from .contexts import Reader
from .corpus import CONTENT, FIRST_IDEOGRAPH, TokenCorpus, normalize
from .description import Concept, Quote, Sense
from .induction import Found, Task, induce
from .model import SenseModel, Target
from .settings import SenseSettings
from .vectors import no_vectors, train_vectors

_TASKS_PER_JOB = 16  # targets whose windows are held at a time


def train_senses(
    documents: Iterable[Iterable[str]],
    settings: SenseSettings,
    *,
    targets: Sequence[str] = (),
    top_k: int = 0,
    seed: int = 0,
    keep_text: bool = True,
    workers: Workers | None = None,
) -> SenseModel:
    """Find the senses of `targets`, or else of the `top_k` commonest content words.

    A target's senses depend on the corpus and the seed, and not on the other targets.
    """
    workers = workers or Workers()
    wanted = list(dict.fromkeys(map(normalize, targets)))
    corpus = TokenCorpus(documents, keep=wanted)
    if corpus.size == 0:
        raise InputError("There is no text to find senses in: the corpus is empty.")
    chosen = _named(corpus, wanted, settings) if wanted else _frequent(corpus, top_k, settings)
    if settings.vectors and chosen:
        vectors = train_vectors(corpus, np.random.default_rng(seed % 2**64))
    else:
        vectors = no_vectors(len(corpus.words))
    reader = Reader(corpus.kinds, vectors, settings.window, settings.positions)

    learned, size = {}, _TASKS_PER_JOB * workers.jobs
    for first in track(range(0, len(chosen), size), "Finding senses"):
        words = chosen[first : first + size]
        places, tasks = zip(*(_task(corpus, word, settings, seed) for word in words), strict=True)
        results = workers.map(induce, tasks, reader, settings)
        for word, at, (classifier, found) in zip(words, places, results, strict=True):
            name = corpus.words[word]
            if not keep_text:
                found = [sense._replace(examples=[]) for sense in found]
            senses = [_describe(f"{name}#{n}", f, corpus, at) for n, f in enumerate(found, start=1)]
            learned[name] = Target(word, classifier, senses)
    return SenseModel(settings, corpus.words, reader, learned)


def _named(corpus: TokenCorpus, targets: list[str], settings: SenseSettings) -> list[int]:
    numbers = {word: n for n, word in enumerate(corpus.words) if word}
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
    """Single characters and letters are mostly function words or pieces of words."""
    common = np.flatnonzero((corpus.kinds == CONTENT) & (corpus.counts >= settings.min_occurrences))
    words = (
        n
        for n in common.tolist()
        if len(word := corpus.words[n]) >= (2 if word[0] >= FIRST_IDEOGRAPH else 3)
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


def _task(
    corpus: TokenCorpus, word: int, settings: SenseSettings, seed: int
) -> tuple[np.ndarray, Task]:
    stream = seed % 2**64, zlib.crc32(corpus.words[word].encode())
    places = corpus.sample(word, settings.max_occurrences, np.random.default_rng([*stream, 1]))
    senses = settings.senses_for(int(corpus.counts[word]), corpus.size)
    return places, Task(corpus.windows(places), senses, stream)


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
