"""Train the weights of the base `general` on the package's own text, and write them to the package.

Run this after any change to that text's words or to the lattice's features.
"""

from spacy_unseg.general.recipe import WEIGHTS, own_sentences, save_weights, untrained_base
from spacy_unseg.tokenizers.lattice_training import train_weights

if __name__ == "__main__":
    save_weights(train_weights(untrained_base(), own_sentences()).model.weights)
    print(f"Wrote {WEIGHTS}, {WEIGHTS.stat().st_size / 1e6:.1f} MB.")
