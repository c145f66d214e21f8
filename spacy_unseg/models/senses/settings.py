"""The settings of sense induction."""

from dataclasses import dataclass

from ...settings import require

REACH = 20
"""No word further than this many tokens from an occurrence is part of its context."""

MAX_SENSES = 64
MODELS = ("parametric", "nonparametric")


@dataclass(frozen=True)
class SenseSettings:
    """docs/senses.md describes each."""

    model: str = "parametric"
    senses: int = 8
    zipf: float = 0.0
    concepts: int = 20
    alpha: float = 1.0
    beta: float = 0.05
    gamma: float = 0.5
    eta: float = 1.0
    window: int = 10
    positions: int = 2
    warm_up: int = 60
    sweeps: int = 20
    burn_in: int = 10
    read_every: int = 2
    consolidate: bool = True
    chains: int = 0
    vectors: bool = True
    merge_above: float = 0.2
    min_clarity: float = 0.1
    min_share: float = 0.02
    min_occurrences: int = 10
    max_occurrences: int = 3000
    max_encoded: int = 200
    budget: int = 40_000_000

    def __post_init__(self) -> None:
        require(self, "model", self.model in MODELS, " or ".join(map(repr, MODELS)))
        for name in ("alpha", "beta", "gamma", "eta"):
            require(self, name, 1e-6 <= getattr(self, name) <= 1e6, "from 0.000001 to 1000000")
        for name in ("sweeps", "read_every", "min_occurrences", "budget"):
            require(self, name, getattr(self, name) >= 1, "1 or more")
        for name, least, most in (
            ("senses", 1, MAX_SENSES),
            ("zipf", 0, 100),
            ("concepts", 1, 1000),
            ("window", 1, REACH),
            ("positions", 0, REACH),
            ("chains", 0, 1000),
            ("min_clarity", 0, 1),
            ("warm_up", 0, 10**6),
            ("burn_in", 0, self.sweeps - 1),
            ("merge_above", -1, 1),
            ("min_share", 0, 1),
            ("max_encoded", 10, 5000),
        ):
            require(self, name, least <= getattr(self, name) <= most, f"from {least} to {most}")
        enough = self.max_occurrences >= self.min_occurrences
        require(
            self, "max_occurrences", enough, f"min_occurrences ({self.min_occurrences}) or more"
        )

    @property
    def nonparametric(self) -> bool:
        return self.model == "nonparametric"

    @property
    def chains_run(self) -> int:
        """`chains`, but the sampler cannot be left out where nothing else would do its work."""
        needed = self.nonparametric or not (self.vectors and self.consolidate)
        return self.chains or (3 if needed else 0)

    def senses_for(self, count: int, tokens: int) -> int:
        """How many senses to start from, for a word that is `count` of a corpus's `tokens`.

        Zipf's law of meaning, K · f^0.404, takes f per 100 million words, as in the paper.
        """
        if not self.zipf:
            return self.senses
        return min(max(round(self.zipf * (1e8 * count / tokens) ** 0.404), 1), MAX_SENSES)
