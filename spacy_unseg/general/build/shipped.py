"""The files of trained weights that come with the package."""

import gzip
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ...kernels.crf.rounded import STEP
from ...storage import Archive, pack


def read_weights(path: Path) -> Archive:
    return Archive("weights", gzip.decompress(path.read_bytes()), path)


def write_weights(
    path: Path, checksum: str, arrays: Mapping[str, np.ndarray], meta: Mapping[str, Any] = {}
) -> None:
    """`checksum` is that of the text that they were trained on. It is kept as the value "text"."""
    path.write_bytes(gzip.compress(pack("weights", {"text": checksum, **meta}, arrays), mtime=0))


def chain_arrays(
    weights: np.ndarray, transitions: np.ndarray, least: float
) -> dict[str, np.ndarray]:
    """A chain's weights as bytes. Those below `least` are left out, so that the file is small."""
    steps = np.where(abs(weights) < least, 0, np.round(weights / STEP))
    return {"weights": steps.clip(-127, 127).astype(np.int8).T, "transitions": transitions}


def read_chain(saved: Archive, rows: int, labels: int) -> tuple[np.ndarray, np.ndarray]:
    """The weights and the transitions."""
    steps = np.ascontiguousarray(saved.array("weights", np.int8, (labels, rows)).T)
    return steps * np.float32(STEP), saved.array("transitions", np.float32, (labels, labels))
