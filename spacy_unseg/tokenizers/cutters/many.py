"""The words of many texts. Threads decode the batches, and the caller's makes the strings."""

from collections.abc import Iterable, Iterator

from ...errors import InputError
from ...runtime.ahead import map_ahead
from ...text.batches import groups
from ...text.scan.characters import checked_text
from ...text.user.dictionary import UserDictionary
from .cutter import BaseCutter
from .tokens import spaced_lines

_GAP, _END = "\ud800", "\ud801"  # lone surrogates, which no text that can be cut has


def cut_many(
    cutter: BaseCutter, texts: Iterable[str], dictionary: UserDictionary, jobs: int
) -> Iterator[list[str]]:
    def decode(group: list[str]) -> Iterator[list[str]]:
        try:
            decoded = cutter.decode_all(group, dictionary)
        except InputError:  # so that the faulty text raises it, after those before it
            return (cutter.cut(text, dictionary) for text in group)
        codes = spaced_lines(*decoded, cutter.splitter.scanner.classes, ord(_GAP), ord(_END))
        lines = codes.view(f"U{len(codes)}").item()  # Python's codec refuses surrogates
        return (line.split(_GAP) if line else [] for line in lines.split(_END)[:-1])

    batches = groups(map(checked_text, texts))
    for words in map_ahead(decode, batches, jobs) if jobs > 1 else map(decode, batches):
        yield from words
