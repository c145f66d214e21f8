"""Which of a folder's files are a saved pipeline."""

import json
from contextlib import suppress
from pathlib import Path

_VOCAB = ("strings.json", "vectors", "vectors.cfg", "key2row", "lookups.bin")


def is_pipeline(folder: Path) -> bool:
    """Whether a folder has what `nlp.to_disk` always writes."""
    return all((folder / name).exists() for name in ("config.cfg", "meta.json", "vocab"))


def pipeline_files(folder: Path) -> list[Path]:
    """The files that spaCy saved in `folder`. Anything else there is the user's."""
    if not is_pipeline(folder):
        return []
    parts = {"config.cfg", "meta.json", "tokenizer", *(f"vocab/{name}" for name in _VOCAB)}
    with suppress(OSError, ValueError, LookupError, TypeError):  # it may be damaged
        listed = json.loads((folder / "meta.json").read_bytes())["components"]
        parts |= {path.name for path in folder.iterdir() if path.name in listed}
    found = []
    for path in (folder / name for name in sorted(parts)):
        found += sorted(path.rglob("*")) if path.is_dir() and not path.is_symlink() else [path]
    return [path for path in found if path.is_file() or path.is_symlink()]
