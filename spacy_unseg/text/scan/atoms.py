"""Where an indivisible run of characters ends: a number, Latin word, address or emoji.

Each function takes the code points, their classes and a start, and returns the end.
None looks more than a bounded way past what it consumes, so scanning is linear.
"""

import numpy as np

from ...kernels.jit import inline, loop
from .characters import DIGIT, FLAG, LETTER, MARK, OTHER, PICTURE, SCRIPT, fold


def _codes(characters: str) -> tuple[int, ...]:
    return tuple(map(ord, characters))


DOT, COMMA, COLON, SLASH, HYPHEN, PLUS, HASH, AT, OPEN, CLOSE, W = _codes(".,:/-+#@()w")
_AMPERSAND, _SEMICOLON, _N, _E, _T = _codes("&;net")
_JOINER = 0x200D
_BETWEEN_DIGITS = _codes(".:/·∶")
_BETWEEN_LETTERS = _codes("'’&")
_AFTER_DIGITS = _codes("%‰‱")
_UNDERSCORE = ord("_")
_IN_MAILBOX = _codes("._%+-")
_NOT_IN_URL = _codes('"<>`{}|\\^[]')
_NOT_ENDING_URL = _codes(".,;:!?'(*")
_REPEATING = _codes("—…─―⋯.-")
_MAILBOX_LENGTH, _DOMAIN_LENGTH, _SCHEME_LENGTH, _ENTITY_LENGTH = 64, 255, 10, 10


@inline
def _at(codes: np.ndarray, i: int) -> int:
    return fold(codes[i]) if 0 <= i < len(codes) else 0


@inline
def _class_at(codes: np.ndarray, classes: np.ndarray, i: int) -> int:
    return classes[codes[i]] if 0 <= i < len(codes) else OTHER


@inline
def _is_lower(code: int) -> bool:
    return 0x61 <= code <= 0x7A


@inline
def _is_ascii_alphanumeric(code: int) -> bool:
    return _is_lower(code | 0x20) or 0x30 <= code <= 0x39


@inline
def _one_of(code: int, choices: tuple[int, ...]) -> bool:
    found = False
    for choice in choices:
        found |= code == choice
    return found


@loop
def _digits(codes: np.ndarray, classes: np.ndarray, start: int) -> int:
    """How many digits there are at `start`, counting no further than five."""
    n = 0
    while n < 5 and _class_at(codes, classes, start + n) == DIGIT:
        n += 1
    return n


@inline
def marks_end(codes: np.ndarray, classes: np.ndarray, i: int) -> int:
    """Past the accents, selectors and skin tones at `i`."""
    while i < len(codes) and classes[codes[i]] == MARK:
        i += 1
    return i


@loop
def sign_end(codes: np.ndarray, classes: np.ndarray, start: int) -> int:
    """A punctuation mark, a dash or ellipsis of several, an entity, a flag or an emoji."""
    i = max(start + 1, entity_end(codes, start))
    if _one_of(codes[start], _REPEATING):
        while i < len(codes) and codes[i] == codes[start]:
            i += 1
    elif classes[codes[start]] == FLAG and _class_at(codes, classes, i) == FLAG:
        i += 1
    i = marks_end(codes, classes, i)
    while codes[i - 1] == _JOINER and i < len(codes):
        if classes[codes[i]] != PICTURE and not 0x2190 <= codes[i] <= 0x2BFF:
            break
        i = marks_end(codes, classes, i + 1)
    return i


@loop
def word_end(codes: np.ndarray, classes: np.ndarray, start: int) -> tuple[int, bool]:
    """A run of letters and digits with its connectors, and whether it has a letter."""
    i = part = start  # `part` starts after the last connector
    lettered = False
    while True:
        kind = _class_at(codes, classes, i)
        if kind == LETTER or kind == DIGIT or kind == MARK or kind == SCRIPT:
            lettered |= kind == LETTER
        elif _connects(codes, classes, start, part, i, lettered):
            part = i + 1
        else:
            return _suffix_end(codes, classes, start, i), lettered
        i += 1


