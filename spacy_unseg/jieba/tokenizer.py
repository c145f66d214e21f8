"""`jieba.Tokenizer`: jieba's calls, as calls of a WordTokenizer."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from io import BufferedIOBase, RawIOBase
from itertools import chain, pairwise
from pathlib import Path
from threading import RLock
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import InputError, NotTextError
from .model import Model, chosen

if TYPE_CHECKING:
    from ..components.words import WordTokenizer

Text = str | bytes
PathLike = str | os.PathLike[str]
Token = tuple[str, int, int]  # a word, its start and its end

_SPACE = re.compile(r"\r\n|\s")  # each is a word of its own
_TOTAL = 60_000_000  # a frequency is per this many words, about as in jieba's dictionary


class _Word(NamedTuple):
    freq: int | None
    tag: str | None


class Tokenizer:
    """It has its own words. `dictionary` is as for `set_dictionary`."""

    def __init__(self, dictionary: PathLike | None = None) -> None:
        self.dictionary = None if dictionary is None else Path(dictionary).absolute()
        self._added: dict[str, _Word] = {}
        self._deleted: dict[str, Sequence[str]] = {}  # each with the parts that take its place
        self._opened: tuple[Model, WordTokenizer] | None = None
        self._lock = RLock()

    @property
    def model(self) -> Model:
        return (self._opened or self._open())[0]

    @property
    def words(self) -> "WordTokenizer":
        """What does the work."""
        return (self._opened or self._open())[1]

    def initialize(self, dictionary: PathLike | None = None) -> None:
        """Open the model now, and not at the first text."""
        if dictionary is not None:
            self.set_dictionary(dictionary)
        self._open()

    def reopen(self) -> None:
        """Take the model that is chosen now."""
        with self._lock:
            self._opened = None

    def _open(self) -> tuple[Model, "WordTokenizer"]:
        with self._lock:
            if self._opened is None:
                model = chosen()
                words = model.new_tokenizer()
                if self.dictionary:
                    listed = {w: _Word(n, tag) for w, n, tag in _read(self.dictionary) if n != 0}
                    pairs = zip(listed.items(), words.learned.shares(list(listed)), strict=True)
                    _prefer(words, dict(item for item, share in pairs if not share))
                _prefer(words, self._added)
                if self._deleted:
                    words.dictionary.remove(self._deleted)
                self._opened = model, words
            return self._opened

    def cut(
        self, sentence: Text, cut_all: bool = False, HMM: bool = True, use_paddle: bool = False
    ) -> Iterator[str]:
        yield from self.lcut(sentence, cut_all)

    def lcut(
        self, sentence: Text, cut_all: bool = False, HMM: bool = True, use_paddle: bool = False
    ) -> list[str]:
        """The words, with the whitespace. With `cut_all`, all known words, which may overlap."""
        text, words = decoded(sentence), self.words
        if _SPACE.search(text):
            starts = words.cutter().word_starts(text, words.dictionary).tolist()
            pieces = (text[start:end] for start, end in pairwise(starts))
            found = [w for p in pieces for w in (_SPACE.findall(p) if p.isspace() else (p,))]
        else:
            found = words.cut(text)
        if not self._deleted.keys().isdisjoint(found if self._deleted else ()):
            found = list(chain.from_iterable(map(self._parts, found)))
        return self._with_all_words(text, found) if cut_all else found

    def _parts(self, word: str) -> Iterable[str]:
        parts = self._deleted.get(word, ())
        return chain.from_iterable(map(self._parts, parts)) if len(parts) > 1 else (word,)

    def _with_all_words(self, text: str, found: list[str]) -> list[str]:
        spans = self.words.learned.listed_spans(text, self.words.dictionary)
        others = self._tokens_at(text, spans.tolist())
        covered = {i for _, start, end in others for i in range(start, end)}
        tokens = {t for t in _tokens(found) if len(t[0]) > 1 or t[1] not in covered} | others
        return [word for word, _, _ in sorted(tokens, key=lambda token: token[1:])]

    def _tokens_at(self, text: str, spans: Iterable[Sequence[int]]) -> set[Token]:
        return {(text[a:b], a, b) for a, b in spans if text[a:b] not in self._deleted}

    def cut_for_search(self, sentence: Text, HMM: bool = True) -> Iterator[str]:
        yield from self.lcut_for_search(sentence)

    def lcut_for_search(self, sentence: Text, HMM: bool = True) -> list[str]:
        return [word for word, _, _ in self.tokenize(decoded(sentence), "search")]

    def tokenize(
        self, unicode_sentence: str, mode: str = "default", HMM: bool = True
    ) -> Iterator[Token]:
        """Each word with its offsets. In any other mode, shorter terms come before their word."""
        text = unicode_sentence
        if isinstance(text, bytes):
            raise NotTextError("Offsets count characters, so decode the bytes first.")
        tokens = _tokens(self.lcut(text))
        if mode != "default":
            numbers = [n for n, (word, _, _) in enumerate(tokens) for _ in word]
            spans = [term[1:] for term in self.words.cut_for_search(text, offsets=True)]
            if self._added:  # the user's words inside longer ones
                listed = self.words.learned.listed_spans(text, self.words.dictionary).tolist()
                inside = ((a, b) for a, b in listed if numbers[a] == numbers[b - 1])
                spans += [(a, b) for a, b in inside if text[a:b] in self._added]
            terms = self._tokens_at(text, spans).union(tokens)
            tokens = sorted(terms, key=lambda term: (numbers[term[2] - 1], len(term[0]), term[1]))
        yield from tokens

    def add_word(self, word: Text, freq: int | str | None = None, tag: str | None = None) -> None:
        """Prefer a word: its context may still overrule it. A `freq` of 0 deletes it."""
        try:
            count = None if freq is None else int(freq)
        except ValueError:
            raise InputError(f"The freq of {word!r} must be a number, not {freq!r}.") from None
        self._change([(decoded(word).strip(), count, tag)])

    def del_word(self, word: Text) -> None:
        """Split this word wherever it would come out whole. Longer words stay."""
        self.add_word(word, 0)

    def load_userdict(self, f: PathLike | Iterable[Text]) -> None:
        """Add the words of a file, which may also be open, or a list of lines."""
        self._change(_read(f))

    def _change(self, entries: Iterable[tuple[str, int | None, str | None]]) -> None:
        with self._lock:
            words = self.words
            changes = {word: _Word(freq, tag) for word, freq, tag in entries if word}
            added = {word: entry for word, entry in changes.items() if entry.freq != 0}
            _prefer(words, added)
            for word, (freq, tag) in changes.items():
                earlier = self._added.pop(word, _Word(None, None))
                if freq == 0:
                    words.dictionary.remove([word])
                    self._deleted[word] = words.learned.likeliest_parts(word)
                else:
                    self._added[word] = _Word(freq, tag or earlier.tag)
                    self._deleted.pop(word, None)

    def set_dictionary(self, dictionary_path: PathLike) -> None:
        """Prefer those of a file's words that the model does not know. The model's own stay."""
        with self._lock:
            self.dictionary = Path(dictionary_path).resolve(strict=True)
            self.reopen()

    def suggest_freq(self, segment: Text | Sequence[Text], tune: bool = False) -> int:
        """The `freq` for `add_word` that joins a word, or that splits a tuple of parts."""
        if isinstance(segment, str | bytes):
            freq = (self.get_FREQ(decoded(segment)) or 0) + 1
            if tune:
                self.add_word(segment, freq)
            return freq
        parts = list(filter(None, map(decoded, segment)))
        if len(parts) < 2:
            return self.suggest_freq("".join(parts), tune)
        if tune:
            with self._lock:
                self.del_word(word := "".join(parts))
                self._deleted[word] = parts
        return 0

    def get_FREQ(self, k: str, d: Any = None) -> Any:
        """The `freq` that a word was given, or else its count in 60 million words, or else `d`."""
        if k in self._deleted:
            return 0
        if k in self._added and self._added[k].freq:
            return self._added[k].freq
        share = float(self.words.learned.shares([k])[0])
        return max(round(share * _TOTAL), 1) if share or k in self._added else d


def decoded(text: Text) -> str:
    """Bytes are UTF-8, or else GBK."""
    if isinstance(text, str):
        return text
    if not isinstance(text, bytes | bytearray):
        from ..text.scan.characters import checked_text

        return checked_text(text)
    with suppress(UnicodeDecodeError):
        return text.decode()
    return text.decode("gb18030", "replace")


def _tokens(words: Iterable[str]) -> list[Token]:
    end = 0
    return [(word, end, end := end + len(word)) for word in words]


def _prefer(tokenizer: "WordTokenizer", words: Mapping[str, _Word]) -> None:
    by_tag = defaultdict(list)
    for word, (_, tag) in words.items():
        by_tag[tag or None].append(word)
    for tag, group in by_tag.items():
        tokenizer.add_words(group, force=False, tag=tag)


def _read(source: PathLike | Iterable[Text]) -> list[tuple[str, int | None, str]]:
    from ..files.lists.word_lists import read_jieba_entries
    from ..writing import spool

    with ExitStack() as stack:
        if isinstance(source, str | bytes | os.PathLike):
            path = Path(os.fsdecode(source)).resolve(strict=True)
        elif isinstance(source, RawIOBase | BufferedIOBase):  # the reader finds its encoding
            path = stack.enter_context(spool([source.read()], "userdict.txt"))
        else:
            lines = (f"{decoded(line).rstrip()}\n".encode() for line in source)
            path = stack.enter_context(spool(lines, "userdict.txt"))
        return list(read_jieba_entries(path))


dt = Tokenizer()
