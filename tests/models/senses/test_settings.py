import pytest

from spacy_unseg.errors import SettingsError
from spacy_unseg.models.senses.settings import MAX_SENSES, SenseSettings


def test_zipfs_law_takes_the_frequency_per_hundred_million_words():
    law = SenseSettings(zipf=0.27)
    assert law.senses_for(4000, 10**8) == law.senses_for(40, 10**6) == 8  # 0.27 · 4000^0.404
    assert law.senses_for(1, 10**9) == 1
    assert law.senses_for(10, 10) == MAX_SENSES
    assert SenseSettings(senses=3).senses_for(4000, 10**8) == 3


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("model", "lda"),
        ("senses", MAX_SENSES + 1),
        ("beta", 0.0),
        ("window", 21),
        ("positions", -1),
        ("burn_in", 10**6),
        ("chains", -1),
        ("max_occurrences", 1),
    ],
)
def test_a_value_out_of_range_is_named(name, value):
    with pytest.raises(SettingsError, match=f"^{name} must be"):
        SenseSettings(**{name: value})
