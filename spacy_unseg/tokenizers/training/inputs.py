"""What training a tokenizer is given besides its text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...models.characters.settings import CharacterSettings
from ...models.segmenter.settings import SegmenterSettings
from ...runtime.workers import Workers
from ...text.lexical.word_list import WordList
from ...text.splitter import Splitter
from ...text.user.dictionary import UserDictionary
from ..cutters.lattice import LatticeCutter
from .corpus_cuts import CorpusCuts


class Teacher(NamedTuple):
    # The words of some sentences, whitespace included. It may start from the student's opinion.
    cut: Callable[[LatticeCutter, list[str]], list[list[str]]]
    budget: int  # characters
    replay: Sequence[Sequence[str]]  # sentences that the student must not forget
    dictionary: UserDictionary


@dataclass(frozen=True)
class TrainingInputs:
    splitter: Splitter
    segmenter: SegmenterSettings = field(default_factory=SegmenterSettings)
    characters: CharacterSettings = field(default_factory=CharacterSettings)
    word_list: WordList = field(default_factory=WordList.of)
    seed: int = 0
    workers: Workers = field(default_factory=Workers)
    cuts: CorpusCuts = field(default_factory=CorpusCuts)
    teacher: Teacher | None = None
