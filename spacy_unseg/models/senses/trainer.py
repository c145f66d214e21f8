"""From a tokenized corpus to a SenseModel."""

import zlib
from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np

from ...errors import InputError
from ...progress import track
from ...runtime.workers import Workers
from .clarity import SAMPLE, clarity
from .contexts import Reader
from .corpus import TokenCorpus, normalize
from .description import Concept, Quote, Sense
from .encoded import CONTEXT, Encode, Encoded
from .induction import Found, Task, induce
from .model import SenseModel, Target
from .settings import SenseSettings
from .targets import TagWords, candidates, clearest_first, mostly_longer, named_targets
from .vectors import no_vectors, train_vectors

_TASKS_PER_JOB = 16  # targets whose windows are held at a time
_CANDIDATES = 6  # common words that are scored for each target wanted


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
    tag_words: TagWords | None = None,
    encode: Encode | None = None,
) -> SenseModel:
    """Find the senses of `targets`, or else of the `top_k` words that most clearly have several.

    A target's senses depend on the corpus and the seed, and not on the other targets. An
    `earlier` model lends its vocabulary and its vectors. `tag_words` limits the choice to nouns
    and verbs. With `encode`, the senses are groups of its vectors. Only this process calls it.
    """
    workers = workers or Workers()
    wanted = list(dict.fromkeys(map(normalize, targets)))
    earlier = earlier if earlier and earlier.reader.vectors.topics.size else None
    corpus = TokenCorpus(documents, wanted, stop_words, earlier.words if earlier else ())
    if corpus.size == 0:
        raise InputError("There is no text to find senses in: the corpus is empty.")
    if wanted:
        chosen = named_targets(corpus, wanted, settings)
    else:
        chosen = candidates(corpus, top_k * _CANDIDATES, settings, tag_words)
    if earlier:
        vectors = earlier.reader.vectors.padded(len(corpus.words))
    elif settings.vectors and chosen:
        vectors = train_vectors(corpus, np.random.default_rng(seed % 2**64))
    else:
        vectors = no_vectors(len(corpus.words))
    reader = Reader(corpus.kinds, vectors, settings.window, settings.positions)
    clarities = {word: _clarity(corpus, word, reader, seed) for word in chosen if settings.vectors}
    plain: set[int] = set()
    if not wanted:
        ranked = clearest_first(corpus, clarities) if clarities else chosen
        chosen = list(islice(mostly_longer(corpus, ranked), top_k))
        plain = {word for word, score in clarities.items() if score < settings.min_clarity}

    learned = {}
    label = "Finding senses with the encoder" if encode else "Finding senses"
    waiting = (
        (word, *_task(corpus, word, word in plain, settings, seed, encode))
        for word in track(chosen, label)
    )
    while prepared := list(islice(waiting, _TASKS_PER_JOB * workers.jobs)):
        words, places, tasks = zip(*prepared, strict=True)
        results = workers.map(induce, tasks, reader, settings)
        for word, at, (classifier, found) in zip(words, places, results, strict=True):
            name = corpus.words[word]
            if not keep_text:
                found = [sense._replace(examples=[]) for sense in found]
            senses = [
                _describe(f"{name}#{n}", sense, clarities.get(word), corpus, at)
                for n, sense in enumerate(found, start=1)
            ]
            learned[name] = Target(word, classifier, senses)
    return SenseModel(settings, corpus.words, reader, learned, encode is not None)


def _stream(corpus: TokenCorpus, word: int, seed: int) -> tuple[int, int]:
    return seed % 2**64, zlib.crc32(corpus.words[word].encode())


def _clarity(corpus: TokenCorpus, word: int, reader: Reader, seed: int) -> float:
    rng = np.random.default_rng([*_stream(corpus, word, seed), 2])
    return clarity(corpus.windows(corpus.sample(word, SAMPLE, rng)), reader, rng)


def _task(
    corpus: TokenCorpus,
    word: int,
    is_plain: bool,
    settings: SenseSettings,
    seed: int,
    encode: Encode | None,
) -> tuple[np.ndarray, Task]:
    stream = _stream(corpus, word, seed)
    places = corpus.sample(word, settings.max_occurrences, np.random.default_rng([*stream, 1]))
    senses = 1 if is_plain else settings.senses_for(int(corpus.counts[word]), corpus.size)
    encoded = None
    if encode and senses > 1:
        rows = np.random.default_rng([*stream, 3]).permutation(len(places))[: settings.max_encoded]
        quotes = map(corpus.quote, places[rows])
        encoded = Encoded(rows, encode([(a[-CONTEXT:], b, c[:CONTEXT]) for a, b, c in quotes]))
    return places, Task(corpus.windows(places), senses, stream, is_plain, encoded)


def _describe(
    label: str, found: Found, score: float | None, corpus: TokenCorpus, places: np.ndarray
) -> Sense:
    def spell(words: list[int]) -> tuple[str, ...]:
        return tuple(corpus.words[word] for word in words)

    return Sense(
        label,
        found.share,
        spell(found.words),
        tuple(Concept(weight, spell(words)) for weight, words in found.concepts),
        tuple(Quote(*corpus.quote(places[m])) for m in found.examples),
        score,
    )
