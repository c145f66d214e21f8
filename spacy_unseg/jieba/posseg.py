"""`jieba.posseg`: words with their tags."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from . import tokenizer as cutting
from .tokenizer import Text, Tokenizer


@dataclass(order=True, unsafe_hash=True)
class pair:
    word: str
    flag: str

    def __iter__(self) -> Iterator[str]:
        return iter((self.word, self.flag))

    def __repr__(self) -> str:
        return f"pair({self.word!r}, {self.flag!r})"

    def __str__(self) -> str:
        return f"{self.word}/{self.flag}"

    def encode(self, arg: str) -> bytes:
        return str(self).encode(arg)


class POSTokenizer:
    """It also has the methods of its `tokenizer`, such as `add_word`."""

    def __init__(self, tokenizer: Tokenizer | None = None) -> None:
        self.tokenizer = tokenizer or Tokenizer()

    def __getattr__(self, name: str) -> Any:
        return getattr(super().__getattribute__("tokenizer"), name)

    def cut(self, sentence: Text, HMM: bool = True, use_paddle: bool = False) -> Iterator[pair]:
        yield from self.lcut(sentence)

    def lcut(self, sentence: Text, HMM: bool = True, use_paddle: bool = False) -> list[pair]:
        """A tag that the user gave a word always holds."""
        words, tagger = self.tokenizer.lcut(sentence), self.tokenizer.model.tagger
        dictionary = self.tokenizer.words.dictionary
        given = dictionary.tags_of(words) if dictionary.has_tags else None
        tags = [tagger.tags[i] for i in tagger.tag_words(words, given).tolist()]
        if given:
            tags = [own or tag for own, tag in zip(given, tags, strict=True)]
        return list(map(pair, words, tags))


dt = POSTokenizer(cutting.dt)
cut, lcut, initialize = dt.cut, dt.lcut, cutting.dt.initialize
