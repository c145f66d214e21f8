"""Teaching the tagger and the entities. Some of the own text goes along, so that they keep it."""

from collections.abc import Sequence

from ...models.entities.model import Recognizer
from ...models.entities.trainer import MarkedWords, batch_of, completed, train_recognizer
from ...models.tagger.labels import Label, TaggedWords
from ...models.tagger.model import Tagger
from ...models.tagger.trainer import train_tagger
from ...tokenizers.training.teaching import replayed
from ..tagger import labelled
from .corpus import TaggedLine, own_lines

_EPOCHS, _RATE = 4, 0.15  # tuned on the entity benchmark


def learn_tags(tagger: Tagger, lessons: Sequence[TaggedWords], seed: int) -> Tagger:
    """From a teacher with other tags, the tagger takes only the parts of speech."""
    tags = [label.tag for lesson in lessons for label in lesson.labels]
    has_own_tags = 2 * sum(map(set(tagger.tags).__contains__, tags)) >= len(tags)

    def usable(sentence: TaggedWords, with_tags: bool) -> TaggedWords:
        known = {
            label: wanted if any(own.agrees(wanted) for own in tagger.labels) else Label("")
            for label in set(sentence.labels)
            for wanted in [Label(label.tag) if with_tags else Label("", label.pos)]
        }
        return sentence._replace(labels=list(map(known.__getitem__, sentence.labels)))

    own = [usable(labelled(line), True) for line in _replay(lessons, seed)]
    sentences = [*(usable(lesson, has_own_tags) for lesson in lessons), *own]
    return train_tagger(tagger, sentences, epochs=_EPOCHS, seed=seed)


def learn_entities(model: Recognizer, lessons: Sequence[MarkedWords], seed: int) -> Recognizer:
    """The model goes on finding the labels that the teacher never gave."""
    unmarked = set(model.labels) - {e.label for lesson in lessons for e in lesson.entities}
    own = [MarkedWords(line.words, line.entities) for line in _replay(lessons, seed)]
    batch = batch_of(model, [*(completed(lesson, model, unmarked) for lesson in lessons), *own])
    return train_recognizer(model, [batch] * _EPOCHS, _RATE, seed)


def _replay(lessons: Sequence[TaggedWords | MarkedWords], seed: int) -> list[TaggedLine]:
    lines, size = own_lines(), sum(len(word) for lesson in lessons for word in lesson.words)
    return [lines[n] for n in replayed([line.words for line in lines], size, seed)]
