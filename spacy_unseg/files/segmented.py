"""Text that is divided into words: by spaces, as word/tag, in CoNLL-U or in a DocBin."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from ..errors import InputError
from .annotated import read_conllu, read_docbin
from .options import DEFAULT_OPTIONS, ReadOptions
from .raw.formats import Format, detect_format
from .raw.lines import BadRecord, InputFile, excerpt, open_input, trim
from .raw.listing import Paths, as_paths, list_sources
from .tables.columns import read_table_records
from .tables.json_records import read_values, to_document, whole_characters

Sentence = tuple[int, list[str]]  # a line number, and what is between the line's spaces

_SAMPLE = 500  # sentences by which a file is judged
_MAX_MEAN_LENGTH = 4  # ideographs a word; every standard has under 2
_HAN = "[\u3400-\u9fff\U00020000-\U0003ffff]"
_UNDIVIDED = re.compile(f"{_HAN}{{4}}[，。！？；]")
_PARAGRAPH_ID = re.compile(r"\d{8}-\d\d-\d{3}-\d{3}(/m)?")  # in the People's Daily corpus
# Brackets group the words of a name: [中央/n 电视台/n]nt
_SLASH_TAG = re.compile(r"(?:\[(?=[^/]))?(.+)/([A-Za-z][A-Za-z0-9_-]*)(?:\]/?[A-Za-z]*){0,3}")
_UNDERSCORE_TAG = re.compile(r"(.+)_([A-Za-z][A-Za-z0-9-]*)")


class Segmented(NamedTuple):
    """A sentence. Its tags and parts of speech are empty, or have "" for a word without one."""

    words: list[str]
    tags: Sequence[str] = ()
    pos: Sequence[str] = ()


def read_segmented(path: Paths, options: ReadOptions = DEFAULT_OPTIONS) -> Iterator[list[str]]:
    """Yield the words of each sentence of a file or a folder. No sentence is empty."""
    return (sentence.words for sentence in _read_files(path, options))


def read_tagged(path: Paths, options: ReadOptions = DEFAULT_OPTIONS) -> list[Segmented]:
    """The sentences that have tags or parts of speech."""
    sentences = [s for s in _read_files(path, options) if any(s.tags) or any(s.pos)]
    if not sentences:
        raise InputError(
            f"{', '.join(map(str, as_paths(path)))} has words but no tags. "
            "Write 我/r 爱/v 北京/ns, or give CoNLL-U or a DocBin with tags."
        )
    return sentences


def _read_files(path: Paths, options: ReadOptions) -> Iterator[Segmented]:
    found = False
    for source in list_sources(path):
        with open_input(source, options) as file:
            for sentence in _read_file(file):
                found = True
                yield sentence
    if not found:
        named = ", ".join(map(str, as_paths(path)))
        raise InputError(f"{named} holds no sentences. Give text with spaces between its words.")


def _read_file(file: InputFile) -> Iterator[Segmented]:
    kind = detect_format(file)
    if kind is Format.CONLLU:
        yield from (Segmented(*found[1:]) for found in read_conllu(file) if found.words)
    elif kind is Format.DOCBIN:
        docs = (Segmented(*found[1:]) for found in read_docbin(file) if found.words)
        sample = list(islice(docs, _SAMPLE))
        _check_divided(file, [doc.words for doc in sample])
        yield from chain(sample, docs)
    else:
        yield from _read_spaced(file, (s for s in _split(file, kind) if s[1]))


def _split(file: InputFile, kind: Format) -> Iterator[Sentence]:
    if kind is Format.TEXT:
        yield from ((number, trim(line).split()) for number, line in file.lines())
    elif kind is Format.TABLE:
        yield from ((row.line, row.document.text.split()) for row in read_table_records(file))
    else:
        for number, record in read_values(file):
            try:
                yield number, _record_words(record, file.options)
            except BadRecord as fault:
                file.reject(number, fault)


def _record_words(record: Any, options: ReadOptions) -> list[str]:
    if isinstance(record, dict):
        for key in (options.text_field, "words", "tokens"):
            if isinstance(words := record.get(key), list):
                if not all(isinstance(word, str) for word in words):
                    raise BadRecord(f"{key!r} must be a list of strings")
                return [whole_characters(word) for word in words if word.strip()]
    return to_document("" if record is None else record, options).text.split()


def _read_spaced(file: InputFile, sentences: Iterator[Sentence]) -> Iterator[Segmented]:
    first = list(islice(sentences, _SAMPLE))
    sample = [tokens for _, tokens in first]
    _check_divided(file, sample)
    tokens = list(chain.from_iterable(sample))
    forms = (_SLASH_TAG, _UNDERSCORE_TAG)
    spelled = [token for token in tokens if any(map(str.isalnum, token))]
    tag = next(
        (t for t in forms if 2 * sum(map(bool, map(t.fullmatch, spelled))) > len(spelled)), None
    )
    bar = next((bar for bar in "/|" if 3 * tokens.count(bar) >= len(tokens)), None)
    for number, words in chain(first, sentences):
        if _PARAGRAPH_ID.fullmatch(words[0]):
            words = words[1:]
        tags: list[str] = []
        try:
            if tag:
                words, tags = _untag(words, tag)
            elif bar and set(words[1::2]) == {bar}:  # 我 / 爱 / 你
                words = words[::2]
            elif len(words) > 1 and all(map(_SLASH_TAG.fullmatch, words)):
                words, tags = _untag(words, _SLASH_TAG)
            if len(words) == 1 and _UNDIVIDED.search(words[0]):
                raise BadRecord(f"{excerpt(words[0])} is not segmented. Put spaces between words")
        except BadRecord as fault:
            file.reject(number, fault)
        else:
            if words:
                yield Segmented(words, tags)


def _untag(tokens: list[str], form: re.Pattern[str]) -> tuple[list[str], list[str]]:
    """The words and their tags. Punctuation needs no tag."""
    words, tags = [], []
    for token in tokens:
        tagged = form.fullmatch(token)
        if not tagged and any(map(str.isalnum, token)):
            raise BadRecord(f"{excerpt(token)} is not a word and a tag, as the others are. Mend it")
        words.append(tagged[1] if tagged else token)
        tags.append(tagged[2] if tagged else "")
    return words, tags


def _check_divided(file: InputFile, sample: list[list[str]]) -> None:
    """Refuse a file whose first sentences are not divided into words."""
    if not sample:
        return
    lengths = [n for word in chain.from_iterable(sample) if (n := len(re.findall(_HAN, word)))]
    if all(len(words) == 1 for words in sample):
        reason = "there are no separators between its words"
    elif sum(lengths) > _MAX_MEAN_LENGTH * len(lengths):
        mean = sum(lengths) / len(lengths)
        reason = f"it has too few separators, one in {mean:.0f} characters"
    elif all(len(w) == 2 and re.fullmatch(r"[BMESIO](-\w+)?|\d+", w[1]) for w in sample):
        reason = "each line is one item with a label or a count"
    else:
        return
    raise InputError(
        f"{file.source.name} is not segmented text: {reason}. Write a sentence a line with spaces "
        "between the words. Raw text belongs in the corpus, and a word list in --lexicon."
    )
