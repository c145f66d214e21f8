"""Counting the words of a stream of documents, in memory that grows only with the vocabulary."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, cached_property, partial
from typing import Any

from spacy.attrs import LIKE_NUM
from spacy.language import Language

from ..bridge.docs import cutter_of
from ..files import Document, ReadOptions
from ..progress import track
from ..runtime.workers import check_jobs
from ..text.lexical.stop_words import checked_words
from ..text.lexical.stop_words import stop_words as function_words
from .annotator import Annotator
from .counts import EXAMPLES, Example, Tally, WordCounts
from .docs import annotate_tagged, cut
from .formats import Format, word_offsets
from .processes import numbered_batches, open_processes

_CONTEXT = 20  # characters on each side of a word
_BREAK = re.compile(r"[，。！？；,!?;\s]+")
_CONTENT_TAGS = ("n", "v", "a")  # to ask for one of these is not to ask for 是 or 可以


def count_words(
    nlp: Language,
    documents: Iterable[str | Document],
    *,
    tags: Iterable[str] | None = None,
    stop_words: Iterable[str] = (),
    all_words: bool = False,
    jobs: int = 1,
) -> WordCounts:
    """Count the words, in each domain if the documents have any. `jobs` does not change the result.

    tags: Count only words with these tags, or people, places or nouns. The pipeline needs a tagger.
    stop_words: More words to leave out.
    all_words: Also count function words, punctuation and numbers.
    """
    from ..components.word_tags import chosen_tags

    check_jobs(jobs)
    unwanted = checked_words(stop_words, "stop_words")
    counter = _Counter(nlp, Format.text, ReadOptions(), tags=tags is not None)
    if tags is not None:
        names = checked_words(tags, "tags")
        tags = chosen_tags(nlp, names) if cutter_of(nlp.tokenizer) else names
    task = partial(_count_batch, tags=frozenset(tags or ()), all_words=all_words)
    given = (Document(item) if isinstance(item, str) else item for item in documents)
    tallies: defaultdict[str | None, Tally] = defaultdict(Tally)
    with open_processes(counter, jobs) as processes:
        for found in processes.stream(task, numbered_batches(track(given, "Counting"))):
            for domain, tally in found.items():
                tallies[domain].add(tally)
    stopped = set(_keys(unwanted))
    for tally in tallies.values() if stopped else ():
        words = list(tally.counts)
        tally.remove(word for word, key in zip(words, _keys(words), strict=True) if key in stopped)
    return WordCounts(dict(tallies))


class _Counter(Annotator):
    @cached_property
    def examples(self) -> defaultdict[tuple[str | None, str], set[Example]]:
        """Those that this process has given. It gets its batches in order, so it can stop."""
        return defaultdict(set)


def _count_batch(
    batch: tuple[int, list[Document]], counter: _Counter, tags: frozenset[str], all_words: bool
) -> dict[str | None, Tally]:
    tallies: defaultdict[str | None, Tally] = defaultdict(Tally)
    for (text, domain), words, kept in _chosen_words(counter, batch[1], tags, all_words):
        tally, firsts = tallies[domain], {words[place]: place for place in reversed(kept)}
        tally.size += 1
        tally.counts.update([words[place] for place in kept])
        tally.documents.update(firsts.keys())
        spans = None
        for word, place in firsts.items():
            if len(known := counter.examples[domain, word]) < EXAMPLES:
                spans = spans or list(word_offsets(text, words))
                if (example := _example(text, *spans[place])) not in known:
                    known.add(example)
                    tally.examples.setdefault(word, []).append(example)
    return tallies


def _chosen_words(
    counter: _Counter, documents: list[Document], tags: frozenset[str], all_words: bool
) -> Iterator[tuple[Document, list[str], list[int]]]:
    """Each document, its words, and the places of those that count."""
    vocab: Any = counter.nlp.vocab
    is_number = vocab.lex_attr_getters.get(LIKE_NUM, str.isnumeric)

    @cache
    def is_kept(word: str) -> bool:
        is_word = any(map(str.isalpha, word)) and not is_number(word)
        return all_words or (is_word and word.lower() not in function_words())

    if not counter.tags:
        for document, words in cut(counter.nlp, documents):
            yield document, words, [place for place, word in enumerate(words) if is_kept(word)]
        return
    for doc, document in zip(annotate_tagged(counter.nlp, documents), documents, strict=True):
        tagged = [(token.text, token.tag_) for token in doc if not token.is_space]
        kept = [
            place
            for place, (word, tag) in enumerate(tagged)
            if tag in tags and (is_kept(word) or not tag.lower().startswith(_CONTENT_TAGS))
        ]
        yield document, [word for word, _ in tagged], kept


def _example(text: str, start: int, end: int) -> Example:
    """The word with some text around it, which ends with a clause where it can."""
    before, after = text[max(0, start - _CONTEXT) : start], text[end : end + _CONTEXT]
    if start > _CONTEXT:
        before = _BREAK.split(before, maxsplit=1)[-1]
    if end + _CONTEXT < len(text):
        after = _BREAK.split(after[::-1], maxsplit=1)[-1][::-1]
    return Example(before.rpartition("\n")[2].lstrip(), after.partition("\n")[0].rstrip())


def _keys(words: Iterable[str]) -> list[str]:
    """Equal for both scripts, and in any case."""
    from ..text.scan.folding import default_folding

    return default_folding().keys([word.lower() for word in words])
