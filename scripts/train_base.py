"""Train the base `general` and the tagger on the package's text, and write their weights to it.

Run this after any change to that text or to the features. Name `base` or `tagger` to train one.
"""

import argparse
from pathlib import Path

from spacy_unseg.general import tagger
from spacy_unseg.general.build import recipe
from spacy_unseg.general.build.corpus import own_text
from spacy_unseg.models.tagger.trainer import train_tagger


def report(path: Path) -> None:
    print(f"Wrote {path}, {path.stat().st_size / 1e6:.1f} MB.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", choices=["base", "tagger"])
    only = parser.parse_args().only
    if only != "tagger":
        trained = recipe.train_general(list(own_text().values()))
        recipe.save_weights(trained.model.weights)
        report(recipe.WEIGHTS)
    if only != "base":
        tagger.save_weights(train_tagger(tagger.untrained_tagger(), tagger.own_sentences()))
        report(tagger.WEIGHTS)
