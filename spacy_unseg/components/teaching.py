"""A pipeline as a teacher. The tokenizer and the components learn from the same Docs."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from ..bridge.docs import heads_of
from ..general import PRECISE, built_in_base
from ..general.credits import teacher_line
from ..progress import track
from ..tokenizers.cutters.origin import Origin
from .opening import open_pipeline
from .sharing import kept

if TYPE_CHECKING:
    from ..tokenizers.cutters.lattice import LatticeCutter

_LEARNERS = ("unseg_tagger", "unseg_entities")
_STEP = 2000  # characters that are read at once, between two updates of the progress bar


class Lessons:
    """`teacher` is a built-in base, a pipeline's folder or package, or a pipeline.

    `student` is the pipeline that is being trained, and `encoder` the folder of the encoder.
    """

    def __init__(self, teacher: Any, student: Language | None, encoder: str | None) -> None:
        teacher = kept(("teacher", teacher)) or teacher
        name = None if isinstance(teacher, Language) else built_in_base(teacher)
        self._learners = _learners(student)
        self._docs: list[Doc] = []
        self._is_precise = name == PRECISE
        if name:
            self._nlp: Any = _built_in(teacher, self._learners.values(), encoder)
        else:
            self._nlp = teacher if isinstance(teacher, Language) else _saved(teacher)
        if heads := heads_of(self._nlp.tokenizer):
            heads.open()  # so that a fault shows before the corpus is read

    @property
    def origin(self) -> Origin:
        """What the student owes to the teacher."""
        line = "" if self._is_precise else teacher_line(self._nlp.meta)
        return Origin(encoder=bool(heads_of(self._nlp.tokenizer)), teachers=line)

    def by_component(self) -> dict[str, list[Doc]]:
        return dict.fromkeys(self._learners, self._docs)

    def cut(self, student: "LatticeCutter", sentences: list[str]) -> list[list[str]]:
        """The words of each sentence, whitespace included."""
        from ..text.batches import groups
        from ..tokenizers.cutters.precise import PreciseCutter

        nlp = self._nlp
        if self._is_precise:  # the student's lattice is the better one, as it has read the corpus
            nlp.tokenizer.take_over(PreciseCutter.of(student, heads_of(nlp.tokenizer)), None, None)
        tokenize = getattr(nlp.tokenizer, "pipe", lambda texts: map(nlp.make_doc, texts))
        docs: dict[str, Doc] = {}
        by_length = list(groups(sorted(sentences, key=len), size=_STEP))  # the fastest order
        for group in track(by_length, "The teacher reads"):
            docs.update(zip(group, nlp.pipe(tokenize(group)), strict=True))
        self._docs += map(docs.__getitem__, sentences)
        return [
            [p for token in doc for p in (token.text, token.whitespace_) if p] for doc in self._docs
        ]


def lessons_of(nlp: Language, name: str) -> list[Doc]:
    """What a teacher has just taught this pipeline's tokenizer. Each component gets it once."""
    return getattr(nlp.tokenizer, "lessons", {}).pop(name, [])


def _learners(nlp: Language | None) -> dict[str, str]:
    """The name and the factory of each component that a teacher teaches."""
    factories = {name: nlp.get_pipe_meta(name).factory for name in nlp.pipe_names} if nlp else {}
    return {name: factory for name, factory in factories.items() if factory in _LEARNERS}


def _built_in(base: str | Path, factories: Iterable[str], encoder: str | None) -> Language:
    block = {"@tokenizers": "spacy-unseg.JointTokenizer.v1", "encoder": encoder}
    nlp: Any = spacy.blank("zh", config={"nlp": {"tokenizer": block}})
    nlp.tokenizer.initialize(nlp=nlp, base=base)
    for factory in dict.fromkeys(factories):
        nlp.add_pipe(factory).initialize()
    return nlp


def _saved(teacher: str | Path) -> Language:
    return open_pipeline(teacher, "teacher", "Name precise, or a pipeline's folder or package.")
