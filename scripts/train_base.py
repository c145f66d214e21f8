"""Train the built-in models on the package's text, and write their weights to the package.

Run this after any change to that text or to the features. Name some of the parts to train only
those. The heads need the extra `precise`, about 3 GB of memory, and ten minutes on two cores.
"""

import argparse
from pathlib import Path

from spacy_unseg.general import entities, heads, tagger
from spacy_unseg.general.build import recipe
from spacy_unseg.general.build.corpus import own_lines, own_text


def train_base() -> Path:
    recipe.save_weights(recipe.train_general(list(own_text().values())).model.weights)
    return recipe.WEIGHTS


def train_tags() -> Path:
    tagger.save_weights(tagger.train_general_tagger(own_lines()))
    return tagger.WEIGHTS


def train_entities() -> Path:
    entities.save_weights(entities.train_default_recognizer(lines := own_lines()), lines)
    return entities.WEIGHTS


def train_heads() -> Path:
    heads.save_weights(heads.train_default_heads(own_lines()))
    return heads.WEIGHTS


PARTS = {"base": train_base, "tagger": train_tags, "entities": train_entities, "heads": train_heads}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
    names = parser.parse_args().parts or list(PARTS)
    if unknown := set(names) - set(PARTS):
        parser.error(f"unknown: {', '.join(sorted(unknown))}")
    for name in names:
        path = PARTS[name]()
        print(f"Wrote {path}, {path.stat().st_size / 1e6:.1f} MB.")
