"""Opening a tokenizer's file, whichever kind it holds."""

from ...settings import Grain
from ...storage import Archive
from ...text.scan.folding import default_folding
from ...text.user.dictionary import UserDictionary
from .cutter import Cutter


def load_tokenizer(saved: Archive) -> tuple[Cutter | None, UserDictionary]:
    """Only the code of its own kind is imported. An untrained tokenizer has no Cutter."""
    cutter: Cutter | None = None
    if "lattice.rules" in saved:
        from .lattice import LatticeCutter

        cutter = LatticeCutter.load(saved)
        if "encoder" in saved:
            from ...models.encoder.heads import Heads
            from .precise import PreciseCutter

            cutter = PreciseCutter.of(cutter, Heads.load(saved))
    elif "characters" in saved:
        from .characters import CharacterCutter

        cutter = CharacterCutter.load(saved)
    elif "summary" in saved:
        from .segmenter import SegmenterCutter

        cutter = SegmenterCutter.load(saved)
    return cutter, UserDictionary.load(
        saved, cutter.splitter.folding if cutter else default_folding()
    )


def saved_grain(saved: Archive) -> str | None:
    if "grain" not in saved:
        return None
    saved.check(saved.value("grain", str) in Grain.__members__, "grain")
    return saved.value("grain", str)
