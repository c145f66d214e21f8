import pytest
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from spacy_unseg.errors import InputError, UnsegWarning
from spacy_unseg.files import DOMAIN_KEY, ReadOptions, read_documents, read_segmented


def rows(*words):
    return "".join(f"{index}\t{word}" + "\t_" * 8 + "\n" for index, word in words)


CONLLU = (
    "# sent_id = 1\n# text = 下雨 了\n"
    + rows(("1-2", "下雨了"), (1, "下雨"), (2, "了"), ("2.1", "吧"))
    + "\n"
    + rows((1, "买"), (2, "USB"), (3, "hub"), (4, "#"))
)


@pytest.mark.parametrize("name", ["a.conllu", "a.txt"])
def test_conllu(name, save):
    path = save(name, CONLLU)
    assert list(read_segmented(path)) == [["下雨", "了"], ["买", "USB", "hub", "#"]]
    assert [text for text, _ in read_documents(path)] == ["下雨 了", "买USB hub#"]


@pytest.mark.parametrize("line", ["2\t了\n", rows((3, "了"))])
def test_a_bad_line_costs_its_whole_sentence(line, save):
    path = save("a.conllu", rows((1, "下雨")) + line + "\n" + rows((1, "天晴")))
    with pytest.raises(InputError, match=r"a\.conllu, line 2"):
        list(read_segmented(path))
    with pytest.warns(UnsegWarning, match="skipped 1 "):
        assert list(read_segmented(path, ReadOptions(skip_bad=True))) == [["天晴"]]


@pytest.mark.parametrize("keep", [True, False])
def test_docbin(keep, save, feed):
    doc = Doc(Vocab(), words=["下雨", "\n", "了"], spaces=[False] * 3)
    doc.user_data[DOMAIN_KEY] = "天气"
    data = DocBin(docs=[doc], store_user_data=keep).to_bytes()
    assert list(read_segmented(save("a.spacy", data))) == [["下雨", "了"]]
    feed(data)
    assert list(read_documents("-")) == [("下雨\n了", "天气" if keep else None)]
    with pytest.raises(InputError, match=r"b\.spacy is not a DocBin"):
        list(read_documents(save("b.spacy", data[:-9])))
