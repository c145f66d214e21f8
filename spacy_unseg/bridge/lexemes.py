"""`like_num` and `is_stop` for the words that our tokenizer makes, in either script."""

import re
from collections.abc import Callable
from functools import cache, partial

from spacy.attrs import IS_STOP, LIKE_NUM
from spacy.lang.zh import lex_attrs
from spacy.vocab import Vocab

Getter = Callable[[str], bool]

_DIGIT = "[零〇○一二三四五六七八九壹贰叁肆伍陆柒捌玖]"
_SCALE = "[十百千万亿拾佰仟]"
_FIGURE = r"\d+(?:[,，]\d{3})*(?:[.．]\d+)?"
_FACTOR = rf"(?:{_FIGURE}|一两|两三?|零?{_DIGIT}{{1,2}}|几)"
_NUMBER = rf"""(?:
      (?:{_FACTOR}[多余]?{_SCALE}+ | [十拾廿卅]{_SCALE}* | [百千][万亿] | 万亿)  # 30万, 十, 百万
      (?:{_FACTOR}?[多余]?{_SCALE}(?!{_SCALE}) | {_FACTOR}{_SCALE}{{2,3}})* {_FACTOR}? [多余]?
    | {_FIGURE} | 一两 | 两三? | {_DIGIT}+
    ) (?:点{_DIGIT}+{_SCALE}*)?"""
_NUMERIC = re.compile(
    rf"[-+±负第]? (?:(?:{_NUMBER}|{_SCALE})分之)? {_NUMBER} [%％‰]? | 百分之百", re.VERBOSE
)
_IDIOMS = frozenset(["一一", "七七八八", "一五一十", "三三五五", "九九八十一"])
_SPACYS_NUMERALS = "卌皕兆"  # those that the pattern lacks
_LONGEST_NUMBER = 40  # characters


def extend_vocab(vocab: Vocab) -> None:
    """Widen the two flags of this vocab alone. A flag that the user has set or cleared stays."""
    getters = vocab.lex_attr_getters  # type: ignore[attr-defined]
    for flag, wider in ((LIKE_NUM, like_num), (IS_STOP, is_stop)):
        if flag in getters and getattr(getters[flag], "func", None) is not wider:
            earlier = getters[flag]
            getters[flag] = partial(wider, earlier)
            for lexeme in vocab:
                if getters[flag](lexeme.text) and not earlier(lexeme.text):
                    lexeme.set_flag(flag, True)


def like_num(spacys: Getter, text: str) -> bool:
    if _find_other_ideograph()(text):  # as most words have
        return spacys is not lex_attrs.like_num and spacys(text)
    simplified = text[: _LONGEST_NUMBER + 1].translate(_simplified())
    is_number = len(text) <= _LONGEST_NUMBER and _NUMERIC.fullmatch(simplified)
    return bool(is_number and simplified not in _IDIOMS) or spacys(text)


def is_stop(spacys: Getter, text: str) -> bool:
    return spacys(text) or (
        not _traditional().isdisjoint(text) and spacys(text.translate(_simplified()))
    )


@cache
def _find_other_ideograph() -> Callable[[str], object]:
    """A search for an ideograph that is in no number, neither of ours nor of spaCy's."""
    used = set(_NUMERIC.pattern + _SPACYS_NUMERALS)
    used.update([chr(old) for old, new in _simplified().items() if chr(new) in used])
    return re.compile(f"[\u4e00-\u9fff](?<![{re.escape(''.join(used))}])").search


@cache
def _traditional() -> frozenset[str]:
    return frozenset(map(chr, _simplified()))


@cache
def _simplified() -> dict[int, int]:
    from ..text.scan.folding import default_folding

    return dict(default_folding().scripts.tolist()) | str.maketrans("么麼麽", "么么么")
