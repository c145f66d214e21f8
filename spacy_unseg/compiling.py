"""Compiling every kernel ahead of its use.

A kernel is compiled for the types that it is called with, so the sure way to get them all is to
use every feature once, on a tiny made-up corpus.
"""

import os
import random
import subprocess
import sys
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import spacy
from spacy.language import Language
from spacy.training import Example

from .bridge.guards import Proposal, permitted
from .components.overlap import OverlapResolver
from .components.tagger import PartOfSpeechTagger
from .errors import UnsegError
from .files import Document
from .general import BUILT_IN
from .kernels.cache import PORTABLE, writable_folder
from .pipeline import load_general, train
from .settings import Grain

_ALL = "sentences,overlap,tagger,entities,terms,senses"
_TEXT = "一丁·丂七，2024年的A4纸“丈三”。\n下丌 不与"


def compile_kernels(*, portable: bool = False) -> Path:
    """Compile what is missing, and return the folder that holds the kernels.

    `portable` code uses no feature that only some processors of this architecture have.
    """
    folder = writable_folder()
    if portable:  # numba reads the processor's name once, when it is imported
        names = dict(zip(("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES"), PORTABLE, strict=True))
        command = [sys.executable, "-c", f"import {__name__} as m; m.compile_kernels()"]
        if subprocess.call(command, env=os.environ | names):
            raise UnsegError("Compiling failed. The message above says why.")
        return folder
    with TemporaryDirectory() as name, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        _use_everything(Path(name))
    return folder


def _use_everything(folder: Path) -> None:
    rng = random.Random(0)
    words = ["".join(chr(0x4E00 + rng.randrange(60)) for _ in range(2 + n % 2)) for n in range(40)]
    lines = [[*rng.choices(words, k=8), "，", *rng.choices(words, k=5), "。"] for _ in range(400)]
    corpus = [Document("".join(line), str(n % 2)) for n, line in enumerate(lines)]
    corpus += [Document(_TEXT, "0")] * 5
    listed, segmented = folder / "words.txt", folder / "segmented.txt"
    listed.write_text("".join(f"{word} 5\n" for word in words), encoding="utf-8")
    segmented.write_text("".join(f"{' '.join(line)}\n" for line in lines), encoding="utf-8")
    tagged = folder / "tagged.txt"
    tagged.write_text(f"{words[0]}/n {words[1]}/v", encoding="utf-8")

    sampling = {"sweeps": 2, "neighbours": 2, "coin": True}
    paper: dict[str, Any] = {
        "nlp": {"tokenizer": {"segmenter": {"start": "random"}, "characters": {"rounds": 1}}},
        "components": {
            "unseg_terms": {"retokenize": True, "dp4": sampling},
            "unseg_senses": {"settings": {"model": "nonparametric", "chains": 1}},
        },
    }
    runs: list[dict[str, Any]] = [
        {"components": _ALL},
        {"lexicon": listed, "jobs": 2},
        {"segmented": segmented, "lexicon": listed, "components": _ALL, "config": paper},
        {"base": folder / "2", "tagged": tagged},
    ]
    texts = [_TEXT, *(text for text, _ in corpus)]
    for number, options in enumerate(runs):
        train(corpus, **options).to_disk(folder / str(number))
        _annotate(spacy.load(folder / str(number)), texts, words)
    adapted: Any = load_general()
    adapted.tokenizer.initialize(corpus=corpus, base=BUILT_IN, segmented=segmented, lexicon=listed)
    _annotate(adapted, texts, words)


def _annotate(nlp: Language, texts: list[str], words: list[str]) -> None:
    tokenizer: Any = nlp.tokenizer
    tokenizer.add_words([text[1:3] for text in texts[:20]], force=False)
    tokenizer.add_words([words[2], (words[3][:1], words[3][1:])], ignore_case=True)
    tokenizer.correct([doubt.words for doubt in tokenizer.doubts(texts[:20], n=2)] + [words[4]])
    list(nlp.pipe(texts))
    list(tokenizer.pipe(texts))
    tokenizer.learned.cut_lines(texts, tokenizer.dictionary)
    tokenizer.lexicon.new_words(words)
    tokenizer.learned.shares(words[:1])
    doc = tokenizer(words[0])
    tokens = doc.to_array(["ORTH", "SPACY"])
    permitted(
        doc, tokens, [Proposal(0, len(doc), len(words[0]), 1)], tokenizer, tokenizer.dictionary
    )
    for text in texts[:20]:
        for grain in Grain:
            tokenizer.cut(text, grain)
        tokenizer.cut_for_search(text)
    for _, pipe in nlp.pipeline:
        if hasattr(pipe, "add_stop_words"):
            pipe.add_stop_words(words[:1])
        elif isinstance(pipe, OverlapResolver):
            pipe.learned.ambiguities(_TEXT)
        elif isinstance(pipe, PartOfSpeechTagger):
            pipe.learned.tag_words(words)
            pipe.update([Example(nlp.make_doc(_TEXT), nlp(_TEXT))])
