"""Keywords and terms on the CSL abstracts, beside jieba; what the sampler adds; speed and scale."""

import json
import random
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory
from typing import Any

from spacy.language import Language

import spacy_unseg
from spacy_unseg.evaluation.keywords import score_keywords, term_precision
from spacy_unseg.files import Document

from ._common import (
    Sentences,
    cost,
    gold,
    print_table,
    raw,
    speeds,
    training_text,
    word_f1,
    words_of,
    write_lines,
)

PIPE = "unseg_terms"
Paper = dict[str, Any]


def run(data: Path) -> None:
    import jieba.analyse

    jieba.setLogLevel("WARNING")
    with (data / "csl" / "dev.jsonl").open(encoding="utf-8") as stream:
        papers = [json.loads(line) for line in stream]
    corpus = [Document(paper["text"], paper["domain"]) for paper in papers]
    news = data / "news" / "train.seg.txt"
    alone, taught = spacy_unseg.train(corpus), spacy_unseg.train(corpus, segmented=news)

    def quality() -> Iterator[list[object]]:
        for name, rank in (("TF-IDF", jieba.analyse.tfidf), ("TextRank", jieba.analyse.textrank)):
            yield [f"jieba, {name}", *_peer_scores(papers, rank)]
        for name, nlp, segmented in (("Raw text", alone, None), ("With news", taught, news)):
            for variant, dp4 in (
                ("", {}),
                (", on the tokenizer's cuts", {"sweeps": 0}),
                (", bare ratios", {"ranking": "ratio"}),
            ):
                _add_terms(nlp, corpus, segmented, dp4=dp4)
                yield [name + variant, *_own_scores(papers, nlp)]
        _add_terms(alone, corpus[::2], None)
        unseen = [alone(paper["text"]) for paper in papers[1::2]]
        f1 = _f1([list(dict(doc._.keywords)) for doc in unseen], papers[1::2])
        yield ["Raw text, other half unseen by the component, domains inferred", "", f1, "", ""]

    columns = ["Keyword F1@5", "other half", "Term precision@50", "other half"]
    print_table(["System", *columns], quality())

    _add_terms(alone, corpus, None)
    systems = {"Tokenizer and keywords": alone, "jieba extract_tags": jieba.analyse.extract_tags}
    abstracts = speeds(systems, [paper["text"] for paper in papers], rounds=3)
    sentences = speeds(systems, raw(gold(data, "dermatology")), rounds=3)
    print_table(
        ["Million characters a second", "Abstracts", "Sentences"],
        ([name, abstracts[name], sentences[name]] for name in systems),
        digits=2,
    )
    print_table(
        ["Word F1", "Tokenizer", "DP-4's words", "with terms merged"],
        _word_scores(data, news),
    )
    print_table(["Training", "Seconds", "Peak MB", "Component, MB on disk"], [_scale(data)])


def _add_terms(nlp: Language, corpus: Sequence[Any], segmented: Path | None, **config: Any) -> Any:
    if PIPE in nlp.pipe_names:
        nlp.remove_pipe(PIPE)
    pipe: Any = nlp.add_pipe(PIPE, config=config)
    pipe.initialize(corpus=corpus, segmented=segmented)
    return pipe


def _peer_scores(papers: list[Paper], rank: Callable[[str, int], list[str]]) -> list[float]:
    def terms(domain: str) -> list[str]:
        return rank("\n".join(p["text"] for p in papers if p["domain"] == domain), 50)

    return _scores(papers, [rank(paper["text"], 5) for paper in papers], terms)


def _own_scores(papers: list[Paper], nlp: Language) -> list[float]:
    pipe: Any = nlp.get_pipe(PIPE)
    keywords = []
    for paper in papers:
        doc = nlp.make_doc(paper["text"])
        doc._.domain = paper["domain"]
        keywords.append(list(dict(nlp(doc)._.keywords)))
    return _scores(papers, keywords, lambda domain: list(dict(pipe.top_terms(domain))))


def _scores(
    papers: list[Paper], keywords: list[list[str]], terms: Callable[[str], list[str]]
) -> list[float]:
    """On all papers, and on the keywords of the half on which nothing was tuned."""
    largest = Counter(paper["domain"] for paper in papers).most_common(4)
    ranked = {domain: terms(domain) for domain, _ in largest}

    def precision(some: list[Paper]) -> float:
        return 100 * mean(
            term_precision(listed, (k for p in some if p["domain"] == name for k in p["keywords"]))
            for name, listed in ranked.items()
        )

    other = papers[1::2]
    return [_f1(keywords, papers), _f1(keywords[1::2], other), precision(papers), precision(other)]


def _f1(keywords: list[list[str]], papers: list[Paper]) -> float:
    return 100 * score_keywords(keywords, [paper["keywords"] for paper in papers]).f1


def _word_scores(data: Path, news: Path) -> Iterator[list[object]]:
    texts, sentences = training_text(data, "dermatology"), gold(data, "dermatology")
    alone, taught = spacy_unseg.train(texts), spacy_unseg.train(texts, segmented=news)
    yield ["Dermatology, raw text", *_recut(alone, texts, None, sentences)]
    yield ["Dermatology, news for DP-4 only", *_recut(alone, texts, news, sentences)]
    yield ["Dermatology, news for both", *_recut(taught, texts, news, sentences)]
    yield ["Last 2,000 lines of the news, the rest for DP-4 only", *_same_field(data)]


def _same_field(data: Path) -> list[float]:
    sentences = gold(data, "news")
    rest, last = sentences[:-2000], sentences[-2000:]
    with TemporaryDirectory() as folder:
        segmented = write_lines(Path(folder, "rest.txt"), map(" ".join, rest))
        return _recut(spacy_unseg.train(raw(sentences)), raw(last), segmented, last)


def _recut(nlp: Any, texts: list[str], segmented: Path | None, sentences: Sentences) -> list[float]:
    pipe = _add_terms(nlp, texts, segmented, retokenize=True)
    merged = word_f1(words_of(nlp), sentences)
    pipe.merge_terms = False
    return [word_f1(nlp.tokenizer.cut, sentences), word_f1(words_of(nlp), sentences), merged]


def _scale(data: Path) -> list[object]:
    """The paper's 10 domains of 200 documents, made up by a bigram model of a tenth of the news."""
    sentences, rng = gold(data, "news"), random.Random(0)
    with TemporaryDirectory() as folder:
        corpus, out = Path(folder, "corpus.jsonl"), Path(folder, "out")
        with corpus.open("w", encoding="utf-8") as stream:
            for domain in range(10):
                words = [word for sentence in sentences[domain::10] for word in sentence]
                followers: dict[str, list[str]] = {}
                for word, follower in zip(words, words[1:] + words[:1], strict=True):
                    followers.setdefault(word, []).append(follower)
                for _ in range(200):
                    text = word = rng.choice(words)
                    while len(text) < 5000:
                        word = rng.choice(followers[word])
                        text += word
                    print(json.dumps({"text": text, "domain": str(domain)}), file=stream)
        spent = cost("-m", "spacy", "unseg", "train", corpus, out, "--components", "terms")
        size = (out / PIPE).stat().st_size / 2**20
    return ["Tokenizer and terms, 10M characters", spent.seconds, spent.megabytes, size]
