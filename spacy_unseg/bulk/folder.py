"""An output folder: what each input is called in it, and which are still to do.

An output is either whole or absent. A manifest, written before the work starts, says what
each is made from. So an output is done if it is there and its entry still holds.
"""

import json
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePath
from typing import Any, NamedTuple

from ..errors import InputError, SettingsError
from ..files.raw.listing import Paths, as_paths, list_sources
from ..files.raw.streams import is_stream
from ..writing import PARTIAL, mode_of, refuse_overwriting, write_whole

MANIFEST = ".unseg-manifest.json"


class Task(NamedTuple):
    """One file to annotate. The paths are absolute."""

    source: Path
    domain: str | None  # that its folder gives it
    output: Path
    staging: Path  # where the output is until it is whole
    mode: int | None = None  # of the file that it replaces


def plan(paths: Paths, folder: Path, suffix: str) -> list[Task]:
    """A task for every file. The outputs mirror the inputs, below the folder that has them all."""
    given = as_paths(paths)
    if not given or any(map(is_stream, given)):
        raise SettingsError("--output-dir takes files or folders. For a pipe, give --output FILE.")
    folder = folder.resolve()
    if folder.exists() and not folder.is_dir():
        raise SettingsError(f"{folder} is a file, but --output-dir takes a folder.")
    for path in given:
        if folder.is_relative_to(path.resolve()):
            raise SettingsError(f"{folder} is within the input {path}. Name a folder outside it.")
    sources = list_sources(given)
    roots = {_absolute(path if path.is_dir() else path.parent) for path in given}
    skipped = len(os.path.commonprefix([root.parts for root in roots]))  # noqa: RUF071
    tasks: dict[Path, Task] = {}
    for source in sources:
        path = _absolute(source.path)
        name = re.sub(r"\.(gz|xz|bz2)$", "", name_below(path, skipped), flags=re.IGNORECASE)
        output = folder / (name.removesuffix(suffix) + suffix)
        task = Task(path, source.domain, output, folder / PARTIAL, mode_of(output))
        first = tasks.setdefault(output, task)
        if first.source != path:
            raise InputError(f"{first.source} and {path} would both become {output}. Rename one.")
    refuse_overwriting(tasks, (source.path for source in sources))
    return list(tasks.values())


def name_below(path: PurePath, skipped: int) -> str:
    """A path without its first parts. Inputs on two drives share none, so the drive is a folder."""
    drive = [] if skipped else [re.sub(r"\W+", "_", path.drive).strip("_")]
    return "/".join([*drive, *path.parts[skipped or 1 :]])


def _absolute(path: Path) -> Path:
    """Without "..", and with links left as they are named."""
    return Path(os.path.abspath(path))  # noqa: PTH100


@contextmanager
def resume(tasks: list[Task], recipe: str, *, overwrite: bool) -> Iterator[list[Task]]:
    """The tasks that are not done. `recipe` stands for the pipeline and the options."""
    staging = tasks[0].staging
    folder = staging.parent
    manifest = _read_manifest(folder / MANIFEST, overwrite)
    remaining = []
    for task in tasks:
        name, status = task.output.relative_to(folder).as_posix(), task.source.stat()
        origin = {"source": str(task.source), "recipe": recipe}
        entry = origin | {"size": status.st_size, "modified": status.st_mtime_ns}
        if task.output.exists() and not overwrite:
            _check_origin(task.output, manifest.get(name), origin)
            if manifest[name] == entry:
                continue
        manifest[name] = entry
        remaining.append(task)

    staging.mkdir(parents=True, exist_ok=True)
    try:
        for task in remaining:  # or the new manifest would vouch for an old output
            task.output.unlink(missing_ok=True)
        with write_whole(folder / MANIFEST, via=staging) as stream:
            stream.write(json.dumps(manifest, indent=1).encode())
        yield remaining
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _check_origin(output: Path, entry: Any, origin: dict[str, str]) -> None:
    if not isinstance(entry, dict):
        fault = "was not written by an earlier run"
    elif entry.get("source") != origin["source"]:
        fault = f"was made from another file, {entry.get('source')}"
    elif entry.get("recipe") != origin["recipe"]:
        fault = "was made with another pipeline or other options"
    else:
        return
    raise SettingsError(f"{output} {fault}. Name another folder, or add --overwrite.")


def _read_manifest(path: Path, overwrite: bool) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_bytes()))
    except FileNotFoundError:
        return {}
    except (ValueError, TypeError):
        if overwrite:
            return {}
        raise InputError(f"{path} is damaged. Add --overwrite to start afresh.") from None
