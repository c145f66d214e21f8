"""The tasks that a process or a cluster's worker is given."""

import threading
import warnings
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from spacy import util
from spacy.language import Language
from thinc.api import Config

from ..errors import InputError
from ..files import Document, ReadOptions, read_lines
from ..writing import write_whole
from .folder import Task
from .formats import Format, Piece, check_search, check_tags, render, write

# Memory zones and warning filters are not for threads, and under the GIL those gain nothing.
_ONE_AT_A_TIME = threading.Lock()


class Annotator:
    """A pipeline, how to read and what to write.

    It is pickled as the pipeline's config and bytes, and built anew from them, so that the
    components' factories set their extensions in the other process too.
    """

    def __init__(
        self,
        nlp: Language,
        format: Format,
        options: ReadOptions,
        search: bool = False,
        characters: bool = False,
        tags: bool = False,
    ) -> None:
        check_search(nlp, format, search, characters)
        if tags:
            check_tags(nlp, search)
        self.nlp, self.format, self.options = nlp, format, options
        self.search, self.characters, self.tags = search, characters, tags

    @cached_property
    def nlp(self) -> Language:
        config, data = self._packed
        return util.load_model_from_config(config).from_bytes(data)

    @cached_property
    def _packed(self) -> tuple[Config, bytes]:
        return self.nlp.config, self.nlp.to_bytes()

    def __getstate__(self) -> dict[str, Any]:
        return {
            "_packed": self._packed,
            "format": self.format,
            "options": self.options,
            "search": self.search,
            "characters": self.characters,
            "tags": self.tags,
        }

    def render(
        self, documents: Iterable[Document], first: int = 1, *, eager: bool = False
    ) -> Iterator[Piece]:
        return render(
            self.nlp,
            documents,
            self.format,
            first,
            search=self.search,
            characters=self.characters,
            tags=self.tags,
            eager=eager,
        )

    def read(self, task: Task) -> Iterator[Document]:
        for text, domain in read_lines(task.source, self.options):
            yield Document(text, domain or task.domain)


def render_batch(batch: tuple[int, list[Document]], annotator: Annotator) -> Piece:
    """One piece for some documents, given with the number of the first."""
    first, documents = batch
    pieces: list[Any] = list(annotator.render(documents, first))
    return pieces[0] if annotator.format is Format.docbin else "".join(pieces)


def annotate_file(task: Task, annotator: Annotator) -> list[Warning | str]:
    """Write one file's output, and return the warnings for the caller to show."""
    if not task.staging.is_dir() or not task.source.exists():
        raise InputError(
            f"A worker cannot see {task.source} or {task.staging.parent}. Every worker needs "
            "the input and the output folder under these same paths, as on a shared disk."
        )
    with _ONE_AT_A_TIME, warnings.catch_warnings(record=True) as caught:
        write_output(annotator.render(annotator.read(task)), task)
    return [warning.message for warning in caught]


def write_output(pieces: Iterable[Piece], task: Task) -> None:
    with write_whole(task.output, via=task.staging, mode=task.mode) as stream:
        write(pieces, stream)
