"""The names that keys and columns go by, the likeliest first."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import islice

from ..raw.lines import excerpt, trim

Names = tuple[str, ...]


def _names(names: str) -> Names:
    return tuple(names.split())


TEXT = _names(
    "text 文本 正文 content 内容 內容 文本内容 文本內容 body sentence 句子 文字 "
    "review comment 评论 評論 评论内容 評論內容 document abstract 摘要"
)
DOMAIN = _names("domain 领域 領域 category 类别 類別 分类 分類 学科 學科")
WORD = _names("word term token entry words 词 詞 词语 詞語 词条 詞條 词汇 詞彙 单词 單詞 术语 術語")
COUNT = _names("count freq frequency 词频 詞頻 频次 頻次 频数 頻數 频率 頻率 次数 次數")
TAG = _names("tag pos 词性 詞性")
OTHERS = _names("id label title 编号 編號 序号 序號 标签 標籤 标题 標題 日期 时间 時間")


def chosen(field: str | None, usual: Names) -> Names:
    """Give the names to look for: the user's, or else the usual ones."""
    return usual if field is None else (str(field),)


@lru_cache(maxsize=256)
def _find(keys: Names, names: Names) -> int | None:
    folded = [trim(key).casefold() for key in keys]
    for name in names:
        if name in keys:
            return keys.index(name)
        if (wanted := trim(name).casefold()) in folded:
            return folded.index(wanted)
    return None


def find(keys: Sequence[str], names: Names) -> int | None:
    """Give the index of the key that has the first of `names`, in any case."""
    return _find(tuple(key[:200] for key in keys), names)


def listed(keys: Iterable[str]) -> str:
    """Quote some keys for a message."""
    return ", ".join(map(excerpt, islice(keys, 12))) or "none"
