"""Which encoder a model needs, and where its files are. Nothing else in the package downloads."""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path

from ...errors import DownloadError, ModelError
from ...progress import notify
from ...settings import require

VARIABLE = "SPACY_UNSEG_ENCODER"
WEIGHTS, VOCABULARY = "model.safetensors", "vocab.txt"


@dataclass(frozen=True)
class Source:
    """A BERT, the SHA-256 of its two files, and the layers that are read."""

    name: str = "google-bert/bert-base-chinese"
    weights: str = "3404a1ffd8da507042e8161013ba2a4fc49858b4e3f8fbf5ce5724f94883aec3"
    vocabulary: str = "45bbac6b341c319adc98a532532882e91a9cefc0329aa57bac9ae761c27b291c"
    attention_heads: int = 12
    layers: tuple[int, ...] = (4, 8)

    def __post_init__(self) -> None:
        require(self, "layers", min(self.layers, default=0) > 0, "numbers from 1")

    @property
    def checksums(self) -> dict[str, str]:
        return {VOCABULARY: self.vocabulary, WEIGHTS: self.weights}


BERT = Source()
_REVISION, _MEGABYTES = "8f23c25b06e129b6c986331a13d8d025a92cf0ea", 412


def checked_files(source: Source, folder: str | None = None) -> dict[str, Path]:
    """From `folder`, or the one that the environment names, or else from the hub's cache."""
    folder = folder or os.environ.get(VARIABLE)
    if not folder and source.checksums != BERT.checksums:
        raise ModelError(f"This model needs the encoder {source.name}. {_by_hand(source)}")
    files = {}
    for name, checksum in source.checksums.items():
        files[name] = path = Path(folder, name).expanduser() if folder else _download(name)
        try:
            found = _sha256(path)
        except OSError as error:
            raise ModelError(f"Cannot read {path}: {error.strerror}. {_by_hand(source)}") from None
        if found != checksum:
            remedy = _by_hand(source) if folder else f"Delete {path.resolve()}, and run this again."
            raise ModelError(
                f"{path} is damaged, or is not that of {source.name}: its checksum is wrong. "
                + remedy
            )
    return files


def _download(name: str) -> Path:
    from huggingface_hub import hf_hub_download, try_to_load_from_cache

    if isinstance(cached := try_to_load_from_cache(BERT.name, name, revision=_REVISION), str):
        return Path(cached)
    if name == WEIGHTS:
        notify(f"Downloading the encoder {BERT.name}, {_MEGABYTES} MB. Later runs reuse it.")
    try:
        return Path(hf_hub_download(BERT.name, name, revision=_REVISION))
    except Exception as error:  # the hub's client and its HTTP library each have their own
        cause = str(error).strip().partition("\n")[0]
        raise DownloadError(
            f"Cannot download the encoder {BERT.name} ({type(error).__name__}: {cause:.150}). "
            "Check the network and the free disk space, or set HF_ENDPOINT to a mirror of "
            f"huggingface.co. Or work offline: {_by_hand(BERT)}"
        ) from None


def _by_hand(source: Source) -> str:
    return (
        f"Put the files {WEIGHTS} and {VOCABULARY} of {source.name} in a folder, and name it in "
        f"{VARIABLE}, or as `encoder` in [nlp.tokenizer]."
    )


def _sha256(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as stream:
        while block := stream.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()
