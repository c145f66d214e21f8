"""Word F1 from raw text, beside other tools that learn without labels."""

import io
from collections.abc import Callable, Iterator
from pathlib import Path

import sentencepiece

import spacy_unseg

from ._common import Cut, gold, print_table, training_text, word_f1
from ._eleve import train_eleve
from ._peers import converted, simplified

TESTS = ("cityu", "dermatology", "novel")


def run(data: Path) -> None:
    systems: dict[str, Callable[[list[str]], Cut]] = {
        "Raw text, no rules": lambda lines: spacy_unseg.train(lines, rules=False).tokenizer.cut,
        "ELeVE": _on_simplified(train_eleve),
        "SentencePiece": _on_simplified(_sentencepiece),
    }

    def rows() -> Iterator[list[object]]:
        for name, train in systems.items():
            yield [name, *(word_f1(train(training_text(data, s)), gold(data, s)) for s in TESTS)]

    print_table(["Word F1", *TESTS], rows())


def _on_simplified(train: Callable[[list[str]], Cut]) -> Callable[[list[str]], Cut]:
    return lambda lines: converted(train(list(map(simplified, lines))))


def _sentencepiece(lines: list[str]) -> Cut:
    model = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(lines),
        model_writer=model,
        vocab_size=16_000,
        hard_vocab_limit=False,
        character_coverage=1.0,
        normalization_rule_name="identity",
        add_dummy_prefix=False,
        num_threads=1,
        minloglevel=2,
    )
    processor = sentencepiece.SentencePieceProcessor(model_proto=model.getvalue())
    return lambda text: processor.encode(text, out_type=str)
