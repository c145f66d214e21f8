"""The settings of terms and keywords: the block [components.unseg_terms.dp4]."""

from dataclasses import dataclass

from ...settings import require

Alphas = tuple[float, float, float, float]


@dataclass(frozen=True)
class TermSettings:
    """Names in Greek are those of Cao, Li and Ji (2014)."""

    budget: int = 20_000_000  # characters; past it, training takes a uniform sample

    # The sampler. It adds nothing to terms or keywords; configs/terms-paper.cfg runs it anyway.
    sweeps: int = -1  # 0 keeps the tokenizer's cuts; -1 is 3 to retokenize by segmented text, or 0
    coin: bool = False  # let it make one word of a run of the tokenizer's words
    alpha0: float = 20.0
    alpha1: float = 15.0
    alpha2: float = 15.0
    alpha3: float = 15.0
    neighbours: int = 0  # K, the similar documents that count towards a document
    trust: float = 4.0  # nats for each gap at which a cut differs from the tokenizer's
    supervised_trust: float = 12.0  # the same, if the tokenizer learned from segmented text

    # The ranking
    ranking: str = "evidence"  # or "ratio", the paper's
    max_words: int = 4  # in a term or keyword
    max_terms: int = 1000  # for a domain
    short_text: int = 50  # words; a text of fewer gets fewer keywords, and no chance phrases

    # The size of the trained model
    max_entries: int = 500_000  # in each table of counts
    max_text: int = 1_000_000  # characters kept, to serve as similar documents

    def __post_init__(self) -> None:
        require(self, "sweeps", self.sweeps >= -1, "0 or more, or -1")
        for name in ("max_text", "short_text"):
            require(self, name, getattr(self, name) >= 0, "0 or more")
        for name in ("budget", "max_terms", "max_entries"):
            require(self, name, getattr(self, name) >= 1, "1 or more")
        for name in ("alpha0", "alpha1", "alpha2", "alpha3"):
            require(self, name, 1e-6 <= getattr(self, name) <= 1e12, "1e-6 to 1e12")
        require(self, "neighbours", 0 <= self.neighbours <= 20, "0 to 20")
        for name in ("trust", "supervised_trust"):
            require(self, name, 0 <= getattr(self, name) <= 100, "0 to 100")
        require(self, "ranking", self.ranking in ("evidence", "ratio"), '"evidence" or "ratio"')
        require(self, "max_words", 1 <= self.max_words <= 8, "1 to 8")

    @property
    def uses_dp4(self) -> bool:
        """Whether the sampler or the similar documents are switched on."""
        return self.sweeps > 0 or self.neighbours > 0

    @property
    def alphas(self) -> Alphas:
        return float(self.alpha0), float(self.alpha1), float(self.alpha2), float(self.alpha3)
