"""What is built in: the bases `general`, `precise` and `news`, and the word list `general`."""

import os
from pathlib import Path

NAME, PRECISE, NEWS = "general", "precise", "news"
# These mean the built-in resources, whatever the working folder holds.
BUILT_IN, BUILT_IN_PRECISE = Path("<general>"), Path("<precise>")


def built_in_base(name: str | os.PathLike[str] | None) -> str | None:
    """The base that a name means, if any. A file or folder of that name goes first."""
    if name is BUILT_IN or name is BUILT_IN_PRECISE:
        return NAME if name is BUILT_IN else PRECISE
    text = None if name is None else os.fspath(name)
    return text if text in (NAME, PRECISE, NEWS) and not Path(text).exists() else None


def is_general(name: str | os.PathLike[str] | None) -> bool:
    return built_in_base(name) == NAME
