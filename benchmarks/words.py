"""Word F1 from raw text, and with a word list."""

import io
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import jieba
import sentencepiece

import spacy_unseg

from ._common import TEST_SETS, gold, jieba_dictionary, print_table, raw, training_text, word_f1
from ._eleve import train_eleve

Cut = Callable[[str], Sequence[str]]


def run(data: Path) -> None:
    systems: dict[str, Callable[[list[str]], Cut]] = {
        "Raw text": lambda lines: spacy_unseg.train(lines).tokenizer.cut,
        "Raw text, no rules": lambda lines: spacy_unseg.train(lines, rules=False).tokenizer.cut,
        "Raw text + jieba's word list": lambda lines: (
            spacy_unseg.train(lines, lexicon=jieba_dictionary()).tokenizer.cut
        ),
        "jieba": lambda _: jieba.lcut,
        "ELeVE": train_eleve,
        "SentencePiece": _sentencepiece,
    }

    def rows() -> Iterator[list[object]]:
        for name, train in systems.items():
            scores = [word_f1(train(training_text(data, s)), gold(data, s)) for s in TEST_SETS]
            unseen = word_f1(train(raw(gold(data, "news"))), gold(data, "pku"))
            yield [name, *scores, unseen]

    print_table(["Word F1", *TEST_SETS, "pku, unseen"], rows())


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
