import gzip
import os
import pickle
import threading

import pytest

from spacy_unseg.errors import InputError, UnsegWarning
from spacy_unseg.files import Corpus, ReadOptions, list_files, read_documents, read_lines


def test_documents_are_trimmed_and_never_blank(save):
    path = save("a.txt", "\u3000\u3000甲 乙 \n\n \t\n\ufeff丙\n\x1a")
    assert list(read_documents(path)) == [("甲 乙", None), ("丙", None)]


def test_a_folder_with_stray_files(save, tmp_path):
    wanted = [
        save("a.jsonl.gz", gzip.compress(b'{"text": "A"}')),
        save("b.txt", "乙\n丙", "utf-16"),
    ]
    for name in [".DS_Store", ".git/config", "__MACOSX/a.txt", "Thumbs.db", "README.md", "b.txt~"]:
        save(name, "丁")
    save("photo.png", b"\x89PNG\r\n")
    with pytest.warns(UnsegWarning, match=r"not text .*photo\.png"):
        assert list_files(tmp_path) == wanted
        assert [text for text, _ in read_documents(tmp_path)] == ["A", "乙", "丙"]


def test_a_folder_is_a_domain_and_a_file_a_document(save, tmp_path):
    save("医学/2024/a.txt", "\u3000湿疹\r\n\r\n皮炎\r\n")
    save("小说/b.jsonl", '{"text": "甲"}\n{"text": "乙", "domain": "武侠"}')
    (tmp_path / "小说/loop").symlink_to(tmp_path)
    assert list(read_documents(tmp_path)) == [
        ("湿疹\n皮炎", "医学"),
        ("甲", "小说"),
        ("乙", "武侠"),
    ]


def test_a_folder_name_in_gbk(save, tmp_path):
    try:
        save(os.fsdecode("经济与管理".encode("gbk")) + "/a.txt", "甲")
    except (OSError, UnicodeError):
        pytest.skip("this file system takes only Unicode names")
    assert list(read_documents(tmp_path)) == [("甲", "经济与管理")]


def test_a_huge_file_in_a_domain_is_cut_between_lines(save, tmp_path):
    lines = ["长" * 999] * 1500
    save("小说/a.txt", "\n".join(lines))
    parts = [text for text, _ in read_documents(tmp_path)]
    assert [part.count("\n") + 1 for part in parts] == [1000, 500]


def test_paths_are_checked_before_reading(save, tmp_path):
    with pytest.raises(InputError, match="holds no text files"):
        list_files(tmp_path)
    with pytest.raises(InputError, match="path is empty"):
        list_files("")
    with pytest.raises(InputError, match=r"b\.txt does not exist"):
        next(read_documents([save("a.txt", "甲"), tmp_path / "b.txt"]))


def test_a_corpus_can_be_read_again_and_pickled(save):
    paths = [save("b.jsonl", '{"t": "乙"}'), str(save("a.txt", "甲"))]
    corpus = Corpus(iter(paths), ReadOptions(text_field="t"))
    assert list(corpus) == list(corpus) == [("乙", None), ("甲", None)]
    assert list(pickle.loads(pickle.dumps(corpus))) == list(corpus)


def test_corpora_share_standard_input(feed):
    feed("甲\n", "乙\n")
    corpus = pickle.loads(pickle.dumps(Corpus("-")))
    assert list(corpus) == list(corpus) == list(Corpus("-")) == [("甲", None), ("乙", None)]
    feed('{"text": "丙"}\n{\n')
    with pytest.raises(InputError, match="standard input, line 2"):
        list(Corpus("-"))


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_named_pipe_can_be_read_again(tmp_path):
    path = tmp_path / "pipe"
    os.mkfifo(path)
    threading.Thread(target=path.write_bytes, args=["甲\n".encode()], daemon=True).start()
    corpus = Corpus(path)
    assert list(corpus) == list(corpus) == [("甲", None)]


@pytest.mark.parametrize("earlier", [[], ["乙"]])
def test_what_is_added_to_a_folders_file_meanwhile_is_not_read(earlier, tmp_path):
    """As in `segment m notes/ | tee -a notes/z.txt`."""
    (tmp_path / "a.txt").write_text("甲\n", encoding="utf-8")
    with (tmp_path / "z.txt").open("w", encoding="utf-8", buffering=1) as output:
        output.writelines(f"{text}\n" for text in earlier)
        lines = read_lines(tmp_path)
        output.write(f"{next(lines).text}\n")
        assert [text for text, _ in lines] == earlier
