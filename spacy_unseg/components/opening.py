"""Opening a base by its name. `spacy_unseg.jieba` does so too, so this does not import spaCy."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError, ModelError, UnsegError
from ..general import built_in_base
from ..storage import Archive, read_file

if TYPE_CHECKING:
    from spacy.language import Language

    from ..text.user.dictionary import UserDictionary
    from ..tokenizers.cutters.cutter import Cutter


def read_base(base: str | os.PathLike[str]) -> tuple["Cutter", "UserDictionary | None", str | None]:
    """A built-in base, or a pipeline folder's or package's tokenizer, dictionary and grain."""
    from ..general.base import load_base
    from ..tokenizers.cutters.loading import load_tokenizer, saved_grain

    if name := built_in_base(base):
        return load_base(name), None, None
    folder = pipeline_folder(base)
    file, cutter = folder / "tokenizer", None
    if not (folder / "config.cfg").exists():
        raise ModelError(
            f"The base {base} is no pipeline. Name a folder, a package, general, precise or news."
        )
    if file.is_file() and (data := read_file(file)).startswith(b"spacy-unseg "):
        cutter, dictionary = load_tokenizer(saved := Archive("tokenizer", data, file))
    if cutter is None:
        raise InputError(f"The base {base} has no tokenizer that `spacy unseg train` made.")
    return cutter, dictionary, saved_grain(saved)


def pipeline_folder(name: str | os.PathLike[str]) -> Path:
    """The folder of that name, or else the one in the package of that name."""
    from ..general.lists.files import package_folder

    folder = Path(name)
    if not folder.exists() and str(name).isidentifier() and (package := package_folder(str(name))):
        return next(package.glob("*/config.cfg"), folder / "-").parent
    return folder


def open_pipeline(name: str | Path, role: str, remedy: str) -> "Language":
    """`spacy.load`, with one kind of error."""
    import spacy

    try:
        return spacy.load(name)
    except UnsegError:
        raise
    except Exception as error:  # Each of the parsers behind spacy.load has errors of its own.
        cause = " ".join(str(error).split())[:300]
        raise ModelError(
            f"Cannot load the {role} {name} ({type(error).__name__}: {cause}). {remedy}"
        ) from error
