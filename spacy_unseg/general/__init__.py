"""The built-in resources: the bases `general` and `news`, and the word list `general`."""

import os
from pathlib import Path

NAME, NEWS = "general", "news"
BUILT_IN = Path("<general>")  # means the built-in resource, whatever the working folder holds


def built_in_base(name: str | os.PathLike[str] | None) -> str | None:
    """The base that a name means, if any. A file or folder of that name goes first."""
    if name is BUILT_IN:
        return NAME
    text = None if name is None else os.fspath(name)
    return text if text in (NAME, NEWS) and not Path(text).exists() else None


def is_general(name: str | os.PathLike[str] | None) -> bool:
    return built_in_base(name) == NAME
