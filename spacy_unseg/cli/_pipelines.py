"""Loading, running and safely saving the pipelines that commands name."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path

import spacy
from spacy.language import Language

from ..errors import ModelError, SettingsError, UnsegError
from ._console import staging_folder


def is_pipeline(path: Path) -> bool:
    """Whether a folder has what `nlp.to_disk` always writes."""
    return all((path / name).exists() for name in ("config.cfg", "meta.json", "vocab"))


def load_pipeline(model: str) -> Language:
    """Load a pipeline folder or package, for texts of any length."""
    path = Path(model)
    if not path.exists() and not (model and spacy.util.is_package(model)):
        raise ModelError(
            f"There is no pipeline folder or package {model!r}. `spacy unseg train` makes one."
        )
    if path.exists() and not (path / "config.cfg").exists():
        raise ModelError(
            f"{model} is not a pipeline: it has no config.cfg. "
            "Name the folder that `spacy unseg train` wrote."
        )
    try:
        nlp = spacy.load(path if path.exists() else model)
    except UnsegError:
        raise
    except Exception as error:  # Each of the parsers behind spacy.load has errors of its own.
        cause = " ".join(str(error).split())[:300]
        raise ModelError(
            f"Cannot load the pipeline {model} ({type(error).__name__}: {cause}). "
            "If it is damaged, copy it afresh or train it again."
        ) from error
    nlp.max_length = sys.maxsize
    return nlp


def check_output(path: Path, *, overwrite: bool, inputs: Iterable[Path] = ()) -> None:
    """Raise unless a pipeline can be saved at `path` without loss."""
    target = path.resolve()
    parent = next((folder for folder in target.parents if folder.exists()), target)
    if Path.cwd().is_relative_to(target) or os.path.ismount(target):
        raise SettingsError(f"{path} is in use and cannot be replaced. Name a folder inside it.")
    if not parent.is_dir() or not os.access(parent, os.W_OK):
        raise SettingsError(f"Cannot save to {path}: {parent} is not a writable folder.")
    if not target.exists() or (target.is_dir() and not any(target.iterdir())):
        return
    if not is_pipeline(target):
        raise SettingsError(
            f"{path} exists and is not a pipeline, so it is never replaced. "
            "The last argument is the folder to save to: name a new one."
        )
    if not overwrite:
        raise SettingsError(f"{path} already holds a pipeline. Add --overwrite to replace it.")
    for file in inputs:
        # The config.cfg that repeats a run is written anew.
        if file.resolve().is_relative_to(target) and file.resolve() != target / "config.cfg":
            raise SettingsError(f"Replacing {path} would delete {file}. Move that out first.")


def save_pipeline(nlp: Language, path: Path, *, overwrite: bool) -> None:
    """Write the pipeline beside `path`, and move it into place only once it is whole."""
    check_output(path, overwrite=overwrite)
    target = path.resolve()
    with staging_folder(target) as folder:
        new, old = folder / "new", folder / "old"
        nlp.to_disk(new)
        # spaCy doubles a dollar sign on saving and does not halve it on loading; JSON's
        # escape for it reads back as it was.
        config = new / "config.cfg"
        config.write_bytes(config.read_bytes().replace(b"$$", rb"\u0024"))
        try:
            if target.exists():
                target.rename(old)
            new.rename(target)
        finally:
            if old.exists() and not target.exists():
                old.rename(target)
