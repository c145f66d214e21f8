"""Train the weights of the base `general` on the package's own text, and write them to the package.

Run this after any change to that text or to the lattice's features.
"""

from spacy_unseg.general.corpus import own_text
from spacy_unseg.general.recipe import WEIGHTS, save_weights, train_general

if __name__ == "__main__":
    save_weights(train_general(list(own_text().values())).model.weights)
    print(f"Wrote {WEIGHTS}, {WEIGHTS.stat().st_size / 1e6:.1f} MB.")
