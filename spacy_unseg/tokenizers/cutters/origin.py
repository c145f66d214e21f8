"""Where a tokenizer's model came from."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass, replace
from typing import Any

from ...storage import Archive


@dataclass(frozen=True)
class Origin:
    """What a model, or any of its bases, has learned from. Each default stands for "nothing"."""

    corpus: bool = False  # the user's text, whose words are in the lexicon
    segmented: bool = False  # segmented text, the user's or the package's
    own_text: bool = False  # the package's own text
    news: bool = False  # the People's Daily
    word_lists: bool = False  # the three open word lists
    jieba_list: bool = False  # jieba's list alone, which was "general" in release 0.2.0
    encoder: bool = False  # it uses the pretrained encoder, or was taught by it
    teachers: str = ""  # other pipelines that taught it, a line each: a name, a tab and a licence

    def __or__(self, later: "Origin") -> "Origin":
        """The origin of a model that was trained further."""
        pairs = zip(astuple(self), astuple(later), strict=True)
        lines = dict.fromkeys([*self.teachers.splitlines(), *later.teachers.splitlines()])
        return replace(Origin(*(new or old for old, new in pairs)), teachers="\n".join(lines))

    @classmethod
    def load(cls, saved: Archive) -> "Origin":
        if saved.version < 4:
            return cls.of_summary(saved.value("summary", dict))
        return saved.settings("origin", cls)

    @classmethod
    def of_summary(cls, summary: Mapping[str, Any]) -> "Origin":
        """Formats 1 to 3 have only a summary. In format 2, the base "general" was the news."""
        base, own_text = summary.get("base"), "own_text" in summary
        word_lists = "word_lists" in summary
        return cls(
            corpus=bool(summary.get("characters")),
            segmented="segmented" in summary,
            own_text=own_text,
            news=base == "news" or (base == "general" and not own_text),
            word_lists=word_lists,
            jieba_list=not word_lists and "general" in (base, summary.get("lexicon")),
        )
