"""The saved form of every model: named arrays and JSON, under a checked header.

    spacy-unseg <kind> <format version> <bytes that follow> <their CRC-32>\\n
    an .npz archive, whose member `meta` is UTF-8 JSON

Nothing is unpickled. The checksum catches damage; `Archive` checks shapes and ranges as
well, because a file with a right checksum can still be wrong and kernels check nothing.
"""

import io
import json
import math
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from .errors import InputError, ModelError, SettingsError
from .settings import from_config

T = TypeVar("T")

FORMAT_VERSION = 4
_HEADER = re.compile(rb"spacy-unseg ([a-z]+) (\d{1,6}) (\d{1,15}) ([0-9a-f]{8})\n")
_REMEDY = "Copy the pipeline again from where it was saved, or train it again."
_LEVEL = 1  # of compression. Higher ones take several times as long, and save a tenth.
_MOST_RATIO, _SPARE_BYTES = 20, 2**26  # see `_most_unpacked`


def pack(
    kind: str, meta: Mapping[str, Any], arrays: Mapping[str, np.ndarray], *, compress: bool = False
) -> bytes:
    """The bytes of a model. Equal models give equal bytes."""
    return b"".join(pack_pieces(kind, meta, arrays, compress=compress))


def pack_pieces(
    kind: str, meta: Mapping[str, Any], arrays: Mapping[str, np.ndarray], *, compress: bool = False
) -> list[bytes]:
    """The header and the body, which can be written without a second copy in memory."""
    encoded = json.dumps(meta, ensure_ascii=False, allow_nan=False).encode()
    buffer, method = io.BytesIO(), zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
    with zipfile.ZipFile(buffer, "w", method, compresslevel=_LEVEL) as archive:
        for name, array in {"meta": np.frombuffer(encoded, np.uint8), **arrays}.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:  # it has no date
                np.lib.format.write_array(member, np.ascontiguousarray(array), allow_pickle=False)
    body = buffer.getvalue()
    if compress and _unpacked(archive) > _most_unpacked(len(body)):
        return pack_pieces(kind, meta, arrays)
    header = (
        f"spacy-unseg {kind} {FORMAT_VERSION} {len(body)} {_checksum(body, FORMAT_VERSION):08x}\n"
    )
    return [header.encode(), body]


def _unpacked(archive: zipfile.ZipFile) -> int:
    return sum(member.file_size for member in archive.infolist())


def _most_unpacked(size: int) -> int:
    """The bytes that a body of this size may unpack to. Real models unpack to about three times."""
    return _MOST_RATIO * size + _SPARE_BYTES


def _read_arrays(data: bytes, size: int) -> dict[str, np.ndarray]:
    """`data` ends with a body of this size. No array may claim more bytes than its member has."""
    arrays = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if _unpacked(archive) > _most_unpacked(size):
            raise ValueError(f"{size:,} bytes would unpack to {_unpacked(archive):,}")
        for info in archive.infolist():
            if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("they are compressed in an unknown way")  # and without a bound
            with archive.open(info) as member:
                np.lib.format.read_magic(member)
                shape, _, dtype = np.lib.format.read_array_header_1_0(member)
                if math.prod(shape) * dtype.itemsize != info.file_size - member.tell():
                    raise ValueError(f"{info.filename} is not of the size that it states")
                member.seek(0)
                array = np.lib.format.read_array(member, allow_pickle=False)
            arrays[info.filename.removesuffix(".npy")] = array
    return arrays


def _checksum(body: bytes | memoryview, version: int) -> int:
    """Since format 3 it covers the version too, so that damage cannot pass for an older format."""
    return zlib.crc32(body, version if version >= 3 else 0)


def pack_strings(strings: Sequence[str]) -> np.ndarray:
    """Many strings as one array, which `Archive.strings` reads."""
    return np.frombuffer(json.dumps(list(strings), ensure_ascii=False).encode(), np.uint8)


def read_file(path: str | Path) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise ModelError(f"Can't read the model {path}: {error.strerror}. {_REMEDY}") from None


