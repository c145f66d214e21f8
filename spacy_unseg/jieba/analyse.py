"""`jieba.analyse`: the keywords of `unseg_terms`, under the names of TF-IDF and TextRank."""

from collections import Counter
from collections.abc import Iterable
from math import log
from pathlib import Path
from threading import Lock
from typing import Any

from . import posseg
from .model import Model
from .tokenizer import PathLike, Text

_TEXTRANK_TAGS = ("ns", "n", "vn", "v")
_RAREST = 1e-7  # the share of running text that an unknown word counts as


class _Keywords:
    """It has its own stop words, and cuts as `jieba.cut` does."""

    def __init__(self) -> None:
        self.stop_words: set[str] = set()
        self._opened: tuple[Model, frozenset[str], Any, Any] | None = None
        self._lock = Lock()

    def set_stop_words(self, stop_words_path: PathLike) -> None:
        """Add the words of a file. No keyword is, or holds, one of them."""
        from ..files import read_stop_words

        self.stop_words.update(read_stop_words(Path(stop_words_path).resolve(strict=True)))

    def _rank(
        self, sentence: Text, top: int | None, tags: Iterable[str], with_flag: bool
    ) -> list[tuple[Any, float]]:
        from spacy.tokens import Doc

        pairs, tags = posseg.lcut(sentence), {tags} if isinstance(tags, str) else set(tags or ())
        words, flags = [p.word for p in pairs], [p.flag for p in pairs]
        if not words or (tags and tags.isdisjoint(flags)):
            return []
        wanted = top if top and 0 < top < 2 * len(words) else 2 * len(words)
        with self._lock:
            nlp, terms = self._pipeline()
            terms.top_k = wanted
            terms.tags = sorted(tags.intersection(flags))
            with nlp.memory_zone():
                doc = terms(Doc(nlp.vocab, words, [False] * len(words), tags=flags))
                spans = doc.spans["keywords"] if with_flag else ()
                last_tags = {span.text: span[-1].tag_ for span in spans}
                found = doc._.keywords
        if len(found) < wanted:
            allowed = [word for word, flag in pairs if flag in tags or not tags]
            found += _other_words(allowed, found, terms.stop_words)
        if with_flag and tags:
            last_tags = {word: flag for word, flag in pairs if flag in tags} | last_tags
            found = [(posseg.pair(word, last_tags.get(word, "n")), score) for word, score in found]
        return found[: top or None]

    def _pipeline(self) -> tuple[Any, Any]:
        """The pipeline, and its component of terms."""
        tokenizer = posseg.dt.tokenizer
        if not self._opened or self._opened[:2] != (tokenizer.model, self.stop_words):
            nlp, terms = _open(tokenizer)
            terms.add_stop_words(sorted(self.stop_words))
            self._opened = tokenizer.model, frozenset(self.stop_words), nlp, terms
        self._opened[2].tokenizer.dictionary = tokenizer.words.dictionary
        return self._opened[2:]


def _other_words(
    words: list[str], keywords: list[tuple[str, float]], stop_words: Iterable[str]
) -> list[tuple[str, float]]:
    """jieba ranks any word of two characters, so these follow the keywords, by TF-IDF."""
    from ..text.lexical.stop_words import stop_words as function_words

    cutter = posseg.dt.tokenizer.words.learned
    keys, stopped = cutter.splitter.folding.keys, function_words()
    taken = set(map(str.lower, keys([*stop_words, *(word for word, _ in keywords)])))
    counts = Counter(
        word
        for word, key in zip(words, map(str.lower, keys(words)), strict=True)
        if len(key) > 1 and any(map(str.isalpha, key)) and key not in taken and key not in stopped
    )
    shares = zip(counts, cutter.shares(list(counts)).tolist(), strict=True)
    scores = {word: -counts[word] * log(max(share, _RAREST)) for word, share in shares}
    scale = (keywords[-1][1] if keywords else 1) / (1 + max(scores.values(), default=0))
    return sorted(((word, score * scale) for word, score in scores.items()), key=lambda p: -p[1])


def _open(tokenizer: Any) -> tuple[Any, Any]:
    """The model's own terms, or else those that need no corpus."""
    import spacy

    from ..components.terms import TermExtractor
    from ..components.tokenizer import NAME

    folder, words = tokenizer.model.folder, tokenizer.words
    nlp: Any
    if folder:
        nlp = spacy.load(folder, exclude=["tokenizer"])
    else:
        nlp = spacy.blank("zh", config={"nlp": {"tokenizer": {"@tokenizers": NAME}}})
    nlp.tokenizer.take_over(words.learned, words.dictionary, words.grain)
    terms = next((pipe for _, pipe in nlp.pipeline if isinstance(pipe, TermExtractor)), None)
    if terms is None:
        terms = nlp.add_pipe("unseg_terms")
        terms.initialize(list, nlp=nlp)
    terms.retokenize = False
    nlp.vocab.lex_attr_getters = {}  # keywords need none, and they would take most of the time
    return nlp, terms


class TFIDF(_Keywords):
    def __init__(self, idf_path: PathLike | None = None) -> None:
        super().__init__()

    def set_idf_path(self, idf_path: PathLike) -> None:
        """It has no effect. A pipeline with terms has its corpus's statistics."""

    def extract_tags(
        self,
        sentence: Text,
        topK: int | None = 20,
        withWeight: bool = False,
        allowPOS: Iterable[str] = (),
        withFlag: bool = False,
    ) -> list[Any]:
        """The best keywords, or with a `topK` of None or 0 all of them.

        allowPOS: If there are any, every word of a keyword has one of these tags.
        withFlag: With `allowPOS`, give each keyword as a `pair`, with the tag of its last word.
        """
        found = self._rank(sentence, topK, allowPOS, withFlag)
        return found if withWeight else [keyword for keyword, _ in found]


class TextRank(_Keywords):
    def textrank(
        self,
        sentence: Text,
        topK: int | None = 20,
        withWeight: bool = False,
        allowPOS: Iterable[str] = _TEXTRANK_TAGS,
        withFlag: bool = False,
    ) -> list[Any]:
        """As `extract_tags`, but the best weight is 1."""
        found = self._rank(sentence, topK, allowPOS, withFlag)
        return [(word, score / found[0][1]) if withWeight else word for word, score in found]

    extract_tags = textrank


default_tfidf, default_textrank = TFIDF(), TextRank()
extract_tags = tfidf = default_tfidf.extract_tags
textrank, set_idf_path = default_textrank.textrank, default_tfidf.set_idf_path


def set_stop_words(stop_words_path: PathLike) -> None:
    default_tfidf.set_stop_words(stop_words_path)
    default_textrank.set_stop_words(stop_words_path)
