"""Loading, running and safely saving the pipelines that commands name."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path

import spacy
from spacy.language import Language

from ..bulk.formats import has_tagger
from ..components.opening import open_pipeline
from ..components.tokenizer import JointTokenizer
from ..errors import ModelError, SettingsError
from ..files.raw.pipelines import is_pipeline, pipeline_files
from ..general import NAME, PRECISE, built_in_base
from ..writing import PARTIAL, refuse_overwriting, replace_files, staging


def load_pipeline(model: str, components: str = "sentences") -> Language:
    """Load a folder or package, or a built-in base with `components`, for texts of any length."""
    if name := built_in_base(model):
        from ..pipeline import load_general, load_precise, train

        if name in (NAME, PRECISE):
            nlp = (load_general if name == NAME else load_precise)(components)
        else:
            nlp = train(None, base=name, components=components)
        nlp.max_length = sys.maxsize
        return nlp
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
    remedy = "If it is damaged, copy it afresh or train it again."
    nlp = open_pipeline(path if path.exists() else model, "pipeline", remedy)
    nlp.max_length = sys.maxsize
    return nlp


def tokenizer_of(nlp: Language, model: str) -> JointTokenizer:
    """The pipeline's tokenizer, for a command that works with ours alone."""
    if not isinstance(nlp.tokenizer, JointTokenizer):
        raise SettingsError(f"The tokenizer of {model} is not one that `spacy unseg train` made.")
    return nlp.tokenizer


def add_tagger(nlp: Language) -> None:
    """Give the pipeline the built-in tagger, unless it has a tagger."""
    if not has_tagger(nlp):
        nlp.add_pipe("unseg_tagger").initialize(nlp=nlp)  # type: ignore[attr-defined]


def add_entities(nlp: Language) -> None:
    """Give the pipeline the built-in entities, unless one of its components sets entities."""
    if not any("doc.ents" in nlp.get_pipe_meta(name).assigns for name in nlp.pipe_names):
        nlp.add_pipe("unseg_entities").initialize(nlp=nlp)  # type: ignore[attr-defined]


def check_output(path: Path, *, overwrite: bool, inputs: Iterable[Path] = ()) -> None:
    """Raise unless a pipeline can be saved at `path` without loss."""
    target = path.resolve()
    if target.exists() and not is_pipeline(target) and not _is_empty(target):
        raise SettingsError(
            f"{path} exists and is not a pipeline, so it is never replaced. "
            "The last argument is the folder to save to: name a new one."
        )
    nearest = next(folder for folder in (target, *target.parents) if folder.exists())
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise SettingsError(f"Cannot save to {path}: {nearest} is not a writable folder.")
    if is_pipeline(target) and not overwrite:
        raise SettingsError(f"{path} already holds a pipeline. Add --overwrite to replace it.")
    # The config.cfg that repeats a run is written anew.
    refuse_overwriting(set(pipeline_files(target)) - {target / "config.cfg"}, inputs)


def _is_empty(folder: Path) -> bool:
    return folder.is_dir() and all(path.name.startswith(PARTIAL) for path in folder.iterdir())


def save_pipeline(nlp: Language, path: Path, *, overwrite: bool) -> None:
    """Write the pipeline, and move it into place once it is whole. Other files there stay."""
    check_output(path, overwrite=overwrite)
    target = path.resolve()
    with staging(target if target.exists() else target.parent, path) as folder:
        new = folder / "new"
        nlp.to_disk(new)
        # spaCy doubles a dollar sign on saving and does not halve it on loading; JSON's
        # escape for it reads back as it was.
        config = new / "config.cfg"
        config.write_bytes(config.read_bytes().replace(b"$$", rb"\u0024"))
        if target.exists():
            replace_files(target, pipeline_files(target), new)
        else:
            new.rename(target)
