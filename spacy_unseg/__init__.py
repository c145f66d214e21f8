"""Chinese words, terms and senses for spaCy, learned from raw text."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .pipeline import train

__all__ = ["train"]


def __getattr__(name: str) -> Any:
    # spaCy imports this package on every start, so nothing is loaded until it is asked for.
    if name == "train":
        from .pipeline import train

        return train
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
