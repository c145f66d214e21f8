"""The steps of project.yml that score pipelines, if there is gold text that is fair to them."""

import json
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

import spacy
import typer
from spacy.cli.train import train

from spacy_unseg.errors import UnsegError
from spacy_unseg.evaluation.words import score_words
from spacy_unseg.files import read_segmented

DEMO = Path("corpus/demo")
HELD_OUT = DEMO / "held-out.seg.txt"

app = typer.Typer(add_completion=False, rich_markup_mode=None)


def is_demo(path: Path) -> bool:
    return path.resolve().parent == DEMO.resolve()


def unseg(*arguments: str | Path) -> NoReturn:
    """End by running `spacy unseg ARGUMENTS`."""
    sys.exit(subprocess.call([sys.executable, "-m", "spacy", "unseg", *arguments]))


def gold_for(model: Path, corpus: Path, gold: str) -> Path | None:
    """The user's gold text, or else the demo's if `model` has learned from the rest alone."""
    if gold and not is_demo(Path(gold)):
        return Path(gold)
    if not (gold or is_demo(corpus)):
        print(f"No gold text for {corpus}, so no score. To get one, add --vars.gold FILE.")
    elif spacy.load(model).tokenizer.learned.origin.own_text:
        print("No score: the base was trained on the demo's gold text. Add --vars.gold FILE.")
    else:
        file = Path(gold or HELD_OUT)
        print(f"The gold text, {file}, is model-labelled.", flush=True)
        return file
    return None


@app.command()
def evaluate(model: Path, corpus: Path, gold: str, metrics: Path) -> None:
    """Score MODEL, which has learned from CORPUS. GOLD may be ""."""
    metrics.unlink(missing_ok=True)
    if file := gold_for(model, corpus, gold):
        unseg("evaluate", model, file, "--output", metrics)


@app.command()
def report(model: Path, corpus: Path, gold: str, out: Path) -> None:
    """Write the report, with a sample of CORPUS, and with scores if there is gold text."""
    scoring = ["--gold", file] if (file := gold_for(model, corpus, gold)) else []
    unseg("report", model, out, "--sample", corpus, *scoring)


@app.command()
def compare(models: list[Path], corpus: Path, gold: str, metrics: Path) -> None:
    """Give the word F1 of each of MODELS, which have all learned from the same text."""
    metrics.unlink(missing_ok=True)
    if not (file := gold_for(models[0], corpus, gold)):
        return
    sentences, scores = list(read_segmented(file)), {}
    print(f"\n{'':12}Word F1")
    for model in models:
        cut = spacy.load(model).tokenizer.cut
        scores[model.name] = score_words([cut("".join(s)) for s in sentences], sentences).f1
        print(f"{model.name:12}{100 * scores[model.name]:7.2f}")
    metrics.write_text(json.dumps(scores, indent=2), encoding="utf-8")


@app.command()
def further(component: str, out: Path, text: Path, dev: Path) -> None:
    """Train the tagger or the entities on TEXT, scoring on DEV. The demo's DEV scores no other."""
    if is_demo(dev) and is_demo(text):
        print("These scores are too high: the built-in models were trained on all this text.")
    elif is_demo(dev):
        variable = "tagged_dev" if component == "tagger" else "entities_dev"
        print(f"The scores are on the training text. For fair ones, add --vars.{variable} FILE.")
        dev = text
    paths = {"paths.train": str(text), "paths.dev": str(dev)}
    train(f"configs/{component}.cfg", out, overrides=paths)


if __name__ == "__main__":
    try:
        app()
    except UnsegError as error:
        sys.exit(f"Error: {error}")
