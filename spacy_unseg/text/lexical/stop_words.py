"""The function words that are never a term, a keyword or evidence for a sense."""

from collections.abc import Iterable
from functools import cache
from importlib.resources import files

from ...errors import SettingsError


@cache
def stop_words() -> frozenset[str]:
    """Chinese function words in both scripts, and English ones in lower case."""
    lines = files(__package__).joinpath("stop_words.txt").read_text(encoding="utf-8").splitlines()
    return frozenset(word for line in lines if not line.startswith("#") for word in line.split())


def checked_words(words: Iterable[str], what: str, earlier: Iterable[str] = ()) -> tuple[str, ...]:
    """The user's stop words after the `earlier` ones, each once. `what` begins an error."""
    listed = [words] if isinstance(words, str) else list(words)
    if isinstance(words, str) or not all(isinstance(word, str) for word in listed):
        raise SettingsError(f"{what} must be a list of words, not {words!r:.80}.")
    return tuple(dict.fromkeys([*earlier, *filter(None, map(str.strip, listed))]))
