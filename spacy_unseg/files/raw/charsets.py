"""Tell the encoding of a file from its first bytes.

Strict decoding settles little among the Chinese code pages: nearly all Big5 is also valid
GB18030. But a wrong reading is full of characters that nobody uses, and both national standards
say which characters are common. So readings are weighed by their oddness, a close call goes to
charset-normalizer, and what is still in doubt is refused.
"""

import codecs
import re
from collections import Counter
from contextlib import suppress
from functools import cache
from typing import NamedTuple

UNDECODABLE = "\udfff"  # stands for bytes without a reading; no valid text holds it
CODE_PAGES = ("gb18030", "big5hkscs")

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    "\ufeff".encode("gb18030"): "gb18030",
}
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "big5hkscs", "utf-8-sig": "utf-8"}
_WINDOWS_EURO = {"gb18030": b"\x80", "big5hkscs": b"\xa3\xe1"}
# Python's codec reads these few symbols otherwise than Windows, which wrote most Big5.
_WINDOWS_BIG5 = dict(zip("•､‾∼♁☉¥¢£￭", "‧﹑¯～⊕⊙￥￠￡▓", strict=True))

_UTF8_CHINESE = re.compile(rb"(?:[\xe3-\xe9\xef][\x80-\xbf]{2}){5}")
_LONE_LETTER = re.compile(r"(?<![A-Za-z])[\u0100-\u0390\u03aa-\u03b0\u03ca-\u07ff](?![A-Za-z])")
_ACCENT = re.compile(rb"(?<=[A-Za-z]{2})[\x80-\xff]|[\x80-\xff](?=[a-z]{2})")
_NEIGHBOURS = {"euc_kr": ("[가-힣]", 0.95), "euc_jp": ("[ぁ-ヶ]", 0.4)}  # script, least share

_META = re.compile(
    rb"""<(?:meta\s[^<>]{0,200}?charset|\?xml\s[^<>]{0,200}?encoding)\s*=\s*["']?(?:x-)?([\w-]+)""",
    re.IGNORECASE,
)

_MARGIN = 2  # the oddness by which a reading must beat its rival: one very rare character
_MAX_ODDNESS = 0.8  # for each character, of a reading that can be right
_ENOUGH = 16  # distinct characters, for statistics to mean something


