"""Code points, their classes, and the folding of full width to half width."""

import unicodedata
from codecs import utf_32_le_decode, utf_32_le_encode
from functools import cache

import numpy as np

from ...errors import InputError, NotTextError
from ...kernels.jit import inline

OTHER, SPACE, HAN, DIGIT, LETTER, MARK, PICTURE, FLAG, SCRIPT = range(9)
CODE_POINTS = 0x110000

_BY_CATEGORY = {"Nd": DIGIT, "Nl": LETTER, "Mn": MARK, "Mc": MARK, "Me": MARK} | dict.fromkeys(
    ("Lu", "Ll", "Lt", "Lm", "Lo"), LETTER
)
# Outside these spans lie ideographs, hangul, private use and long-dead scripts.
_LOOKED_UP = ((0, 0x33FF), (0xA000, 0xABFF), (0xFB00, 0xFFFF), (0x1D400, 0x1D7FF))
# Whole blocks, so that characters newer than this Python's Unicode tables count too.
_BLOCKS = (
    (HAN, 0x2E80, 0x2FDF),  # radicals, which text from PDFs has in place of ideographs
    (HAN, 0x3005, 0x3007),  # 々 〆 〇
    (HAN, 0x3021, 0x3029),  # Suzhou numerals
    (HAN, 0x3400, 0x4DBF),
    (HAN, 0x4E00, 0x9FFF),
    (HAN, 0xF900, 0xFAFF),
    (HAN, 0x20000, 0x3FFFF),
    (LETTER, 0xAC00, 0xD7A3),  # hangul
    (SCRIPT, 0x00B2, 0x00B3),  # superscripts and subscripts
    (SCRIPT, 0x00B9, 0x00B9),
    (SCRIPT, 0x2070, 0x207B),
    (SCRIPT, 0x2080, 0x208B),
    (PICTURE, 0x231A, 0x231B),
    (PICTURE, 0x23E9, 0x23FA),
    (PICTURE, 0x2600, 0x2604),
    (PICTURE, 0x2607, 0x2767),  # all but ★ and ☆, which serve as bullets
    (PICTURE, 0x2795, 0x27BF),
    (PICTURE, 0x2B50, 0x2B55),
    (PICTURE, 0x1F000, 0x1FAFF),
    (FLAG, 0x1F1E6, 0x1F1FF),
    (MARK, 0x00AD, 0x00AD),  # soft hyphen
    (MARK, 0x200C, 0x200D),  # joiners
    (MARK, 0x1F3FB, 0x1F3FF),  # skin tones
    (MARK, 0xE0020, 0xE01EF),  # tags and variation selectors
)


@cache
def character_classes() -> np.ndarray:
    """The class of every code point, as uint8."""
    classes = np.zeros(CODE_POINTS, np.uint8)
    for first, last in _LOOKED_UP:
        classes[first : last + 1] = [
            SPACE if character.isspace() else _BY_CATEGORY.get(unicodedata.category(character), 0)
            for character in map(chr, range(first, last + 1))
        ]
    for kind, first, last in _BLOCKS:
        classes[first : last + 1] = kind
    return classes


def code_points(text: str) -> np.ndarray:
    """The text as a read-only int32 array."""
    return np.frombuffer(utf_32(text), np.int32)


def utf_32(text: str) -> bytes:
    try:
        return utf_32_le_encode(text)[0]
    except TypeError:
        raise _not_text(text) from None
    except UnicodeEncodeError as error:
        raise InputError(
            f"The text has a lone surrogate (U+{ord(text[error.start]):04X}) at character "
            f"{error.start}, which spaCy can't hold. It was probably decoded with the wrong "
            "encoding or cut in the middle of a character."
        ) from None


def checked_text(text: str) -> str:
    if not isinstance(text, str):
        raise _not_text(text)
    return text


def _not_text(value: object) -> NotTextError:
    missing = value is None or type(value).__name__ in ("float", "NAType")
    advice = ' Fill in missing values first, as with pandas\'s fillna("").' * missing
    return NotTextError(f"The text must be a string, not {value!r:.40}.{advice}")


def to_text(codes: np.ndarray) -> str:
    return utf_32_le_decode(np.ascontiguousarray(codes, np.int32))[0]  # type: ignore[arg-type]


@inline
def fold(code: int) -> int:
    """The ASCII form of a full-width letter, digit or sign; any other code as it is."""
    return code - 0xFEE0 if 0xFF01 <= code <= 0xFF5E else code
