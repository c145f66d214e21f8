"""The component `unseg_terms`: the terms of each domain and the keywords of each document."""

import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from spacy.lang.zh import ChineseTokenizer, Segmenter
from spacy.language import Language
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..bridge.docs import CutText, in_batches, read_doc
from ..bridge.domains import given_domain, note_inferred
from ..errors import InputError, NotTrainedError, SettingsError, UnsegWarning
from ..files import ReadOptions, read_segmented, read_stop_words
from ..general import BUILT_IN, is_general
from ..general.credits import OPENCC, OWN_TEXT, WORD_LISTS, Credit
from ..models.terms.settings import TermSettings
from ..settings import from_config
from ..storage import Archive, pack
from ..text.lexical.stop_words import checked_words
from .base import Component, State, _blank  # noqa: F401 (pickles of release 0.1.0 name it here)
from .cutting import cut_texts, cut_without_docs, tagged_batches
from .keywords import (  # noqa: F401 (pickles and the entry point name the scorer here)
    KEYWORDS_KEY,
    SCORER,
    KeywordScorer,
    Scorer,
    create_keyword_scorer,
)
from .resources import general_dictionary
from .term_tagger import TermTagger
from .tokenizer import JointTokenizer, dictionary_of
from .training import GetExamples, TrainingText

if TYPE_CHECKING:
    from ..models.terms.model import TermModel  # noqa: F401
    from ..models.terms.phrases.text import MarkedText
    from ..models.terms.phrases.traits import Traits
    from ..models.terms.terms import Term

_DOMAINS_NAMED = 50  # in an error


