"""Letting a lattice learn from a slower model's cuts of a part of the corpus."""

from collections.abc import Collection
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np

from ...errors import SettingsError
from ...models.lattice.trainer import Part, Schedule, train_lattice
from ...text.user.dictionary import UserDictionary
from ..cutters.lattice import LatticeCutter
from .choosing import choose_by_doubt, sentences_of
from .inputs import Teacher, TrainingInputs
from .labelling import Sentences, in_parts, with_rules

# Tuned on the agreement with the teacher on unread text, and on what other fields lose
_SCHEDULE = Schedule(epochs=4, rate=0.05)
_REPLAY = 1.0  # characters of the package's own text, for each that the teacher cuts


def teach(
    student: LatticeCutter, corpus: list[str], teacher: Teacher, inputs: TrainingInputs
) -> LatticeCutter:
    """`student` has read the corpus, so it also learns what the corpus's statistics are worth."""
    sentences = choose_by_doubt(student, sentences_of(corpus), teacher.budget, inputs.seed)
    if not sentences:
        raise SettingsError(f"The teacher's budget of {teacher.budget} is less than any sentence.")
    listed = set(student.splitter.folding.keys(inputs.word_list.words))
    lessons = [
        _with_users_words(words, student, listed, teacher.dictionary)
        for words in teacher.cut(student, sentences)
    ]
    size = sum(map(len, sentences))
    parts = [Part(with_rules(student.reader, part)) for part in in_parts(lessons)]
    earlier = [teacher.replay[n] for n in replayed(teacher.replay, size, inputs.seed)]
    replay = [Part(with_rules(student.reader, earlier))]
    model = train_lattice(student.model, parts, _SCHEDULE, inputs.seed, replay)
    return replace(student, model=model, summary=student.summary | {"taught": size})


def replayed(sentences: Sentences, size: int, seed: int) -> list[int]:
    """The numbers of the sentences that are gone through again, beside lessons of this size."""
    order = np.random.default_rng(seed).permutation(len(sentences))
    ends = np.cumsum([sum(map(len, sentences[n])) for n in order])
    return order[: np.searchsorted(ends, _REPLAY * size) + 1].tolist()


def _with_users_words(
    words: list[str], student: LatticeCutter, listed: Collection[str], dictionary: UserDictionary
) -> list[str]:
    """The teacher's words, except where the student takes a word that the user lists or prefers."""
    if not (listed or dictionary.has_preferred):
        return words
    text, cuts = "".join(words), set(accumulate(map(len, words), initial=0))
    spans = list(pairwise(student.word_starts(text, dictionary).tolist()))
    own = [text[start:end] for start, end in spans]
    found = zip(spans, student.splitter.folding.keys(own), dictionary.prefers(own), strict=True)
    for (start, end), key, is_preferred in found:
        if is_preferred or (key in listed and end - start > 1):
            cuts.difference_update(range(start, end))
            cuts.update((start, end))
    return [text[start:end] for start, end in pairwise(sorted(cuts))]