@loop
def _connects(
    codes: np.ndarray, classes: np.ndarray, start: int, part: int, i: int, lettered: bool
) -> bool:
    """Whether the sign at `i` holds the run before it to what follows."""
    after = _class_at(codes, classes, i + 1)
    if after != LETTER and after != DIGIT:
        return False
    sign = _at(codes, i)
    if sign == _UNDERSCORE or (sign == HYPHEN and (lettered or after == LETTER)):
        return True
    if classes[codes[i - 1]] == DIGIT:
        if after != DIGIT:
            return False
        following = _digits(codes, classes, i + 1)
        if codes[i] == COMMA:  # a full-width comma between numbers ends a clause
            return i - part <= 3 and following == 3
        if sign == HYPHEN:  # 2024-03-01 is a date, but 3-5 a range
            if part > start:
                return part == start + 5 and _at(codes, start + 4) == HYPHEN and following <= 2
            day = i + 2 + following
            dated = _at(codes, day - 1) == HYPHEN and 1 <= _digits(codes, classes, day) <= 2
            return i == start + 4 and following <= 2 and dated
        return _one_of(sign, _BETWEEN_DIGITS)
    if sign == DOT:  # Node.js and U.S.A, but not the end of a sentence
        initials = i == part + 1 and _class_at(codes, classes, i + 2) != LETTER
        suffix = _is_lower(_at(codes, i + 1)) or _is_abbreviation(codes, classes, i + 1)
        return after == LETTER and (initials or suffix)
    return after == LETTER and _one_of(sign, _BETWEEN_LETTERS) and entity_end(codes, i) == i


@loop
def _is_abbreviation(codes: np.ndarray, classes: np.ndarray, start: int) -> bool:
    """Whether two to four capitals end the word here, as in ASP.NET."""
    i = start
    while i < start + 4 and 0x41 <= _at(codes, i) <= 0x5A:
        i += 1
    return i > start + 1 and _class_at(codes, classes, i) != LETTER


@loop
def is_dot_net(codes: np.ndarray, classes: np.ndarray, i: int) -> bool:
    """Whether .NET begins here. Any other dot before a word may as well end a sentence."""
    if _at(codes, i) != DOT or _class_at(codes, classes, i + 4) == LETTER:
        return False
    n, e, t = _at(codes, i + 1) | 0x20, _at(codes, i + 2) | 0x20, _at(codes, i + 3) | 0x20
    return n == _N and e == _E and t == _T


@loop
def entity_end(codes: np.ndarray, start: int) -> int:
    """An HTML entity, such as &nbsp; or &#39;, or `start` if there is none."""
    if codes[start] != _AMPERSAND:
        return start
    first = i = start + 1 + (_at(codes, start + 1) == HASH)
    while i - first < _ENTITY_LENGTH and _is_ascii_alphanumeric(_at(codes, i)):
        i += 1
    named = first > start + 1 or (i - first > 1 and _is_lower(_at(codes, first + 1)))
    return i + 1 if i > first and named and i < len(codes) and codes[i] == _SEMICOLON else start


@loop
def _suffix_end(codes: np.ndarray, classes: np.ndarray, start: int, i: int) -> int:
    """Past the sign that belongs to 62.5%, C++, C++17 or C#."""
    sign = _at(codes, i)
    if classes[codes[i - 1]] == DIGIT:
        return i + 1 if _one_of(sign, _AFTER_DIGITS) else i
    if sign == PLUS and _at(codes, i + 1) == PLUS:
        i += 2
        while _class_at(codes, classes, i) == DIGIT:
            i += 1
    elif sign == HASH and i == start + 1:
        i += 1
    return i


@loop
def url_end(codes: np.ndarray, start: int) -> int:
    """A URL with a scheme or `www.`, or `start` if there is none."""
    i = start
    while i - start < _SCHEME_LENGTH and _is_lower(_at(codes, i) | 0x20):
        i += 1
    www = i == start + 3 and _at(codes, i) == DOT
    for j in range(start, i):
        www &= _at(codes, j) | 0x20 == W
    if www:
        i += 1
    elif i > start and (_at(codes, i), _at(codes, i + 1), _at(codes, i + 2)) == (
        COLON,
        SLASH,
        SLASH,
    ):
        i += 3
    else:
        return start
    # Full-width signs belong to the sentence, unless the URL itself is full-width.
    wide = codes[start] > 0x7F
    end, depth = start, 0
    while i < len(codes):
        code = fold(codes[i]) if wide else codes[i]
        depth += (code == OPEN) - (code == CLOSE)
        if not 0x20 < code < 0x7F or depth < 0 or _one_of(code, _NOT_IN_URL):
            break
        if wide and code == COMMA:
            break
        i += 1
        if not _one_of(code, _NOT_ENDING_URL):
            end = i
    return end


@loop
def email_end(codes: np.ndarray, start: int) -> int:
    """An e-mail address, or `start` if there is none."""
    at = start
    while at - start < _MAILBOX_LENGTH and (
        _is_ascii_alphanumeric(_at(codes, at)) or _one_of(_at(codes, at), _IN_MAILBOX)
    ):
        at += 1
    if _at(codes, at) != AT:
        return start
    end, dotted = start, False
    for i in range(at + 1, at + 1 + _DOMAIN_LENGTH):
        code = _at(codes, i)
        if _is_ascii_alphanumeric(code):
            if dotted:
                end = i + 1
        elif code == DOT and _is_ascii_alphanumeric(_at(codes, i - 1)):
            dotted = True
        elif code != HYPHEN:
            break
    return end
