"""Keywords and terms on the CSL abstracts and news, beside jieba; what the sampler adds; speed."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import mean
from typing import Any

from spacy.language import Language
from thinc.api import Config

import spacy_unseg
from spacy_unseg.evaluation.keywords import score_keywords
from spacy_unseg.files import Document

from ._common import (
    CONFIGS,
    gold,
    print_table,
    raw,
    speeds,
    training_text,
    word_f1,
    words_of,
)
from ._peers import simplified

PIPE = "unseg_terms"
NOUNS = ("n", "nr", "ns", "nt", "nz", "vn", "eng", "l")  # jieba gets the help of tags too
Paper = dict[str, Any]


def term_precision(ranked: Sequence[str], gold: Iterable[str], k: int = 50) -> float:
    """The share of the first k places that hold a gold term. An empty place is wrong."""
    ours, theirs = ({term.strip().casefold() for term in terms} for terms in (ranked[:k], gold))
    return len(ours & theirs) / k


def run(data: Path) -> None:
    import jieba.analyse

    jieba.setLogLevel("WARNING")
    papers = _records(data, "csl")
    corpus = [Document(paper["text"], paper["domain"]) for paper in papers]
    alone, adapted = spacy_unseg.train(corpus), spacy_unseg.train(corpus, base="general")
    general = spacy_unseg.load_general(components="terms")
    paper = Config().from_disk(CONFIGS / "terms-paper.cfg")["components"][PIPE]["dp4"]
    variants = {
        "Raw text": (alone, {}),
        "--base general": (adapted, {}),
        "… with the sampler": (adapted, {"sweeps": 3, "neighbours": 3}),
        "… which coins words": (adapted, {"sweeps": 3, "neighbours": 3, "coin": True}),
        "… ranking its own words only": (adapted, paper | {"ranking": "evidence"}),
        "… by bare ratios (the paper)": (adapted, paper),
    }

    def quality() -> Iterator[list[object]]:
        for name, rank in (
            ("TF-IDF", jieba.analyse.tfidf),
            ("TF-IDF of nouns", partial(jieba.analyse.tfidf, allowPOS=NOUNS)),
            ("TextRank", jieba.analyse.textrank),
        ):
            yield [f"jieba, {name}", *_peer_scores(papers, rank)]
        keywords = [list(dict(general(paper["text"])._.keywords)) for paper in papers]
        yield ["No corpus", *_keyword_scores(papers, keywords), "", ""]
        for name, (nlp, dp4) in variants.items():
            _add_terms(nlp, corpus, dp4=dp4)
            yield [name, *_own_scores(papers, nlp)]

    columns = ["Keyword F1@5", "other half", "Term precision@50", "other half"]
    print_table(["System", *columns], quality())

    print_table(["Hits among the first five", "News", "other half"], _news_hits(data, general))

    _add_terms(alone, corpus)
    systems = {
        "No corpus, with tags": general,
        "Raw text, without tags": alone,
        "jieba extract_tags": jieba.analyse.extract_tags,
        "jieba extract_tags, with tags": partial(jieba.analyse.extract_tags, allowPOS=NOUNS),
    }
    abstracts = speeds(systems, [paper["text"] for paper in papers[:100]], rounds=3)
    sentences = speeds(systems, raw(gold(data, "dermatology")), rounds=3)
    print_table(
        ["Million characters a second", "Abstracts", "Sentences"],
        ([name, abstracts[name], sentences[name]] for name in systems),
        digits=2,
    )
    print_table(["Word F1", "Tokenizer", "With `retokenize`"], _word_scores(data), digits=2)


def _records(data: Path, name: str) -> list[Paper]:
    with (data / name / "dev.jsonl").open(encoding="utf-8") as stream:
        return [json.loads(line) for line in stream]


def _news_hits(data: Path, general: Language) -> Iterator[list[object]]:
    """How many of the first five keywords are among those of the site's editors."""
    import jieba.analyse

    articles = _records(data, "sohu")
    adapted = spacy_unseg.train([a["text"] for a in articles], base="general", components="terms")
    systems: dict[str, Callable[[str], list[str]]] = {
        "jieba, TF-IDF": jieba.analyse.tfidf,
        "jieba, TF-IDF of nouns and verbs": partial(jieba.analyse.tfidf, allowPOS=(*NOUNS, "v")),
        "No corpus": lambda text: list(dict(general(text)._.keywords)),
        "--base general": lambda text: list(dict(adapted(text)._.keywords)),
    }
    for name, rank in systems.items():
        hits = [len({*rank(article["text"])[:5]} & {*article["keywords"]}) for article in articles]
        yield [name, sum(hits), sum(hits[1::2])]


def _add_terms(nlp: Language, corpus: Sequence[Any], **config: Any) -> Any:
    if PIPE in nlp.pipe_names:
        nlp.remove_pipe(PIPE)
    pipe: Any = nlp.add_pipe(PIPE, config=config)
    pipe.initialize(corpus=corpus)
    return pipe


def _peer_scores(papers: list[Paper], rank: Callable[[str, int], list[str]]) -> list[float]:
    def terms(domain: str) -> list[str]:
        return rank("\n".join(simplified(p["text"]) for p in papers if p["domain"] == domain), 50)

    return _scores(papers, [rank(simplified(paper["text"]), 5) for paper in papers], terms)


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

    return [*_keyword_scores(papers, keywords), precision(papers), precision(papers[1::2])]


def _keyword_scores(papers: list[Paper], keywords: list[list[str]]) -> list[float]:
    return [_f1(keywords, papers), _f1(keywords[1::2], papers[1::2])]


def _f1(keywords: list[list[str]], papers: list[Paper]) -> float:
    return 100 * score_keywords(keywords, [paper["keywords"] for paper in papers]).f1


def _word_scores(data: Path) -> Iterator[list[object]]:
    for name in ("dermatology", "novel"):
        texts, sentences = training_text(data, name), gold(data, name)
        nlp: Any = spacy_unseg.train(texts, base="general")
        _add_terms(nlp, texts, retokenize=True)
        yield [name, word_f1(nlp.tokenizer.cut, sentences), word_f1(words_of(nlp), sentences)]