@Language.factory(
    "unseg_terms",
    assigns=["doc.spans", "doc._.keywords", "doc._.domain"],
    default_config={
        "top_k": 10,
        "retokenize": False,
        "merge_terms": "compounds",
        "stop_words": [],
        "tags": [],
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
    tags: Sequence[str] = (),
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
        tags=tags,
    )


class TermExtractor(Component["TermModel"]):
    """Sets `doc._.keywords`, `doc._.domain`, `doc.spans["keywords"]` and `doc.spans["terms"]`."""

    kind = "terms"
    _in_file = ("_learned", "_inner_tokenizer", "_tagger")
    _tagger = TermTagger()
    # It gives words to start from, where the pipeline's tokens are single characters.
    _inner_tokenizer: JointTokenizer | None = None
    stop_words: tuple[str, ...] = ()
    _tags: tuple[str, ...] = ()
    _tags_are_checked = False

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
        tags: Sequence[str] = (),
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
        self.tags = tags

    @property
    def tags(self) -> Sequence[str]:
        """If there are any, every word of a keyword has one of these tags."""
        return self._tags

    @tags.setter
    def tags(self, tags: str | Iterable[str]) -> None:
        listed = re.split("[,，、]", tags) if isinstance(tags, str) else tags
        self._tags = checked_words(listed, f"In [components.{self.name}], tags")
        self._tags_are_checked = False

    def check_tags(self) -> None:
        """Raise a SettingsError if `tags` has one that nothing in the pipeline is known to give."""
        from ..general.tagger import LABELS

        known = {label.tag for label in LABELS}
        for name, pipe in self.nlp.pipeline:
            if "token.tag" in self.nlp.get_pipe_meta(name).assigns:
                known.update(getattr(pipe, "labels", ()))
        unknown = [tag for tag in self.tags if tag not in known]
        if unknown and not getattr(dictionary_of(self.nlp.tokenizer), "has_tags", False):
            raise SettingsError(
                f"No word gets the tag {unknown[0]!r}. The tags are {', '.join(sorted(known))}."
            )

    def __call__(self, doc: Doc) -> Doc:
        model, tokens, docs = self.learned, read_doc(doc), _bridge()
        text = tokens.text
        data: dict[Any, Any] = doc.user_data  # where `doc._` keeps its values, which is slower
        given = given_domain(doc, model.domains)
        domain = docs.NO_DOMAIN if given is None else self.domain_number(given)
        marked = self._read_doc(doc, tokens)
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
        occurrences = places.tolist()
        spellings = {rank: text[start:end] for rank, start, end in occurrences}
        data[KEYWORDS_KEY] = list(zip(spellings.values(), scores.tolist(), strict=True))
        if given is None:
            note_inferred(doc, model.domains[domain])
        doc.spans["keywords"] = docs.keyword_spans(doc, tokens, occurrences)
        doc.spans["terms"] = docs.term_spans(doc, tokens, terms.tolist())
        return doc

    def _read_doc(self, doc: Doc, tokens: CutText) -> "MarkedText":
        docs, inner = _bridge(), self._inner_tokenizer
        tokenizer = inner or self._tokenizer(doc)
        marked = docs.read_cut(tokens.text, inner) if inner else docs.read_tokens(tokens, tokenizer)
        if self.tags and not self._tags_are_checked:
            self._tags_are_checked = True
            try:
                self.check_tags()
            except SettingsError as error:  # the user's own code may still set that tag
                warnings.warn(str(error), UnsegWarning, stacklevel=2)
        if self._uses_tags:
            tagger = self._tagger.find(self.nlp)
            if inner or not docs.mark_doc_tags(marked, doc, tokens, tagger, self._tags):
                words = docs.words_of(tokens.text, marked) if inner else tokens
                given = docs.given_tags(None if inner else doc, words, dictionary_of(tokenizer))
                docs.mark_tags(marked, words, tagger, given, self._tags)
        if doc.ents:
            docs.mark_entities(marked, doc, tokens)
        return marked

    @property
    def _uses_tags(self) -> bool:
        return self._learned is not None and (self._learned.traits.uses_tags or bool(self.tags))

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
        if not self.learned.has_corpus:
            raise NotTrainedError(
                "Terms need a corpus, and this pipeline has read none, so it gives only keywords. "
                "Run `spacy unseg train CORPUS OUT --base general --components terms`."
            )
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

        With no text at all it gives only keywords. That needs a trained tokenizer of this package,
        or else the `background` "general".
        """
        from ..bridge.terms import read_words
        from ..models.terms.variants import train_terms

        self.nlp = nlp = nlp or self.nlp
        options, settings = ReadOptions(encoding=encoding, skip_bad=skip_bad), self.settings
        if stop_words:
            self.add_stop_words(read_stop_words(stop_words, options))
        if self._keeps_model(corpus):
            return
        self._tagger = TermTagger()
        wants_general = isinstance(background, str | Path) and is_general(background)
        source = TrainingText(self.name, corpus, get_examples, nlp, options, seed)
        needs_text = not (wants_general or getattr(nlp.tokenizer, "is_trained", False))
        documents = source.sample(settings.budget, required=needs_text)
        if corpus is None and not documents:
            return self._start_without_corpus()
        traits = self._traits(general=wants_general)
        texts = [document.text for document in documents]
        others = TrainingText(
            self.name, () if wants_general else background or (), None, nlp, options, seed
        )
        general = [document.text for document in others.sample(settings.budget)]
        sentences = list(map(read_words, read_segmented(segmented, options))) if segmented else []

        inner = None
        if _cuts_characters(nlp.tokenizer):
            inner = JointTokenizer(Vocab())
            inner.initialize(corpus=texts + general, seed=source.seed, keep_text=False)
        if getattr(nlp.tokenizer, "is_supervised", False):
            settings = replace(settings, trust=settings.supervised_trust)
        if settings.sweeps < 0:
            settings = replace(settings, sweeps=3 if self.retokenize and sentences else 0)
        model = train_terms(
            zip(
                self._read(texts, inner, traits, settings),
                (d.domain for d in documents),
                strict=True,
            ),
            [*sentences, *(self._read(general, inner, traits, settings) if general else ())],
            settings if keep_text else replace(settings, max_text=0),
            traits,
            source.seed,
        )
        self._learned, self._inner_tokenizer = model, inner
        self._give_credit()
        self(Doc(nlp.vocab))  # Compile now what the first text needs.
        return None

    def _start_without_corpus(self) -> None:
        from ..models.terms.model import TermModel

        inner = None
        if _cuts_characters(self.nlp.tokenizer):
            inner = JointTokenizer(Vocab())
            inner.initialize(base=BUILT_IN)
        self._learned = TermModel.without_corpus(self.settings, self._traits(general=True))
        self._inner_tokenizer = inner
        self._give_credit()

    def _traits(self, *, general: bool) -> "Traits":
        """Tags come from general Chinese too, so a pipeline of raw text alone goes without them."""
        from ..models.terms.phrases.traits import Traits, general_rows

        traits = Traits(stop_words=self.stop_words)
        if words := general_dictionary(self.nlp.tokenizer, required=general):
            traits = replace(traits, general=general_rows(words))
        factories = [self.nlp.get_pipe_meta(name).factory for name in self.nlp.pipe_names]
        has_tags = bool(words) or "unseg_tagger" in factories
        return replace(traits, uses_tags=has_tags and self.settings.ranking != "ratio")

    def _read(
        self,
        texts: list[str],
        inner: JointTokenizer | None,
        traits: "Traits",
        settings: TermSettings,
    ) -> Iterator["MarkedText"]:
        """The texts, cut as they will be when they reach this component."""
        from ..bridge.terms import mark_ids, read_batch, split_batch

        tokenizer = inner or self.nlp.tokenizer
        tagger = self._tagger.find(self.nlp) if traits.uses_tags else None
        batches: Any
        if tagger and not inner:
            batches = tagged_batches(self.nlp, texts, self.name, tagger)
        else:
            cuts = (
                cut_without_docs(inner, texts) if inner else cut_texts(self.nlp, texts, self.name)
            )
            batches = (
                (b, tagger.tag_text(*b.joined) if tagger else None) for b in in_batches(cuts)
            )
        for batch, ids in batches:
            marked = read_batch(batch, tokenizer, for_sampler=settings.uses_dp4)
            if tagger:
                mark_ids(marked, batch.joined, tagger, ids, dictionary_of(tokenizer))
            yield from split_batch(batch, marked)

    def _credits(self) -> list[Credit]:
        return [WORD_LISTS, OWN_TEXT, OPENCC] if self._uses_tags else [OPENCC]

    def _state(self, beside: Sequence[str] | None = None) -> State:
        """`beside` names the components that are saved with it. By default, those of its `nlp`."""
        meta, arrays = self._learned.state() if self._learned else ({}, {})
        if self._inner_tokenizer:
            arrays["tokenizer"] = np.frombuffer(self._inner_tokenizer.to_bytes(), np.uint8)
        if self._uses_tags:
            names = self.nlp.component_names if beside is None else beside
            arrays |= self._tagger.state(self.nlp, names)
        return meta, arrays

    def _bytes_beside(self, names: Sequence[str]) -> bytes:
        return pack(self.kind, *self._state(names), compress=True)

    def _load(self, saved: Archive) -> None:
        from ..models.terms.variants import load_terms

        model, cutter = load_terms(saved) if "domains" in saved else None, None
        if "tokenizer" in saved:
            data = saved.array("tokenizer", np.uint8).tobytes()
            cutter = JointTokenizer(Vocab()).from_bytes(data)
        self._learned, self._inner_tokenizer, self._tagger = model, cutter, TermTagger.load(saved)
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


@cache
def _bridge() -> Any:
    """It needs numba. An import statement for each Doc would be slow."""
    from ..bridge import terms

    return terms


def _cuts_characters(tokenizer: object) -> bool:
    return isinstance(tokenizer, ChineseTokenizer) and tokenizer.segmenter == Segmenter.char
