"""Senses as people read them. `dataclasses.asdict` turns each into JSON data."""

from collections.abc import Container
from dataclasses import asdict, dataclass, replace
from typing import Any

from ...storage import Archive


@dataclass(frozen=True)
class Concept:
    weight: float  # its share of the sense's contexts
    words: tuple[str, ...]


@dataclass(frozen=True)
class Quote:
    before: str
    word: str
    after: str


@dataclass(frozen=True)
class Sense:
    label: str
    share: float  # of the target's occurrences
    words: tuple[str, ...]  # those that tell it from the target's other senses
    concepts: tuple[Concept, ...]
    examples: tuple[Quote, ...]
    clarity: float | None = None  # the target's, or None if there were no vectors to measure it

    def without(self, words: Container[str]) -> "Sense":
        """The same sense, described without these words."""

        def rest(listed: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(word for word in listed if word not in words)

        concepts = (Concept(concept.weight, rest(concept.words)) for concept in self.concepts)
        return replace(self, words=rest(self.words), concepts=tuple(c for c in concepts if c.words))


def saved_sense(sense: Sense) -> dict[str, Any]:
    """Without the clarity, which is saved once for each target."""
    return {name: value for name, value in asdict(sense).items() if name != "clarity"}


def load_sense(data: Any, clarity: float | None, saved: Archive) -> Sense:
    """The inverse of `saved_sense`, for data that may be damaged."""

    def text(value: Any) -> str:
        saved.check(isinstance(value, str), "senses")
        return value

    def share(value: Any) -> float:
        saved.check(isinstance(value, float) and 0 <= value <= 1, "senses")
        return value

    try:
        return Sense(
            text(data["label"]),
            share(data["share"]),
            tuple(map(text, data["words"])),
            tuple(
                Concept(share(c["weight"]), tuple(map(text, c["words"]))) for c in data["concepts"]
            ),
            tuple(Quote(**{key: text(q[key]) for key in q}) for q in data["examples"]),
            clarity,
        )
    except (TypeError, LookupError):
        raise saved.damaged("its 'senses' is not valid") from None
