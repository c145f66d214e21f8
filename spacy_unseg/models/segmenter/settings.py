"""The settings of the joint segmenter: the block [nlp.tokenizer.segmenter]."""

from dataclasses import dataclass

from ...settings import require

LONGEST_WORD = 16


@dataclass(frozen=True)
class SegmenterSettings:
    """Names in Greek are those of Chen, Chang and Pei (2014)."""

    # Which system
    start: str = "nvbe"  # or "random"
    sweeps: int = 12  # 0 is nVBE alone
    hmm: bool = True
    affixes: bool = True  # after sampling, join suffixes and pairs that are bound to each other

    # The text
    budget: int = 40_000_000  # characters; past it, one machine trains on a uniform sample
    atoms: bool = True  # fold widths, and keep numbers and Latin words whole
    max_length: int = 8  # of a word, in units
    repeat_length: int = 8  # a clause of this many units counts once, however often it occurs
    examples: bool = True  # save a few characters of context with each word

    # nVBE: what is added to the autonomy
    offsets: tuple[float, ...] = (-4.3, 0.0, -1.0, -1.0, -3.0)  # by length, and for the rest
    unseen_offset: float = -1.0  # of a string that is not repeated
    listed_offset: float = 2.0  # of a word of the word list
    apart_offset: float = -12.0  # once for a word that spans a ^ of the rules

    # The HDP and the HMM
    alpha: float = 10000.0
    alpha1: float = 1000.0
    stop: float = 0.5  # ps
    theta: float = 1.0
    sigma: float = 0.01
    listed_share: float = 0.5  # of the base measure, for a word list
    loose_cost: float = 3.0  # nats for not cutting at a : of the rules
    apart_cost: float = 7.0  # and at a ^
    max_rest: int = 10  # sweeps for which a boundary that is all but certain is passed by
    min_bigram: int = 3  # rarer bigrams are left out of the trained model

    def __post_init__(self) -> None:
        require(self, "start", self.start in ("nvbe", "random"), '"nvbe" or "random"')
        require(
            self,
            "sweeps",
            self.sweeps >= (self.start == "random"),
            "0 or more, and 1 or more from a random start",
        )
        require(self, "max_length", 3 <= self.max_length <= LONGEST_WORD, f"3 to {LONGEST_WORD}")
        for name in ("budget", "repeat_length", "min_bigram"):
            require(self, name, getattr(self, name) >= 1, "1 or more")
        require(self, "offsets", len(self.offsets) > 0, "a list of one number or more")
        require(self, "max_rest", 0 <= self.max_rest <= 255, "0 to 255")
        for name in ("alpha", "alpha1", "theta", "sigma"):
            require(self, name, 1e-9 <= getattr(self, name) <= 1e12, "1e-9 to 1e12")
        for name in ("stop", "listed_share"):
            require(self, name, 0.001 <= getattr(self, name) <= 0.999, "0.001 to 0.999")
        for name in ("loose_cost", "apart_cost"):
            require(self, name, 0 <= getattr(self, name) <= 100, "0 to 100")
