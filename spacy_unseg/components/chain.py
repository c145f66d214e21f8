"""What a component needs to be trained by spaCy, if its model is a chain CRF."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from spacy.language import Language
from spacy.pipeline import TrainablePipe
from spacy.training import Example, validate_examples
from thinc.api import Model, Optimizer

from ..errors import SettingsError
from .architectures import TAG_CRF, create_tag_crf
from .base import Component

if TYPE_CHECKING:
    from ..kernels.crf.training import Batch, Potentials

M = TypeVar("M")


class ChainComponent(Component[M], TrainablePipe):  # type: ignore[misc]
    """M is a frozen dataclass with the fields `weights` and `transitions`.

    A subclass hands it over with `_take`, and writes `_batch`, `predict` and `set_annotations`.
    """

    _to_train: M | None = None  # a model with new labels, which the next `update` takes

    def __init__(
        self,
        nlp: Language,
        name: str,
        model: Model | None,
        budget: int,
        scorer: Callable[..., Any] | None,
    ) -> None:
        if budget < 1:
            raise SettingsError(f"The budget of {name!r} must be 1 or more, not {budget}.")
        if model is not None and model.name != TAG_CRF:
            raise SettingsError(f"The model of {name!r} must be {TAG_CRF}, not {model.name}.")
        TrainablePipe.__init__(self, nlp.vocab, model or create_tag_crf(), name)
        self.nlp, self.budget, self.scorer = nlp, budget, scorer

    def _how_to_train(self) -> str:
        return (
            f"The component {self.name!r} is not ready. Call its `initialize`, with no arguments."
        )

    @property
    def learned(self) -> M:
        """With the model's present weights, which an optimizer or `use_params` may have changed."""
        chain: Any = super().learned
        weights, transitions = self.model.get_param("W"), self.model.get_param("T")
        if weights is not chain.weights or transitions is not chain.transitions:
            chain = self._learned = replace(chain, weights=weights, transitions=transitions)
        return chain

    def _take(self, chain: Any) -> None:
        self._learned, self._to_train, self._has_copy = chain, None, False
        self.model.set_param("W", chain.weights)
        self.model.set_param("T", chain.transitions)

    def _batch(self, examples: list[Example], drop: float, rng: np.random.Generator) -> "Batch":
        """The references' words and labels. Each word is hidden with the chance `drop`."""
        raise NotImplementedError

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0.0,
        sgd: Optimizer | None = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        """Learn from the references. `drop` is the chance that a word is hidden."""
        from ..kernels.crf.training import backpropagate

        losses = {} if losses is None else losses
        losses.setdefault(self.name, 0.0)
        examples = list(examples)
        validate_examples(examples, f"{type(self).__name__}.update")
        if self._to_train:
            self._take(self._to_train)
        seed = np.random.randint(2**31)  # from NumPy's global seed, which `spacy train` sets
        batch = self._batch(examples, drop, np.random.default_rng(seed))
        if not batch.lines:
            return losses
        if not self._has_copy:  # optimizers work in place, and a built-in model is shared
            for name in "WT":
                self.model.set_param(name, self.model.get_param(name).copy())
            self._has_copy = True
        losses[self.name] += backpropagate(self.model, batch)[0]
        if sgd:
            self.finish_update(sgd)
        return losses

    def finish_update(self, sgd: Optimizer) -> None:
        """The weights change in place, so what was computed from them is dropped."""
        TrainablePipe.finish_update(self, sgd)
        self._learned = self._learned and replace(self._learned)  # type: ignore[type-var]

    def get_loss(
        self, examples: Iterable[Example], scores: "Potentials"
    ) -> tuple[float, "Potentials"]:
        """The negative log likelihood of the references' labels, and its gradient."""
        return self._batch(list(examples), 0.0, np.random.default_rng(0)).loss(*scores)

    def __reduce__(self) -> tuple[Any, ...]:
        """spaCy's classes keep these attributes outside `vars`."""
        make, arguments, (attributes, data) = super().__reduce__()
        return make, arguments, (attributes, data, self.vocab, self.name, self.scorer)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        vocab, name, self.scorer = state[2:]
        TrainablePipe.__init__(self, vocab, create_tag_crf(), name)
        super().__setstate__(state)
