"""The files of trained weights that come with the package."""

import gzip
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from ...storage import Archive, pack


def read_weights(path: Path) -> Archive:
    return Archive("weights", gzip.decompress(path.read_bytes()), path)


def write_weights(path: Path, checksum: str, arrays: Mapping[str, np.ndarray]) -> None:
    """`checksum` is that of the text that they were trained on. It is kept as the value "text"."""
    path.write_bytes(gzip.compress(pack("weights", {"text": checksum}, arrays), mtime=0))