def _mark_undecodable(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    euro = _WINDOWS_EURO.get(error.encoding)
    if euro and error.object.startswith(euro, error.start):
        return "€", error.start + len(euro)
    # In a code page, the byte after a bad one may be a line end.
    return UNDECODABLE, error.end if error.encoding.startswith("utf") else error.start + 1


codecs.register_error("spacy-unseg", _mark_undecodable)


class Decoder:
    """Decodes a text piece by piece, with `UNDECODABLE` for bad bytes."""

    def __init__(self, encoding: str) -> None:
        self._decoder = codecs.getincrementaldecoder(encoding)("spacy-unseg")
        self._is_code_page = encoding in CODE_PAGES
        self._corrections = _WINDOWS_BIG5 if encoding == "big5hkscs" else {}

    def decode(self, data: bytes, final: bool = False) -> str:
        """Decode the next bytes. Unless they are the last, they may end inside a character."""
        if final and self._is_code_page:  # whose codecs drop what follows a last bad byte
            text = self._decoder.decode(data + b"   ", final).removesuffix("   ")
        else:
            text = self._decoder.decode(data, final)
        for wrong, right in self._corrections.items():
            text = text.replace(wrong, right)
        return text


def widen(encoding: str) -> str:
    """Give the codec for a name. What people call GB2312 or Big5 often holds more than that."""
    name = codecs.lookup(encoding).name
    return _SUPERSETS.get(name, name)


@cache
def _characters(encoding: str, first: int, last: int) -> frozenset[str]:
    codes = (code.to_bytes(2, "big") for code in range(first, last + 1))
    return frozenset(char for code in codes for char in code.decode(encoding, "ignore"))


@cache
def _common() -> frozenset[str]:
    """ASCII, punctuation, pinyin, and the first level of ideographs of GB 2312 and of Big5."""
    return (
        frozenset(map(chr, range(128)))
        | _characters("gbk", 0xA1A1, 0xA1BF)
        | _characters("gbk", 0xA3A1, 0xA3FE)
        | _characters("gbk", 0xA8A1, 0xA8BA)
        | _characters("gb2312", 0xB0A1, 0xD7F9)
        | _characters("big5", 0xA440, 0xC67E)
    )


@cache
def _uncommon() -> frozenset[str]:
    """Symbols, and the second level of ideographs of both standards."""
    return (
        _characters("gbk", 0xA1C0, 0xA2FE)
        | _characters("gb2312", 0xD8A1, 0xF7FE)
        | _characters("big5", 0xA140, 0xA2CE)
        | _characters("big5", 0xC940, 0xF9D5)
    )


def _oddness(char: str) -> int:
    if char in _common():
        return 0
    if char == UNDECODABLE:
        return 4
    return 1 if char in _uncommon() or char < "\u0400" or char > "\uffff" else 2


class _Reading(NamedTuple):
    """What a sample looks like in one encoding. Its ASCII is left out of the counts."""

    encoding: str
    text: str
    counts: Counter[str]

    @property
    def oddness(self) -> int:
        return sum(_oddness(char) * count for char, count in self.counts.items())

    @property
    def is_plausible(self) -> bool:
        return self.oddness <= _MAX_ODDNESS * self.counts.total()

    def beats(self, rival: "_Reading") -> bool:
        # Over distinct characters: an odd one proves no more by being repeated.
        lead = sum(map(_oddness, rival.counts)) - sum(map(_oddness, self.counts))
        return lead >= _MARGIN and rival.oddness >= 1.5 * self.oddness


def _read(sample: bytes, encoding: str, final: bool = False) -> _Reading:
    text = Decoder(encoding).decode(sample, final)
    counts = Counter(text)
    return _Reading(encoding, text, Counter({c: n for c, n in counts.items() if c > "\x7f"}))


def marked_encoding(sample: bytes) -> str | None:
    """Give the encoding that a byte-order mark declares."""
    return next((name for mark, name in _MARKS.items() if sample.startswith(mark)), None)


def is_plain_utf8(sample: bytes) -> bool:
    """Tell if `sample` is flawless UTF-8 with Chinese in it, which no other text is by chance."""
    text = Decoder("utf-8").decode(sample)
    return UNDECODABLE not in text and bool(re.search("[一-鿿]{2}", text))


def unmarked_utf16(sample: bytes) -> str | None:
    """Give the byte order in which `sample` is UTF-16 text, if there is one."""
    sample = sample[:4096]
    if b"\0" not in sample and (len(sample) < _ENOUGH or sample.isascii()):
        return None
    reading = min((_read(sample, e) for e in ("utf-16-le", "utf-16-be")), key=lambda r: r.oddness)
    if re.search("[\0-\x08\udfff]", reading.text.rstrip("\0")) or not reading.text.strip("\0"):
        return None
    # Every line end holds a zero byte, which is rare in any other text.
    limit = 1.0 if "\n" in reading.text else 0.2
    return reading.encoding if reading.oddness <= limit * len(reading.text) else None


def _is_utf8(sample: bytes, final: bool) -> bool:
    """Tell if `sample` is UTF-8, perhaps a damaged one, and not only valid by chance."""
    text = Decoder("utf-8").decode(sample, final)
    if UNDECODABLE in text:
        good = sum(char > "\u07ff" and char in _common() for char in text)
        return good >= 2 * text.count(UNDECODABLE) or bool(_UTF8_CHINESE.search(sample))
    if text.isascii():
        return sample.isascii()
    if re.search("[^\0-\u07ff]", text):
        return True
    # 模式 in GBK is also valid UTF-8, for "ģʽ".
    rival = _read(sample, "gb2312")
    return not _LONE_LETTER.search(text) or rival.oddness > rival.counts.total() // 2


def _is_foreign(sample: bytes) -> bool:
    """Tell if `sample` is Western, Korean or Japanese, whose bytes can spell ideographs too."""
    if len(_ACCENT.findall(sample)) >= 0.8 * sum(byte > 0x7F for byte in sample):
        return True
    for encoding, (script, share) in _NEIGHBOURS.items():
        _, text, counts = _read(sample, encoding)
        valid = len(counts) >= _ENOUGH and UNDECODABLE not in counts
        if valid and len(re.findall(script, text)) >= share * counts.total():
            return True
    return False


def _ask_detector(sample: bytes) -> str | None:
    """Give the code page that charset-normalizer prefers, unless it is a tie."""
    from charset_normalizer import from_bytes

    matches = from_bytes(sample, cp_isolation=list(CODE_PAGES), preemptive_behaviour=False)
    scores = [(match.chaos, match.coherence) for match in matches]
    return matches[0].encoding if scores and scores.count(scores[0]) == 1 else None


def detect_encoding(sample: bytes, given: str | None = None, *, final: bool = True) -> str | None:
    """Give the encoding of the text that starts with `sample`, or None if that is in doubt.

    A mark or plain UTF-8 overrules `given`, so that one option serves a run in which only
    some files need it. `final` says that the text ends with the sample.
    """
    if marked := marked_encoding(sample):
        return marked
    if is_plain_utf8(sample):
        return "utf-8"
    if given:
        given = widen(given)
        return (unmarked_utf16(sample) or f"{given}-le") if given in ("utf-16", "utf-32") else given
    if b"\0" in sample and (wide := unmarked_utf16(sample)):
        return wide
    if _is_utf8(sample, final):
        return "utf-8"
    best, rival = sorted((_read(sample, e, final) for e in CODE_PAGES), key=lambda r: r.oddness)
    if not best.is_plausible:
        return unmarked_utf16(sample)
    if _is_foreign(sample):
        return None
    if best.beats(rival):
        return best.encoding
    if len(best.counts) < 3 or (not final and len(best.counts) < _ENOUGH):
        return None
    choice = _ask_detector(sample)
    return choice if choice == best.encoding or best.oddness == rival.oddness else None


def declared_encoding(head: bytes) -> str | None:
    """Give the encoding that a page names. One that is readable as ASCII is no UTF-16."""
    if head.lstrip().startswith(b"<") and (found := _META.search(head)):
        with suppress(LookupError, ValueError):
            name = widen(found[1].decode())
            if b"<meta".decode(name, "replace") == "<meta":
                return "cp1252" if name in ("iso8859-1", "ascii") else name
    return None


def choose_encoding(
    sample: bytes, given: str | None, declared: str | None, final: bool
) -> str | None:
    """As `detect_encoding`, but what a page declares holds, unless it is plainly wrong."""
    detected = detect_encoding(sample, given, final=final)
    if given or not declared or detected in ("utf-8", marked_encoding(sample) or ""):
        return detected
    reading = _read(sample, declared, final)
    if detected is None:
        return None if UNDECODABLE in reading.counts else declared
    is_wrong = UNDECODABLE in reading.counts or _read(sample, detected, final).beats(reading)
    return detected if is_wrong else declared


def describe_doubt(sample: bytes) -> str:
    """Say why `detect_encoding` could not tell, with the readings to choose from."""
    readings = [_read(sample, encoding, True) for encoding in ("utf-8", *CODE_PAGES)]
    choices = [
        f"{found.group()!r} in {encoding}"
        for encoding, text, counts in readings
        if UNDECODABLE not in counts and (found := re.search("[^\0-\x7f].{0,11}", text))
    ]
    if not choices:
        return "it is not valid UTF-8, UTF-16, GB18030 or Big5"
    return "it reads as " + " and as ".join(choices)


def other_encoding(line: str, encoding: str) -> str | None:
    """Give the encoding that a line is really in, if it is clearly not the code page that it
    was read in. Files that were joined end to end have such lines."""
    chars = set(line)
    odd = len(chars - _common())
    if odd < 3 or 5 * odd < sum(char > "\x7f" for char in chars):
        return None
    raw = line.encode(encoding, "ignore")
    if _UTF8_CHINESE.search(raw) or UNDECODABLE not in _read(raw, "utf-8", True).counts:
        return "utf-8"
    own = _read(raw, encoding)
    other = _read(raw, next(name for name in CODE_PAGES if name != encoding))
    return other.encoding if 4 * other.oddness + 4 <= own.oddness else None
