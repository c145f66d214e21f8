"""Annotating much text: on one core, on several, or on a Dask cluster."""

from .counting import count_words
from .files import Summary, annotate_files, annotate_stream
from .formats import Format

__all__ = ["Format", "Summary", "annotate_files", "annotate_stream", "count_words"]
