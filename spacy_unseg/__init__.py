"""Chinese words, terms and senses for spaCy, learned from your own text."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .pipeline import attach, load_general, load_precise, train

__all__ = ["attach", "load_general", "load_precise", "train"]


def __getattr__(name: str) -> Any:
    # spaCy imports this package on every start, so nothing is loaded until it is asked for.
    if name in __all__:
        from . import pipeline

        return getattr(pipeline, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
