"""All of the tokenizer that works with strings. It does not import spaCy."""

import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from ..errors import InputError, UnsegWarning
from ..settings import Grain
from .learner import Learner

if TYPE_CHECKING:
    from ..files import Document
    from ..text.user.dictionary import UserDictionary
    from ..tokenizers.answers.doubts import Doubt
    from ..tokenizers.cutters.cutter import BaseCutter, Cutter
    from ..tokenizers.cutters.lexicon import Lexicon
    from ..tokenizers.grain.grains import GrainCutter


class WordTokenizer(Learner["Cutter"]):
    """A model, a user dictionary and a grain. JointTokenizer adds Docs, training and saving."""

    kind = "tokenizer"
    _in_file: ClassVar[tuple[str, ...]] = ("_learned", "dictionary", "_grain_cutters")
    _grain: Grain | None = None  # None for the standard grain, as that is the quickest to check

    def take_over(
        self, cutter: "Cutter", dictionary: "UserDictionary | None", grain: str | None
    ) -> None:
        """Cut with what `read_base` gives."""
        from ..text.user.dictionary import UserDictionary

        if dictionary is None:
            dictionary = UserDictionary(folding=cutter.splitter.folding)
        self._learned, self.dictionary, self.grain = cutter, dictionary, grain or Grain.standard

    def cut(self, text: str, grain: str | None = None) -> list[str]:
        """The words of `text`, without whitespace and without building a Doc.

        grain: "fine", "standard" or "coarse". By default, the tokenizer's own `grain`.
        """
        if grain is None and self._grain is None:
            return (self._learned or self.learned).cut(text, self.dictionary)
        return self.cutter(grain).cut(text, self.dictionary)

    def cut_many(
        self, texts: Iterable[str], grain: str | None = None, *, jobs: int = 1
    ) -> Iterator[list[str]]:
        """What `cut` gives for each text, in order. It reads some batches of texts ahead.

        jobs: The number of threads that decode.
        """
        from ..runtime.workers import check_jobs
        from ..tokenizers.cutters.many import cut_many

        check_jobs(jobs)
        if isinstance(texts, str):
            raise InputError("cut_many takes several texts, such as a list. For one, use cut.")
        return cut_many(self.cutter(grain), texts, self.dictionary, jobs)

    @property
    def grain(self) -> str:
        """That of the Docs: "fine", "standard" or "coarse". It is saved with the pipeline."""
        return (self._grain or Grain.standard).value

    @grain.setter
    def grain(self, name: str) -> None:
        self._grain = None if Grain(name) is Grain.standard else Grain(name)

    def cutter(self, grain: str | None = None) -> "BaseCutter":
        """What cuts at this grain, or else at the tokenizer's own."""
        chosen, standard = self._grain if grain is None else Grain(grain), self.learned
        if chosen is None or chosen is Grain.standard:
            return standard
        found = self._grain_cutters.get(chosen)
        if found is None or found.standard is not standard:
            from ..general.lists.kinds import general_kinds
            from ..tokenizers.grain.grains import GrainCutter

            found = self._grain_cutters[chosen] = GrainCutter(standard, chosen, general_kinds())
        return found

    @cached_property
    def _grain_cutters(self) -> dict[Grain, "GrainCutter"]:
        return {}

    def cut_for_search(
        self, text: str, *, offsets: bool = False, characters: bool = False
    ) -> list[Any]:
        """Each standard word, the words and pieces inside it, and the listed words the cut split.

        offsets: Give each as (word, start, end).
        characters: Add each ideograph, and the pairs of them that a wrong cut would hide.
        """
        starts, ends = self.learned.search_spans(text, self.dictionary, characters).tolist()
        spans = zip(starts, ends, strict=True)
        return [(text[a:b], a, b) if offsets else text[a:b] for a, b in spans]

    def confidences(self, text: str) -> list[float]:
        """For each word of `cut(text)`, the probability that it is right."""
        from ..tokenizers.answers.doubts import word_confidences

        return word_confidences(self.learned, text, self.dictionary, self.cutter())

    def doubts(self, texts: "Iterable[str | Document]", n: int = 200) -> list["Doubt"]:
        """The `n` strings whose answers would mend most of the texts, for `correct`."""
        from ..tokenizers.answers.doubts import find_doubts

        return find_doubts(self.learned, texts, self.dictionary, n)

    def correct(self, answers: Iterable[str | Sequence[str]]) -> None:
        """Take each answer as the words that its string should be: ("色素沉着",), ("中", "将").

        It holds where the tokenizer has a boundary at both ends of the string. A base also
        learns from a round of answers how to cut other strings, so give them in one call.
        """
        from ..tokenizers.training.answers import learn_answers

        new = self.dictionary.correct(answers)
        if self._learned:
            self._learned = learn_answers(self._learned, self.dictionary.corrections, new)

    @property
    def corrections(self) -> list[tuple[str, ...]]:
        """The answers so far."""
        return list(self.dictionary.corrections)

    @property
    def is_supervised(self) -> bool:
        """Whether it has learned from segmented text."""
        return self.is_trained and self.learned.is_supervised

    def _how_to_train(self) -> str:
        return (
            "This tokenizer has not been trained. Run `spacy unseg train CORPUS OUT` and load "
            "OUT, or give it a `corpus` in [initialize.tokenizer] and call nlp.initialize()."
        )

    @property
    def lexicon(self) -> "Lexicon":
        """The learned words, commonest first, each with its count and confidence."""
        return self.learned.lexicon

    @cached_property
    def dictionary(self) -> "UserDictionary":
        from ..text.user.dictionary import UserDictionary

        return UserDictionary()

    def add_words(
        self,
        words: Iterable[str | Sequence[str]],
        *,
        force: bool = True,
        ignore_case: bool = False,
        tag: str | None = None,
    ) -> None:
        """Make these words always come out whole. A list of parts forces that split.

        force: If false, the words are only preferred, and their context may overrule them.
        ignore_case: Match their letters in any case.
        tag: The tag that `unseg_tagger` gives them in every context.
        """
        self.dictionary.add(words, force=force, ignore_case=ignore_case, tag=tag)

    def remove_words(self, words: Iterable[str | Sequence[str]]) -> None:
        """Take words out of the user dictionary. What the model has learned stays."""
        absent = [word for word in self.dictionary.remove(words) if isinstance(word, str)]
        whole = [
            w
            for w in absent
            if self.is_trained and len(w) > 1 and self.cut(w, Grain.standard) == [w]
        ]
        if whole:
            parts = whole[0][: len(whole[0]) // 2], whole[0][len(whole[0]) // 2 :]
            warnings.warn(
                f"{', '.join(whole[:5])}: not in the user dictionary, but learned, so nothing was "
                f"removed. To split such a word, give its parts, as in correct([{parts!r}]).",
                UnsegWarning,
                stacklevel=2,
            )

    def add_patterns(self, patterns: Iterable[str | re.Pattern[str]]) -> None:
        """Make each match of these regular expressions one token. They go before any word."""
        self.dictionary.add_patterns(patterns)

    def remove_patterns(self, patterns: Iterable[str | re.Pattern[str]]) -> None:
        self.dictionary.remove_patterns(patterns)