class Archive:
    """A model that is being loaded. Whatever is taken from it is checked first."""

    def __init__(self, kind: str, data: bytes, source: str | Path | None = None) -> None:
        self._name = f"The model {source}" if source else f"The saved {kind} model"
        header = _HEADER.match(data)
        if not header or header[1].decode() != kind:
            raise self.damaged(f"it doesn't begin as a {kind} model does")
        self.version = int(header[2])
        if self.version > FORMAT_VERSION:
            raise ModelError(
                f"{self._name} has format {self.version}, and this spacy-unseg reads formats up "
                f"to {FORMAT_VERSION}. Upgrade spacy-unseg to open it."
            )
        body = memoryview(data)[header.end() :]
        if len(body) < int(header[3]):
            raise self.damaged(f"it is truncated, at {len(body):,} of {int(header[3]):,} bytes")
        if self.version < 1 or (len(body), _checksum(body, self.version)) != (
            int(header[3]),
            int(header[4], 16),
        ):
            raise self.damaged("its checksum is wrong")
        try:
            self._arrays = _read_arrays(data, len(body))
        except Exception as error:  # zipfile, zlib and NumPy each have errors of their own
            raise self.damaged(f"its arrays can't be read ({error})") from None
        self._meta = self._json("meta")
        self.check(isinstance(self._meta, dict), "meta")

    def damaged(self, reason: str) -> ModelError:
        return ModelError(f"{self._name} is damaged: {reason}. {_REMEDY}")

    @contextmanager
    def parsing(self) -> Iterator[None]:
        """Blame the file for what is refused while saved rules, entries or settings are read."""
        try:
            yield
        except (InputError, SettingsError) as error:
            raise self.damaged(str(error).rstrip(".")) from None

    def check(self, holds: bool | np.bool_, name: str) -> None:
        """Raise a ModelError about the part `name` unless the condition `holds`."""
        if not holds:
            raise self.damaged(f"its {name!r} is missing or not valid")

    def __contains__(self, name: str) -> bool:
        return name in self._meta or name in self._arrays

    def value(self, name: str, kind: type[T]) -> T:
        """A JSON value of the given type."""
        self.check(isinstance(self._meta.get(name), kind), name)
        value: T = self._meta[name]
        return value

    def settings(self, name: str, kind: type[T]) -> T:
        """A settings dataclass that was saved with `asdict`."""
        with self.parsing():
            return from_config(kind, self.value(name, dict), name)

    def strings(self, name: str, length: int | None = None) -> list[str]:
        """What `pack_strings` saved."""
        strings: list[str] = self._json(name)
        self.check(isinstance(strings, list) and set(map(type, strings)) <= {str}, name)
        self.check(length in (None, len(strings)), name)
        return strings

    def array(
        self,
        name: str,
        dtype: type[np.generic],
        shape: tuple[int | None, ...] = (None,),
        *,
        least: float | None = None,
        below: float | None = None,
    ) -> np.ndarray:
        """A finite array with values in [least, below). None in `shape` is any size."""
        self.check(isinstance(self._arrays.get(name), np.ndarray), name)
        array: np.ndarray = self._arrays[name]
        self.check(array.dtype == dtype and array.ndim == len(shape), name)
        self.check(all(want in (None, n) for want, n in zip(shape, array.shape, strict=True)), name)
        if array.size:
            low, high = array.min(), array.max()
            self.check(np.isfinite(low) and np.isfinite(high), name)
            self.check((least is None or low >= least) and (below is None or high < below), name)
        return np.require(array, requirements=["C", "W", "A"])

    def offsets(
        self, name: str, total: int, *, least: int = 0, most: int | None = None
    ) -> np.ndarray:
        """Offsets that cut `total` values into sequences of `least` to `most`."""
        offsets = self.array(name, np.int64, least=0, below=total + 1)
        self.check(len(offsets) > 0 and offsets[0] == 0 and offsets[-1] == total, name)
        lengths = np.diff(offsets)
        self.check(np.all(lengths >= least) and (most is None or np.all(lengths <= most)), name)
        return offsets

    def _json(self, name: str) -> Any:
        encoded = self.array(name, np.uint8).tobytes()
        try:
            return json.loads(encoded)
        except (ValueError, RecursionError):
            raise self.damaged(f"its {name!r} is not JSON") from None
