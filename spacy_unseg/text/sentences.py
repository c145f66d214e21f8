"""Where the sentences of Chinese text begin. docs/components.md has the rules in words."""

from functools import cache

import numpy as np

from ..kernels.jit import inline, loop
from .scan.characters import (
    DIGIT,
    FLAG,
    HAN,
    LETTER,
    MARK,
    PICTURE,
    SCRIPT,
    SPACE,
    character_classes,
    code_points,
)

# The kinds of characters, beside their classes. From LINE on, each may begin a rule.
COMMA, SIGN, CLOSING, LINE, STOP, DOT, ELLIPSIS, TITLE, BRACKET, QUOTE, STRAIGHT = range(16, 27)
_KINDS = {
    COMMA: "，,、；;：:",
    SIGN: "%％‰℃°",
    CLOSING: "”’」』）)】〕］]》〉",
    LINE: "\n\r\u2028\u2029",
    STOP: "。｡！？!?",
    DOT: ".．",
    ELLIPSIS: "…",
    TITLE: "《〈",
    BRACKET: "（(",
    QUOTE: "“‘「『",
    STRAIGHT: '"＂',
}
_OPENERS, _CLOSERS = code_points('《〈（(“‘「『"＂'), code_points('》〉）)”’」』"＂')
_FULL_STOPS = code_points("。｡")
_ROUND = code_points("）)")
_SQUARE, _SQUARE_END = code_points("[［"), code_points("]］")
_IN_CITATION = code_points(",，-–~ ")
_SAYING = code_points("说說道问問曰")  # a quote after one of these is speech, even without a colon
_AFTER_QUOTE = code_points("的地等之")  # “快跑！”的喊声
_NUMERALS = code_points("一二三四五六七八九十ⅠⅡⅢⅣⅤⅥⅦⅧⅨⅩ")
_ABBREVIATIONS = code_points("Mr Mrs Ms Dr Prof St No vs Fig Inc Ltd al ")
_URL_HEADS = code_points("http https www ")
_EXTENSIONS = code_points("NET PDF DOC DOCX TXT JPG PNG EXE ")
_FULL_STOP, _BLANK, _COLON, _SLASH, _EQUALS, _BANG, _LOWER_A, _LOWER_Z = map(ord, "。 :/=!az")

_LONGEST_ASIDE = 60  # characters of a title, or of brackets or a quote inside a sentence
_LONGER_THAN_A_NAME = 8
_SHORTEST_DOTTED = 4  # characters of a sentence that ends with a dot and no space


@cache
def character_kinds() -> np.ndarray:
    """uint8: the class of every code point, or its kind above."""
    kinds = character_classes().copy()
    for kind, characters in _KINDS.items():
        kinds[code_points(characters)] = kind
    return kinds


@loop
def find_starts(codes: np.ndarray, kinds: np.ndarray, starts: np.ndarray) -> int:
    """Write the offsets at which, or after whose whitespace, a later sentence begins.

    `starts` is as long as `codes`. The result is the number of offsets.
    """
    n = i = first = 0  # `first` is the start of the sentence
    line_end, dotted = 0, -1  # from `_dot_style`
    in_quote = False  # a straight quote looks the same at both ends
    while i < len(codes):
        kind = kinds[codes[i]]
        if kind < LINE and codes[i] != _COLON:
            first += first == i and kind == SPACE
            i += 1
            continue
        end, ends = i + 1, kind == LINE
        if kind == DOT and i >= line_end:
            line_end, dotted = _dot_style(codes, kinds, i)
        if kind == LINE:
            in_quote = False
        elif (kind == DOT or codes[i] == _COLON) and _follows(codes, kinds, i, _URL_HEADS):
            end = _url_end(codes, kinds, i)
        elif kind == STRAIGHT and in_quote:
            in_quote = False
        elif kind >= TITLE:
            end = _aside_end(codes, kinds, first, i)
            in_quote ^= kind == STRAIGHT
        elif kind != COMMA and _is_stop(codes, kinds, first, i, line_end, dotted):
            end, in_quote, ends = _sentence_end(codes, kinds, i, in_quote)
        if ends:
            starts[n] = first = end
            n += 1
        i = end
    return n


