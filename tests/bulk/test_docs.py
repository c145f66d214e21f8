import gc
import tracemalloc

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
        early, late = held_after(range(2000)), held_after(range(2000, 7000))
    finally:
        tracemalloc.stop()
    assert late[1] == early[1]
    assert late[0] - early[0] < 100_000
