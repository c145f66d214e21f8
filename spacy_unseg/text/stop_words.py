"""The function words that are never a term, a keyword or evidence for a sense."""

from functools import cache
from importlib.resources import files


@cache
def stop_words() -> frozenset[str]:
    """Chinese function words in both scripts, and English ones in lower case."""
    lines = files(__package__).joinpath("stop_words.txt").read_text(encoding="utf-8").splitlines()
    return frozenset(word for line in lines if not line.startswith("#") for word in line.split())
