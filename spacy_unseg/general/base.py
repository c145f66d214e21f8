"""The built-in bases."""

from ..progress import building, notify
from ..tokenizers.cutters.lattice import LatticeCutter
from . import NAME, PRECISE, credits
from .caching import cached
from .lists.files import PEOPLES_DAILY, read_package_file


def load_base(name: str) -> LatticeCutter:
    if name == PRECISE:
        from ..tokenizers.cutters.precise import PreciseCutter
        from .heads import default_heads

        return PreciseCutter.of(load_base(NAME), default_heads())
    title = f"the {name} base"
    return cached(name, "tokenizer", LatticeCutter.load, lambda: build_base(name), title)


def build_base(name: str) -> LatticeCutter:
    from .build.recipe import build_general, build_news

    if name == NAME:
        with building("Building the general base"):
            return build_general()
    read_package_file(PEOPLES_DAILY)  # fails at once without the extra
    general = load_base(NAME)
    notify(credits.PEOPLES_DAILY.notice)
    with building("Training the news base"):
        return build_news(general)
