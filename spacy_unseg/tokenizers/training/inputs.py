"""What training a tokenizer is given besides its text."""

from dataclasses import dataclass, field

from ...models.characters.settings import CharacterSettings
from ...models.segmenter.settings import SegmenterSettings
from ...runtime.workers import Workers
from ...text.lexical.word_list import WordList
from ...text.splitter import Splitter
from .corpus_cuts import CorpusCuts


@dataclass(frozen=True)
class TrainingInputs:
    splitter: Splitter
    segmenter: SegmenterSettings = field(default_factory=SegmenterSettings)
    characters: CharacterSettings = field(default_factory=CharacterSettings)
    word_list: WordList = field(default_factory=WordList.of)
    seed: int = 0
    workers: Workers = field(default_factory=Workers)
    cuts: CorpusCuts = field(default_factory=CorpusCuts)
