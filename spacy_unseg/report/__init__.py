"""The HTML report: `render(collect(nlp))` is one self-contained page."""

from .data import collect
from .page import render

__all__ = ["collect", "render"]
