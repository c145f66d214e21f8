import io
import random

import pytest

from spacy_unseg.files import read_lines, spreadsheet_safe, write_rows


@pytest.mark.parametrize(
    "text",
    ["=1+1", " @a", "+86", "-好", "＝好", "\t好", "007", "1e5", "3/4", "5%", "3月4日", "TRUE"],
)
def test_what_a_spreadsheet_would_change_is_escaped(text):
    assert spreadsheet_safe(text) == "'" + text


@pytest.mark.parametrize("text", ["湿疹", "3D打印", "1998年", "'tis", "a=b", ""])
def test_other_text_is_left_alone(text):
    assert spreadsheet_safe(text) == text


def test_numbers_stay_numbers():
    stream = io.StringIO()
    write_rows(stream, ["word", "score"], [("-1", -1.5), ("甲;=1", 2)], ",")
    assert stream.getvalue() == 'word,score\n\'-1,-1.5\n"甲;=1",2\n'


@pytest.mark.parametrize(("name", "delimiter"), [("a.csv", ","), ("a.tsv", "\t")])
def test_what_is_written_reads_back(name, delimiter, save):
    rng = random.Random(0)
    texts = ["".join(rng.choices("'=\",\t\n;1e 好", k=rng.randrange(6))) for _ in range(2000)]
    stream = io.StringIO()
    write_rows(stream, ["id", "text"], enumerate(texts), delimiter)
    assert [text for text, _ in read_lines(save(name, stream.getvalue()))] == texts


def test_a_plain_comma_puts_no_quotes_into_tsv():
    write_rows(stream := io.StringIO(), None, [("慢", "太慢,不来了")])
    assert stream.getvalue() == "慢\t太慢,不来了\n"
