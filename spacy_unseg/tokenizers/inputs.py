"""What training a tokenizer is given besides its text."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..models.characters.settings import CharacterSettings
from ..models.segmenter.settings import SegmenterSettings
from ..runtime.workers import Workers
from ..text.parts_of_speech import UNTAGGED
from ..text.splitter import Splitter


class ListedWord(NamedTuple):
    text: str
    count: int | None = None  # type: ignore[assignment]
    tag: int = UNTAGGED


@dataclass(frozen=True)
class TrainingInputs:
    splitter: Splitter
    segmenter: SegmenterSettings = field(default_factory=SegmenterSettings)
    characters: CharacterSettings = field(default_factory=CharacterSettings)
    word_list: Sequence[ListedWord] = ()
    seed: int = 0
    workers: Workers = field(default_factory=Workers)
