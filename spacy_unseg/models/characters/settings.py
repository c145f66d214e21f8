"""The settings of the character-based joint model: the block [nlp.tokenizer.characters]."""

from dataclasses import dataclass

from ...settings import require


@dataclass(frozen=True)
class CharacterSettings:
    # The joint model
    alpha: float = 0.3  # the trigram model's share of the score
    margin: float = 4.0  # nats by which maximum entropy alone settles a gap
    epochs: int = 4
    learn_rate: float = 0.1

    # Self-training
    rounds: int = 0  # at most
    agreement: float = 0.995  # the word F1 between two rounds at which it has settled
    round_budget: int = 1_500_000  # characters of the corpus that a round learns from

    # Features from raw text
    autonomy: bool = True
    cohesion: bool = True
    boundaries: bool = True
    rules: bool = True
    budget: int = 20_000_000  # characters of the corpus that are used at all

    def __post_init__(self) -> None:
        for name in ("alpha", "agreement"):
            require(self, name, 0 <= getattr(self, name) <= 1, "0 to 1")
        require(self, "margin", self.margin >= 0, "0 or more")
        require(self, "learn_rate", 0 < self.learn_rate <= 10, "above 0, and at most 10")
        require(self, "rounds", self.rounds >= 0, "0 or more")
        for name in ("epochs", "round_budget", "budget"):
            require(self, name, getattr(self, name) >= 1, "1 or more")
