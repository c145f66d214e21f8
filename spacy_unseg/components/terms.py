"""The component `unseg_terms`: the terms of each domain and the keywords of each document."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from spacy.lang.zh import ChineseTokenizer, Segmenter
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab

from ..bridge.docs import read_doc
from ..bridge.domains import get_domain, given_domain, note_inferred, set_domain
from ..errors import InputError, SettingsError
from ..evaluation.keywords import score_keywords
from ..files import ReadOptions, read_segmented, read_stop_words
from ..general import is_general
from ..models.terms.settings import TermSettings
from ..settings import from_config
from ..storage import Archive
from ..text.stop_words import checked_words
from .base import Component, State, _blank  # noqa: F401 (pickles of release 0.1.0 name it here)
from .cutting import cut_texts, cut_without_docs
from .resources import general_dictionary
from .tokenizer import JointTokenizer
from .training import GetExamples, TrainingText

if TYPE_CHECKING:
    from ..models.terms.model import TermModel  # noqa: F401
    from ..models.terms.terms import Term
    from ..models.terms.text import MarkedText

SCORER = "spacy-unseg.KeywordScorer.v1"
Scorer = Callable[..., dict[str, Any]]

_KEYWORDS_KEY: Any = ("._.", "keywords", None, None)
_DOMAINS_NAMED = 50  # in an error


@registry.scorers(SCORER)
def create_keyword_scorer(k: int = 5) -> Scorer:
    return KeywordScorer(k)


class KeywordScorer:
    """Scores the first k keywords against the reference's `_.keywords` or `spans["keywords"]`."""

    def __init__(self, k: int) -> None:
        if k < 1:
            raise SettingsError(f"The keyword scorer's k must be 1 or more, not {k}.")
        self.k = k

    def __call__(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        pairs = [(_keyword_texts(e.predicted), _keyword_texts(e.reference)) for e in examples]
        pairs = [(predicted, gold) for predicted, gold in pairs if gold]
        names = ("keywords_p", "keywords_r", "keywords_f")
        if not pairs:
            return dict.fromkeys(names)
        scores = score_keywords([pair[0] for pair in pairs], [pair[1] for pair in pairs], self.k)
        return dict(zip(names, scores, strict=True))


@Language.factory(
    "unseg_terms",
    assigns=["doc.spans", "doc._.keywords", "doc._.domain"],
    default_config={
        "top_k": 10,
        "retokenize": False,
        "merge_terms": "compounds",
        "stop_words": [],
        "dp4": asdict(TermSettings()),
        "scorer": {"@scorers": SCORER},
    },
    default_score_weights={"keywords_f": 0.0, "keywords_p": None, "keywords_r": None},
)
def create_terms(
    nlp: Language,
    name: str,
    top_k: int,
    retokenize: bool,
    merge_terms: bool | str,
    dp4: dict[str, Any],
    scorer: Scorer | None,
    stop_words: Sequence[str] = (),
) -> "TermExtractor":
    """`dp4` holds the fields of TermSettings."""
    return TermExtractor(
        nlp,
        name,
        top_k=top_k,
        retokenize=retokenize,
        merge_terms=merge_terms,
        settings=from_config(TermSettings, dp4, f"components.{name}.dp4"),
        scorer=scorer,
        stop_words=stop_words,
    )


class TermExtractor(Component["TermModel"]):
    """Sets `doc._.keywords`, `doc._.domain`, `doc.spans["keywords"]` and `doc.spans["terms"]`."""

    kind = "terms"
    _in_file = ("_learned", "_inner_tokenizer")
    # It gives words to start from, where the pipeline's tokens are single characters.
    _inner_tokenizer: JointTokenizer | None = None
    stop_words: tuple[str, ...] = ()

    def __init__(
        self,
        nlp: Language,
        name: str,
        *,
        top_k: int,
        retokenize: bool,
        merge_terms: bool | str,
        settings: TermSettings,
        scorer: Scorer | None,
        stop_words: Sequence[str] = (),
    ) -> None:
        if top_k < 0:
            raise SettingsError(f"In [components.{name}], top_k must be 0 or more, not {top_k}.")
        if merge_terms not in (True, False, "compounds"):
            raise SettingsError(
                f'In [components.{name}], merge_terms must be true, false or "compounds", '
                f"not {merge_terms!r}."
            )
        self.nlp = nlp
        self.name = name
        self.top_k = top_k
        self.retokenize = retokenize
        self.merge_terms = merge_terms
        self.settings = settings
        self.scorer = scorer
        self.stop_words = checked_words(stop_words, f"In [components.{name}], stop_words")

    def __call__(self, doc: Doc) -> Doc:
        from ..bridge import terms as docs
        from ..models.terms.keys import NO_DOMAIN

        model, tokens = self.learned, read_doc(doc)
        text = tokens.text
        data: dict[Any, Any] = doc.user_data  # where `doc._` keeps its values, which is slower
        given = given_domain(doc, model.domains)
        domain = NO_DOMAIN if given is None else self.domain_number(given)
        if self._inner_tokenizer:
            marked = docs.read_cut(text, self._inner_tokenizer)
        else:
            marked = docs.read_tokens(tokens, self._tokenizer(doc))
        domain, cuts, _, scores, places, terms, compounds = model.analyse(
            marked, domain, self.top_k
        )
        if self.retokenize:
            for key in ("keywords", "terms"):  # of an earlier run, which would hold their tokens
                doc.spans.pop(key, None)
            whole = compounds if self.merge_terms == "compounds" else terms
            whole = whole if self.merge_terms else whole[:0]
            docs.apply_cuts(doc, tokens, cuts, whole)
            tokens = read_doc(doc)
        # Each keyword's places run backwards, so it is spelled as where it first occurs.
        spellings = {rank: text[start:end] for rank, start, end in places.tolist()}
        data[_KEYWORDS_KEY] = list(zip(spellings.values(), scores.tolist(), strict=True))
        if given is None:
            note_inferred(doc, model.domains[domain])
        doc.spans["keywords"] = docs.keyword_spans(doc, tokens, places)
        doc.spans["terms"] = docs.term_spans(doc, tokens, terms)
        return doc

    @property
    def domains(self) -> list[str | None]:
        """The domains in the corpus's order, or [None] if it had no labels."""
        return list(self.learned.domains)

    def top_terms(self, domain: str | None = None, n: int = 50) -> list[tuple[str, float]]:
        """A domain's best terms with their scores. The only domain need not be named."""
        return [(term.text, term.score) for term in self.terms(domain, n)]

    def terms(self, domain: str | None = None, n: int | None = None) -> list["Term"]:
        """Like `top_terms`, as named tuples of text, score, occurrences and documents."""
        if n is not None and n < 0:
            raise SettingsError(f"The number of terms must be 0 or more, not {n}.")
        only = domain is None and len(self.learned.domains) == 1
        return list(self.learned.terms[0 if only else self.domain_number(domain)][:n])

    def add_stop_words(self, words: Iterable[str]) -> None:
        """No term or keyword will be, or hold, one of these words. They are saved."""
        self.stop_words = checked_words(words, "Stop words", self.stop_words)
        if self._learned:
            self._learned = self._learned.with_stop_words(self.stop_words, self._words_of)

    def _words_of(self, text: str) -> list[str]:
        return [token.text for token in (self._inner_tokenizer or self.nlp.tokenizer)(text)]

    def domain_number(self, domain: object) -> int:
        """The place of a domain in `domains`, or an error that lists them."""
        domains = self.learned.domains
        if domain in domains:
            return domains.index(domain)  # type: ignore[arg-type]
        fault = "Name a domain." if domain is None else f"Unknown domain {domain!r}."
        if domains == [None]:
            raise InputError(f"{fault} The model was trained without domains, so set none.")
        more = ", ..." if len(domains) > _DOMAINS_NAMED else "."
        known = ", ".join(map(str, domains[:_DOMAINS_NAMED]))
        raise InputError(f"{fault} The model's domains are {known}{more}")

    def initialize(
        self,
        get_examples: GetExamples | None = None,
        *,
        nlp: Language | None = None,
        corpus: Any = None,
        background: Any = None,
        segmented: str | Path | None = None,
        stop_words: str | Path | None = None,
        encoding: str | None = None,
        skip_bad: bool = False,
        seed: int | None = None,
        keep_text: bool = True,
    ) -> None:
        """Learn from `corpus`, an iterable of strings or Documents, or else from the examples.

        `background` is general raw text, given in the same way, and `segmented` a file of
        segmented sentences. Terms are ranked against both. They are ranked against the general
        dictionary if the tokenizer uses it, or if `background` is "general". `stop_words` is a
        file. A component that is trained already and gets no corpus keeps what it learned.
        """
        from ..bridge.terms import read_words
        from ..models.terms.traits import Traits, general_rows
        from ..models.terms.variants import train_terms

        self.nlp = nlp = nlp or self.nlp
        options, settings = ReadOptions(encoding=encoding, skip_bad=skip_bad), self.settings
        if stop_words:
            self.add_stop_words(read_stop_words(stop_words, options))
        if self._keeps_model(corpus):
            return
        wants_general = isinstance(background, str | Path) and is_general(background)
        traits = Traits(stop_words=self.stop_words)
        if words := general_dictionary(nlp.tokenizer, required=wants_general):
            traits = replace(traits, general=general_rows(words))
        source = TrainingText(self.name, corpus, get_examples, nlp, options, seed)
        documents = source.sample(settings.budget)
        texts = [document.text for document in documents]
        others = TrainingText(
            self.name, () if wants_general else background or (), None, nlp, options, seed
        )
        general = [document.text for document in others.sample(settings.budget)]
        sentences = list(map(read_words, read_segmented(segmented, options))) if segmented else []

        inner = None
        if (
            isinstance(nlp.tokenizer, ChineseTokenizer)
            and nlp.tokenizer.segmenter == Segmenter.char
        ):
            inner = JointTokenizer(Vocab())
            inner.initialize(corpus=texts + general, seed=source.seed, keep_text=False)
        if getattr(nlp.tokenizer, "is_supervised", False):
            settings = replace(settings, trust=settings.supervised_trust)
        if settings.sweeps < 0:
            settings = replace(settings, sweeps=3 if self.retokenize and sentences else 0)
        model = train_terms(
            zip(self._read(texts, inner), (d.domain for d in documents), strict=True),
            [*sentences, *(self._read(general, inner) if general else ())],
            settings if keep_text else replace(settings, max_text=0),
            traits,
            source.seed,
        )
        self._learned, self._inner_tokenizer = model, inner
        self(Doc(nlp.vocab))  # Compile now what the first text needs.

    def _read(self, texts: list[str], inner: JointTokenizer | None) -> Iterator["MarkedText"]:
        """The texts, cut as they will be when they reach this component."""
        from ..bridge.terms import read_tokens

        cuts = cut_without_docs(inner, texts) if inner else cut_texts(self.nlp, texts, self.name)
        return (read_tokens(cut, inner or self.nlp.tokenizer) for cut in cuts)

    def _state(self) -> State:
        meta, arrays = self._learned.state() if self._learned else ({}, {})
        if self._inner_tokenizer:
            arrays["tokenizer"] = np.frombuffer(self._inner_tokenizer.to_bytes(), np.uint8)
        return meta, arrays

    def _load(self, saved: Archive) -> None:
        from ..models.terms.variants import load_terms

        model, cutter = load_terms(saved) if "domains" in saved else None, None
        if "tokenizer" in saved:
            data = saved.array("tokenizer", np.uint8).tobytes()
            cutter = JointTokenizer(Vocab()).from_bytes(data)
        self._learned, self._inner_tokenizer = model, cutter
        if model:  # the config may name more than were saved
            wanted, self.stop_words = self.stop_words, model.traits.stop_words
            if set(wanted) - set(self.stop_words):
                self.add_stop_words(wanted)

    def __setstate__(self, state: Any) -> None:
        if not isinstance(state, dict):
            return super().__setstate__(state)
        saved, inner = state.pop("_model"), state.pop("_cutter")  # as release 0.1.0 pickled it
        vars(self).update(state)
        if saved:
            self.from_bytes(saved)
        self._inner_tokenizer = inner
        return None


def _get_keywords(doc: Doc) -> list[Any]:
    """A list of tuples, whatever msgpack made of it between processes or in a DocBin."""
    stored = doc.user_data.get(_KEYWORDS_KEY) or ()
    return [item if isinstance(item, str) else tuple(item) for item in stored]


def _set_keywords(doc: Doc, keywords: Iterable[Any] | None) -> None:
    doc.user_data[_KEYWORDS_KEY] = list(keywords or ())


# On import, so that a process that only reads a DocBin has them too.
if not Doc.has_extension("domain"):
    Doc.set_extension("domain", getter=get_domain, setter=set_domain)
if not Doc.has_extension("keywords"):
    Doc.set_extension("keywords", getter=_get_keywords, setter=_set_keywords)


def _keyword_texts(doc: Doc) -> list[str]:
    texts = [item if isinstance(item, str) else item[0] for item in _get_keywords(doc)]
    return texts or [span.text for span in doc.spans.get("keywords", ())]
