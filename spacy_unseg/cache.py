"""Where built things are kept between runs, under a key that changes with the package's source."""

import hashlib
import os
import shutil
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

PACKAGE = Path(__file__).parent
VARIABLE = "SPACY_UNSEG_CACHE"
MARKER = ".made-by-spacy-unseg"  # a file that holds the name of the folder that it was made in
_UNUSED_SECONDS = 7 * 24 * 3600


def user_folder() -> Path:
    """The folder that SPACY_UNSEG_CACHE names, or else this package's in the user's cache."""
    named = os.environ.get(VARIABLE)
    return Path(named).expanduser() if named else user_cache_path("spacy-unseg", appauthor=False)


@cache
def source_key() -> str:
    """A hash of the content of all source files. Their times play no part."""
    digest = hashlib.sha256()
    for folder, subfolders, names in os.walk(PACKAGE):
        subfolders[:] = sorted(set(subfolders) - {"__pycache__"})
        digest.update(Path(folder).relative_to(PACKAGE).as_posix().encode())
        for name in sorted(name for name in names if name.endswith((".py", ".txt", ".gz"))):
            digest.update(name.encode() + Path(folder, name).read_bytes())
    return digest.hexdigest()[:16]


def entry_name(kind: str, *parts: object) -> str:
    """The name of a folder for things of this kind, which this installation built from `parts`."""
    return f"{kind}-{_short(PACKAGE.resolve())}-{_short((source_key(), *parts))}"


def clear_old(entry: Path) -> None:
    """Mark `entry` as ours, and delete the marked folders of its kind from other releases.

    Another installation may share the cache, so its entries go only after a week without use.
    """
    with suppress(OSError):
        (entry / MARKER).write_bytes(entry.name.encode())
    kind, installation, _ = entry.name.split("-")
    for other in entry.parent.glob(f"{kind}-{'[0-9a-f]' * 8}-{'[0-9a-f]' * 8}"):
        with suppress(OSError):
            if (other / MARKER).read_bytes() != other.name.encode():
                continue
            ours = other.name.split("-")[1] == installation
            if other != entry and (ours or time.time() - other.stat().st_mtime > _UNUSED_SECONDS):
                shutil.rmtree(other)


def mark_used(entry: Path) -> None:
    with suppress(OSError):
        os.utime(entry)


def _short(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:8]
