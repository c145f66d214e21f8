"""Putting a corpus of files or of texts into a pipeline's config."""

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from itertools import groupby
from pathlib import Path
from typing import Any

from spacy.language import Language

from ..errors import InputError, SettingsError
from ..files import Document, ReadOptions
from ..files.corpus import read_once
from ..files.prose.wrapping import WrapCheck
from ..files.prose.wrapping import unwrap as unwrap_lines
from ..files.raw.streams import is_stream
from ..writing import spool
from .config import TOKENIZER, PathLike, config_path, learners

READER = "spacy-unseg.Corpus.v1"
Source = PathLike | Iterable[os.PathLike[str]] | Iterable[str | Document]
_encode = json.JSONEncoder(ensure_ascii=False).encode


@contextmanager
def corpus_in_config(nlp: Language, corpus: Source | None, options: ReadOptions) -> Iterator[None]:
    """Point every part that learns at the corpus.

    What can be read only once is kept in a file meanwhile. The config forgets that file.
    """
    blocks = [block for block, arguments in learners(nlp) if "corpus" in arguments]
    if not blocks:
        raise SettingsError(f"Nothing in this config's pipeline learns from text. Use {TOKENIZER}.")
    readers = []
    for block in blocks:
        reader = block.get("corpus")
        if not (isinstance(reader, dict) and reader.get("@readers") == READER):
            if corpus is None and reader is not None:
                continue
            reader = block["corpus"] = {"@readers": READER}
        if corpus is not None or "path" not in reader:
            reader["path"] = "${paths.corpus}"
        reader.update({name: value for name, value in asdict(options).items() if value})
        readers.append(reader)
    paths = nlp.config["paths"]
    paths.setdefault("corpus", None)
    if corpus is None:
        yield
        return

    files = _as_files(corpus)
    if files and not any(map(is_stream, files)):
        names = [config_path(file) for file in files]
        paths["corpus"] = names if len(names) > 1 else names[0]
        yield
        return

    stated = [dict(reader) for reader in readers]
    if files:
        fields = {name: stated[0][name] for name in asdict(options) if name in stated[0]}
        corpus = read_once(files, ReadOptions(**fields))
    elif options.unwrap:
        corpus = _unwrapped(corpus)  # type: ignore[arg-type]
    else:
        corpus = _watched(corpus)  # type: ignore[arg-type]
    with spool(_as_jsonl(corpus), "corpus.jsonl") as copy:  # type: ignore[arg-type]
        paths["corpus"] = config_path(copy)
        for reader in readers:
            reader.update(encoding="utf-8", text_field=None, domain_field=None, unwrap=False)
        yield
    paths["corpus"] = None
    for reader, original in zip(readers, stated, strict=True):
        reader.clear()
        reader.update(original)


def _as_files(corpus: Source) -> list[Path]:
    """The files that `corpus` names; none if it holds texts."""
    if isinstance(corpus, str | os.PathLike):
        return [Path(corpus)]
    if isinstance(corpus, list | tuple):
        if all(isinstance(item, os.PathLike) for item in corpus):
            return [Path(item) for item in corpus]
        # Unlike Path.is_file, this is simply False for a text too long to be a name.
        if all(isinstance(item, str) and os.path.isfile(item) for item in corpus):  # noqa: PTH113
            raise InputError("A list of strings is read as texts. Give files as a list of Paths.")
    return []


def _unwrapped(corpus: Iterable[Any]) -> Iterator[Any]:
    """Strings that follow each other are taken as the lines of one file."""
    for are_strings, items in groupby(corpus, lambda item: isinstance(item, str)):
        if are_strings:
            yield from unwrap_lines(line for text in items for line in text.splitlines() or [""])
            continue
        for item in items:
            is_text = isinstance(item, Document) and isinstance(item.text, str)
            yield item._replace(text="\n".join(_unwrapped([item.text]))) if is_text else item


def _watched(corpus: Iterable[Any]) -> Iterator[Any]:
    """Warn if `_unwrapped` is called for."""
    check = WrapCheck()
    for are_strings, items in groupby(corpus, lambda item: isinstance(item, str)):
        yield from (check.watch if are_strings else iter)(items)
    check.warn()


def _as_jsonl(corpus: Iterable[object]) -> Iterator[bytes]:
    empty = True
    for number, item in enumerate(corpus, start=1):
        text, domain = item if isinstance(item, Document) else (item, None)
        if not isinstance(text, str):
            raise InputError(
                f"Item {number} of the corpus is of type {type(text).__name__}. "
                "Give strings or Documents, or else a list of nothing but Paths."
            )
        if text.strip():
            empty = False
            record = _encode(text if domain is None else {"text": text, "domain": domain})
            # A lone surrogate is written as its JSON escape, for the reader to judge.
            yield f"{record}\n".encode("utf-8", "backslashreplace")
    if empty:
        raise InputError("The corpus is empty. Give it some Chinese text to learn from.")
