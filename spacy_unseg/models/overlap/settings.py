"""The settings of the overlap model: the block [components.unseg_overlap.model]."""

from dataclasses import dataclass

from ...settings import require


@dataclass(frozen=True)
class OverlapSettings:
    """All but `budget` apply when the model is used, and need no new training."""

    margin: float = 1.0  # nats by which a reading must beat the tokenizer's to replace it
    supervised_margin: float = 3.5  # the same, if the tokenizer learned from segmented text
    prior_count: float = 1.5  # added to the count of every word
    context_weight: float = 0.6  # of the words around the string
    link_weight: float = 1.0  # of the bigrams within a reading
    length_weight: float = 0.7  # of the lengths that each word's neighbours tend to have
    spelling_weight: float = 0.3  # of how many words begin and end as a word does
    budget: int = 40_000_000  # characters; past it, training takes a uniform sample

    def __post_init__(self) -> None:
        for name in ("margin", "supervised_margin"):
            require(self, name, getattr(self, name) >= 0, "0 or more")
        require(self, "prior_count", 0.001 <= self.prior_count <= 1000, "0.001 to 1000")
        for name in ("context_weight", "link_weight", "length_weight", "spelling_weight"):
            require(self, name, 0 <= getattr(self, name) <= 10, "0 to 10")
        require(self, "budget", self.budget >= 1, "1 or more")