@loop
def _aside_end(codes: np.ndarray, kinds: np.ndarray, first: int, i: int) -> int:
    """Where to read on after the opening mark at `i`. Nothing that is passed over ends a sentence.

    That is a title, and brackets or a quote inside a sentence, as in 喊了一声“救命！”就跑了.
    """
    kind, close = kinds[codes[i]], i + 1
    is_speech = kind != BRACKET and (
        _kind(codes, kinds, i - 1) not in (HAN, LETTER, DIGIT) or _is(codes, i - 1, _SAYING)
    )
    if kind != TITLE and (i == first or is_speech):
        return i + 1
    closer = _CLOSERS[_place(codes, i, _OPENERS)]
    while close < len(codes) and codes[close] != closer:
        if kind == BRACKET and _is(codes, close, _ROUND):  # of the other width
            break
        if close - i > _LONGEST_ASIDE or kinds[codes[close]] == LINE:
            return i + 1
        close += 1
    if close == len(codes):
        return i + 1
    after = _kind(codes, kinds, close + 1)
    if kind != TITLE and (_is(codes, close - 1, _FULL_STOPS) or after in (SPACE, QUOTE)):
        return close - 1 if kind == BRACKET and close > i + 1 else i + 1
    return close


@loop
def _is_stop(
    codes: np.ndarray, kinds: np.ndarray, first: int, i: int, line_end: int, dotted: int
) -> bool:
    kind, after = kinds[codes[i]], i + 1
    if kind == STOP:  # but not != or Markdown's ![
        return not (
            codes[i] == _BANG
            and after < len(codes)
            and (codes[after] == _EQUALS or (_is(codes, after, _SQUARE) and i == first))
        )
    if kind == DOT:
        return _dot_ends(codes, kinds, first, i, line_end, dotted)
    while _kind(codes, kinds, after) == CLOSING:  # an ellipsis, before whitespace or a quote
        after += 1
    follows = _kind(codes, kinds, after)
    return follows == QUOTE or (follows == SPACE and after == i + 1)


@loop
def _sentence_end(
    codes: np.ndarray, kinds: np.ndarray, i: int, in_quote: bool
) -> tuple[int, bool, bool]:
    """The end of the stop at `i` with all that belongs to it, and whether the sentence ends there.

    Between them stands whether a straight quote is still open.
    """
    i += 1
    while _kind(codes, kinds, i) in (STOP, ELLIPSIS):
        i += 1
    stops_end = i
    while _kind(codes, kinds, i) == CLOSING or (in_quote and _kind(codes, kinds, i) == STRAIGHT):
        in_quote &= kinds[codes[i]] != STRAIGHT
        i += 1
    if i > stops_end and _is(codes, i, _AFTER_QUOTE):
        return i, in_quote, False
    attached = -1
    while attached < i:
        attached, i = i, _attachment_end(codes, kinds, i)
    after = _after_spaces(codes, kinds, i)
    goes_on = _kind(codes, kinds, after) == COMMA or _is(codes, after, _ROUND)
    return i, in_quote, not (goes_on or _is(codes, after, _FULL_STOPS))


@inline
def _attachment_end(codes: np.ndarray, kinds: np.ndarray, i: int) -> int:
    """Pass over a citation such as [2,3], or one character of an emoji or a superscript."""
    if _kind(codes, kinds, i) in (PICTURE, FLAG, MARK, SCRIPT):
        return i + 1
    end = i + 1
    if _is(codes, i, _SQUARE) and _kind(codes, kinds, end) == DIGIT:
        while _kind(codes, kinds, end) == DIGIT or _is(codes, end, _IN_CITATION):
            end += 1
        if _is(codes, end, _SQUARE_END):
            return end + 1
    return i


@loop
def _dot_style(codes: np.ndarray, kinds: np.ndarray, i: int) -> tuple[int, int]:
    """The end of the line at `i`, and whether its sentences end with dots: 1, 0 for maybe, -1."""
    while _kind(codes, kinds, i - 1) != LINE:
        i -= 1
    stops = dots = last = 0
    while _kind(codes, kinds, i) != LINE:
        kind = kinds[codes[i]]
        stops += codes[i] == _FULL_STOP
        dots += kind == DOT and _kind(codes, kinds, i - 1) == HAN
        last = last if kind in (SPACE, CLOSING, STRAIGHT) else i
        i += 1
    if dots > 2 * stops + 2 or (stops == 0 and kinds[codes[last]] == DOT):
        return i, 1
    return i, -1 if stops else 0


