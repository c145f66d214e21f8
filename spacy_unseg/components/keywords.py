"""The extensions that `unseg_terms` sets, and the scorer of keywords."""

from collections.abc import Callable, Iterable
from typing import Any

from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import registry

from ..bridge.domains import get_domain, set_domain
from ..errors import SettingsError
from ..evaluation.keywords import score_keywords

SCORER = "spacy-unseg.KeywordScorer.v1"
Scorer = Callable[..., dict[str, Any]]

KEYWORDS_KEY: Any = ("._.", "keywords", None, None)  # in `doc.user_data`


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


def _get_keywords(doc: Doc) -> list[Any]:
    """A list of tuples, whatever msgpack made of it between processes or in a DocBin."""
    stored = doc.user_data.get(KEYWORDS_KEY) or ()
    return [item if isinstance(item, str) else tuple(item) for item in stored]


def _set_keywords(doc: Doc, keywords: Iterable[Any] | None) -> None:
    doc.user_data[KEYWORDS_KEY] = list(keywords or ())


# On import, so that a process that only reads a DocBin has them too.
if not Doc.has_extension("domain"):
    Doc.set_extension("domain", getter=get_domain, setter=set_domain)
if not Doc.has_extension("keywords"):
    Doc.set_extension("keywords", getter=_get_keywords, setter=_set_keywords)


def _keyword_texts(doc: Doc) -> list[str]:
    texts = [item if isinstance(item, str) else item[0] for item in _get_keywords(doc)]
    return texts or [span.text for span in doc.spans.get("keywords", ())]
