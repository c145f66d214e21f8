import gc
import tracemalloc
from itertools import pairwise

import spacy

from spacy_unseg.bulk.docs import annotate
from spacy_unseg.files import Document


def test_memory_stays_flat_over_distinct_texts(model_dir):
    nlp = spacy.load(model_dir)

    def held_after(numbers):
        texts = (Document(f"学生{n}喜欢x{n}和{chr(0x4E00 + n % 20_000)}") for n in numbers)
        assert sum(1 for _ in annotate(nlp, texts)) == len(numbers)
        gc.collect()
        return tracemalloc.get_traced_memory()[0], len(nlp.vocab.strings)

    held_after(range(10))
    tracemalloc.start()
    try:
        held = [held_after(range(*ends)) for ends in pairwise([0, 2000, 7000, 12_000])]
    finally:
        tracemalloc.stop()
    sizes, strings = zip(*held, strict=True)
    assert len(set(strings)) == 1
    # A hash table may double once, but a leak would show in both steps.
    assert min(late - early for early, late in pairwise(sizes)) < 100_000
