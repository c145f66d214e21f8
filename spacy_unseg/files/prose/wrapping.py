"""Text from OCR and PDFs: lines cut at a fixed width, and spaces between the characters."""

import re
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from ...errors import UnsegWarning

_HAN = "[\u3400-\u9fff]"
WIDE = "[\u2010-\u2027\u2e80-\u2fff\u3001-\u9fff\uf900-\uffef\U00020000-\U0003ffff]"
_PAIR = re.compile(f"{_HAN}([ \t\u3000\u00a0]*)(?={_HAN})")
_BETWEEN_WIDE = re.compile(f"(?<={WIDE})[ \t\u3000\u00a0]+(?={WIDE})")
_BETWEEN_ANY = re.compile(r"(?<=\S)[ \u3000\u00a0](?=\S)")
_OPEN_END = re.compile(r"[\w，、,]$")
_FULL_STOP = re.compile(rf"。|(?<={_HAN})[.．](?!\.)")

_SAMPLE = 2000  # lines by which a file is judged
_WINDOW, _WINDOWS = 100, 40  # lines, and how many such stretches of a corpus are judged
_SPACED, _SEGMENTED = 0.9, 0.3  # shares of neighbouring ideographs with a space between them
_NARROWEST, _FULL = 24, 0.9  # columns of a wrapped line, and the share of them that it fills


def unwrap(lines: Iterable[str]) -> Iterator[str]:
    """Drop the spaces between ideographs, and join the lines of each hard-wrapped paragraph."""
    lines = iter(lines)
    sample = list(islice(lines, _SAMPLE))
    spaces = _BETWEEN_ANY if _spaced_share(sample) > _SPACED else _BETWEEN_WIDE

    def close_up(line: str) -> str:
        return _BETWEEN_WIDE.sub("", spaces.sub("", line)).rstrip()

    sample = list(map(close_up, sample))
    width = _wrapped_width(sample)
    paragraph: list[str] = []
    for line in chain(sample, map(close_up, lines)):
        # A blank line ends a paragraph, unless it comes in the middle of a sentence.
        if paragraph and not line and _OPEN_END.search(paragraph[-1]):
            continue
        if paragraph and (not line or line.startswith(("\u3000", "  ", "\t"))):
            yield join_lines(paragraph)
            paragraph = []
        paragraph.append(line)
        if not width or not _is_full(line, width):
            yield join_lines(paragraph)
            paragraph = []
    if paragraph:
        yield join_lines(paragraph)


def without_letter_spacing(line: str) -> str:
    """Drop the spaces between ideographs, if nearly all of them have one."""
    return _BETWEEN_WIDE.sub("", line) if _spaced_share([line]) > _SPACED else line


def join_lines(lines: Iterable[str]) -> str:
    """Lines as one, with a space only between two Latin words."""
    text = "\n".join(filter(None, map(str.strip, lines)))
    return re.sub(r"(?<=[A-Za-z,;])\n(?=[A-Za-z])", " ", text).replace("\n", "")


class WrapCheck:
    """Judges the lines of text files as they pass. Records, such as rows, are not given to it."""

    def __init__(self) -> None:
        self._verdicts: Counter[bool] = Counter()

    def watch(self, lines: Iterable[str]) -> Iterator[str]:
        lines = iter(lines)
        while window := list(islice(lines, _WINDOW)):
            sample = (line[:1000] for text in window for line in text.split("\n", _WINDOW))
            self._verdicts[_is_wrapped(list(islice(sample, _WINDOW)))] += 1
            yield from window
            yield from islice(lines, 4 * _WINDOW)

    def warn(self) -> None:
        if 5 * self._verdicts[True] >= max(1, self._verdicts.total()):
            warnings.warn(
                "The corpus's lines are cut at a fixed width, inside words. Add --unwrap.",
                UnsegWarning,
                stacklevel=2,
            )


def check_layout(corpus: Sequence[str]) -> None:
    """Warn if a good part of a raw corpus is spaced out or segmented."""
    step = max(len(corpus) // _WINDOWS, _WINDOW)
    faults: Counter[str | None] = Counter()
    for start in range(0, len(corpus), step):
        lines = (
            line[:1000] for text in corpus[start : start + _WINDOW] for line in text.split("\n")
        )
        faults[_fault(list(islice(lines, _WINDOW)))] += 1
    for fault, count in faults.items():
        if fault and 5 * count >= faults.total():
            warnings.warn(fault, UnsegWarning, stacklevel=2)


def _fault(lines: list[str]) -> str | None:
    if (share := _spaced_share(lines)) > _SPACED:
        return (
            "The corpus has a space between its characters, as OCR leaves them, so no word can be "
            "learned from it. Add --unwrap to drop the spaces."
        )
    if share > _SEGMENTED:
        return (
            "The corpus looks segmented already. To learn its standard, give it as --segmented. "
            "To use it as raw text, add --unwrap."
        )
    return None


def _is_wrapped(lines: list[str]) -> bool:
    """Headlines are of one width too, but they have no full stops."""
    stops = sum(bool(_FULL_STOP.search(line)) for line in lines)
    return len(lines) >= 10 and 10 * stops >= len(lines) and bool(_wrapped_width(lines))


def _spaced_share(lines: list[str]) -> float:
    gaps = _PAIR.findall("\n".join(lines))
    return sum(map(bool, gaps)) / len(gaps) if gaps else 0.0


def _columns(line: str) -> int:
    return (len(line) + len(line.encode("utf-8", "replace"))) // 2  # an ideograph takes two


def _is_full(line: str, width: int) -> bool:
    """Some programs count columns, and others characters."""
    return 2 * len(line) >= _FULL * width


def _wrapped_width(lines: list[str]) -> int | None:
    """The width at which many lines stop in the middle of a sentence, if there is one."""
    widths = sorted(_columns(line) for line in lines if line.strip())
    width = widths[len(widths) * 19 // 20] if len(widths) > 1 else 0
    full = [line for line in lines if _columns(line) >= _FULL * width]
    broken = sum(bool(_OPEN_END.search(line)) for line in full)
    is_prose = 4 * sum(bool(re.search("[，。,]", line)) for line in full) > len(full)
    wrapped = (
        width >= _NARROWEST and is_prose and 2 * broken > len(full) and 5 * len(full) > len(widths)
    )
    return width if wrapped else None