@loop
def _dot_ends(
    codes: np.ndarray, kinds: np.ndarray, first: int, i: int, line_end: int, dotted: int
) -> bool:
    """Whether a dot ends a sentence. Others are in numbers, names, list marks and file names."""
    following = _after_spaces(codes, kinds, i + 1)
    before, after = _kind(codes, kinds, i - 1), _kind(codes, kinds, following)
    if before == DOT or after == DOT or _is_list_mark(codes, kinds, first, i):
        return False
    spaced = following > i + 1
    if spaced and before == HAN:
        return True
    if after == LINE or _LOWER_A <= codes[following] <= _LOWER_Z:
        return False
    if _follows(codes, kinds, i, _ABBREVIATIONS):
        return False
    second_last = _kind(codes, kinds, i - 2)
    if before == LETTER and spaced and second_last in (LETTER, HAN):
        return after != DIGIT
    if dotted < 0 or i - first < _SHORTEST_DOTTED:
        return False
    if dotted == 0:
        return before == after == HAN and min(i - first, line_end - i) > _LONGER_THAN_A_NAME
    if before == LETTER or before == DIGIT:
        is_initial = before == LETTER and second_last in (DOT, HAN, COMMA)
        return after == HAN and not is_initial
    while _kind(codes, kinds, following) == LETTER:
        following += 1
    return before in (HAN, SIGN, CLOSING, STRAIGHT, ELLIPSIS, SCRIPT) and not _follows(
        codes, kinds, following, _EXTENSIONS
    )


@inline
def _is_list_mark(codes: np.ndarray, kinds: np.ndarray, first: int, dot: int) -> bool:
    """Whether the dot is that of 12. or 三. or (1). at the start of a clause."""
    i = end = dot - _is(codes, dot - 1, _ROUND)
    while i > max(first, end - 2) and (
        kinds[codes[i - 1]] == DIGIT or _is(codes, i - 1, _NUMERALS)
    ):
        i -= 1
    if i == end:
        return False
    i -= end < dot and _kind(codes, kinds, i - 1) == BRACKET
    return i <= first or _kind(codes, kinds, i - 1) in (COMMA, SPACE)


@inline
def _url_end(codes: np.ndarray, kinds: np.ndarray, i: int) -> int:
    """A URL runs on in ASCII, and ends with a letter, a digit, / or =."""
    end = i = i + 1
    while i < len(codes) and _BLANK < codes[i] < 0x7F:
        i += 1
        if kinds[codes[i - 1]] in (LETTER, DIGIT) or codes[i - 1] in (_SLASH, _EQUALS):
            end = i
    return end


@loop
def _follows(codes: np.ndarray, kinds: np.ndarray, i: int, words: np.ndarray) -> bool:
    """Whether the letters before `i` are one of the `words`, each of which ends with a blank."""
    for end in range(len(words)):
        if words[end] == _BLANK:
            back = 1
            while back <= min(i, end) and _BLANK != words[end - back] == codes[i - back]:
                back += 1
            is_whole = back > end or words[end - back] == _BLANK
            if is_whole and _kind(codes, kinds, i - back) != LETTER:
                return True
    return False


@inline
def _after_spaces(codes: np.ndarray, kinds: np.ndarray, i: int) -> int:
    while _kind(codes, kinds, i) == SPACE:
        i += 1
    return i


@inline
def _kind(codes: np.ndarray, kinds: np.ndarray, i: int) -> int:
    """Before and after the text there is a line end."""
    return np.int64(kinds[codes[i]]) if 0 <= i < len(codes) else LINE  # type: ignore[return-value]


@inline
def _is(codes: np.ndarray, i: int, characters: np.ndarray) -> bool:
    return 0 <= i < len(codes) and _place(codes, i, characters) >= 0


@inline
def _place(codes: np.ndarray, i: int, characters: np.ndarray) -> int:
    for place in range(len(characters)):
        if characters[place] == codes[i]:
            return place
    return -1
