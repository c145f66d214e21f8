"""Annotating documents into one stream, or many files into a folder."""

import hashlib
import json
import os
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import tee
from pathlib import Path
from typing import BinaryIO, NamedTuple

from spacy.language import Language

from ..errors import SettingsError
from ..files import Document, ReadOptions
from ..files.raw.listing import Paths
from ..progress import track
from ..runtime import open_workers
from ..runtime.workers import check_jobs
from .annotator import Annotator, annotate_file, write_output
from .folder import Task, plan, resume
from .formats import Format, write
from .processes import Processes, open_processes

_LARGE_FILE = 10_000_000  # bytes


class Summary(NamedTuple):
    """The outputs of `annotate_files`."""

    written: list[Path]
    skipped: list[Path]  # an earlier run wrote them


def annotate_stream(
    nlp: Language,
    documents: Iterable[str | Document],
    stream: BinaryIO,
    *,
    format: str = "text",
    jobs: int = 1,
    flush: bool = False,
    search: bool = False,
    characters: bool = False,
    tags: bool = False,
) -> None:
    """Write the documents to a binary stream, in order. `jobs` does not change the result.

    format: "text", "jsonl", "conllu" or "docbin".
    flush: Pass each line on at once, for a reader that waits for it.
    search, characters: Write the words of `cut_for_search`, with its option `characters`.
    tags: Write the words' tags. The pipeline needs a tagger.
    """
    check_jobs(jobs)
    annotator = Annotator(nlp, _format(format), ReadOptions(), search, characters, tags)
    with open_processes(annotator, jobs) as processes:
        given = (Document(item) if isinstance(item, str) else item for item in documents)
        write(processes.render(given, eager=flush), stream, flush=flush)


def annotate_lines(
    nlp: Language, documents: Iterable[Document], *, jobs: int = 1, **options: bool
) -> Iterator[tuple[Document, str]]:
    """Each document with the line that `annotate_stream` writes for it as text."""
    check_jobs(jobs)
    documents, copies = tee(documents)
    with open_processes(Annotator(nlp, Format.text, ReadOptions(), **options), jobs) as processes:
        lines = (line for piece in processes.render(copies) for line in str(piece).split("\n")[:-1])
        for line, document in zip(lines, documents, strict=True):
            yield document, line


def annotate_files(
    nlp: Language,
    paths: Paths,
    output_dir: str | os.PathLike[str],
    *,
    format: str = "text",
    encoding: str | None = None,
    text_field: str | None = None,
    domain_field: str | None = None,
    skip_bad: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
    overwrite: bool = False,
    search: bool = False,
    characters: bool = False,
    tags: bool = False,
) -> Summary:
    """Write an output for each file, whole or not at all. A second call does what is left.

    paths: One or more files or folders.
    format: "text", "jsonl", "conllu" or "docbin".
    encoding, text_field, domain_field, skip_bad: How the files are read.
    jobs, scheduler: The number of cores to use, or the address of a Dask scheduler.
    overwrite: Write every output anew, whatever is in its place.
    search, characters: Write the words of `cut_for_search`, with its option `characters`.
    tags: Write the words' tags. The pipeline needs a tagger.
    """
    options = ReadOptions(encoding, text_field, domain_field, skip_bad)
    annotator = Annotator(nlp, _format(format), options, search, characters, tags)
    tasks = plan(paths, Path(output_dir), annotator.format.suffix)
    with (
        open_workers(jobs, scheduler) as workers,
        resume(tasks, _recipe(annotator), overwrite=overwrite) as remaining,
        open_processes(annotator, 1 if workers.remote or not remaining else jobs) as processes,
    ):
        if workers.remote:
            outcomes = workers.stream(annotate_file, remaining, annotator)
        else:
            outcomes = _run_here(remaining, processes)
        for caught in track(outcomes, "Annotating", total=len(remaining)):
            for warning in caught:
                warnings.warn(warning, stacklevel=2)
    written = dict.fromkeys(task.output for task in remaining)
    return Summary(list(written), [task.output for task in tasks if task.output not in written])


def _run_here(tasks: list[Task], processes: Processes) -> Iterator[list[Warning | str]]:
    """A process takes a whole file, unless that would leave the others waiting."""
    sizes = {task: task.source.stat().st_size for task in tasks}
    limit = min(_LARGE_FILE, sum(sizes.values()) / (4 * processes.jobs))
    yield from processes.stream(annotate_file, (task for task in tasks if sizes[task] <= limit))
    for task in tasks:
        if sizes[task] > limit:
            write_output(processes.render(processes.annotator.read(task)), task)
            yield []


def _format(name: str) -> Format:
    try:
        return Format(name)
    except ValueError:
        raise SettingsError(f"Unknown format {name!r}. Choose from {', '.join(Format)}.") from None


def _recipe(annotator: Annotator) -> str:
    """A hash of all that decides an output, but for its input.

    `encoding` and `skip_bad` are left out, since they are how a run that stopped gets further.
    """
    nlp = annotator.nlp
    digest = hashlib.sha256(nlp.to_bytes(exclude=["vocab", "meta.json", "config.cfg"]))
    options = replace(annotator.options, encoding=None, skip_bad=False)
    settings = [json.dumps(nlp.get_pipe_config(name), sort_keys=True) for name in nlp.pipe_names]
    extras = annotator.search, annotator.characters, annotator.tags
    digest.update(repr((annotator.format.value, options, settings, extras)).encode())
    return digest.hexdigest()[:16]
