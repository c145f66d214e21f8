"""Choosing between the default model and DP-4, which is imported only if it is switched on."""

from collections.abc import Iterable

from ...storage import Archive
from .model import TermModel
from .phrases.text import MarkedText
from .phrases.traits import Traits
from .settings import TermSettings
from .trainer import Trainer


def train_terms(
    documents: Iterable[tuple[MarkedText, str | None]],
    reference: Iterable[MarkedText],
    settings: TermSettings,
    traits: Traits,
    seed: int = 0,
) -> TermModel:
    """Learn from documents with their domains. Their terms are ranked against `reference`."""
    if settings.uses_dp4:
        from .dp4.trainer import DP4Trainer

        return DP4Trainer(documents, reference, settings, traits, seed).train()
    return Trainer(documents, reference, settings, traits).train()


def load_terms(saved: Archive) -> TermModel:
    if saved.settings("settings", TermSettings).uses_dp4:
        from .dp4.model import DP4Model

        return DP4Model.load(saved)
    return TermModel.load(saved)
