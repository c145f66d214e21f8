"""The HTML report: `render(collect(nlp))` is one self-contained page."""

from .counts import render_counts
from .data import collect
from .page import render

__all__ = ["collect", "render", "render_counts"]
