import json

import pytest
import spacy
from spacy.tokens import DocBin
from spacy.training.converters import conllu_to_docs

import spacy_unseg
from spacy_unseg.files import read_lines

TEXT = "好，tea  OK"
WORDS = ["好", "，", "tea", "OK"]


def test_a_line_in_is_a_line_out(run, model_dir, nlp, corpus):
    lines = [corpus[0], "", " \u3000", TEXT, corpus[1]]
    output = run("segment", model_dir, input="\n".join(lines)).stdout
    words = [[token.text for token in nlp(line) if not token.is_space] for line in lines]
    assert output == "".join(" ".join(line) + "\n" for line in words)


def test_jsonl(run, model_dir, tmp_path):
    path = tmp_path / "in.jsonl"
    path.write_text(json.dumps({"text": TEXT, "domain": "茶"}))
    assert json.loads(run("segment", model_dir, path, "--format", "jsonl").stdout) == {
        "text": TEXT,
        "words": WORDS,
        "offsets": [[0, 1], [1, 2], [2, 5], [7, 9]],
        "domain": "茶",
    }


def test_spacy_reads_the_conllu(run, model_dir):
    output = run("segment", model_dir, "-", "--format", "conllu", input=f"\n{TEXT}\n").stdout
    assert output.startswith("# sent_id = 2\n# text = 好，tea OK\n")
    (doc,) = conllu_to_docs(output, no_print=True)
    assert [token.text for token in doc] == WORDS
    assert doc.text.strip() == "好，tea OK"


@pytest.mark.parametrize("jobs", [1, 2])
def test_conllu_has_sentences(run, model_dir, tmp_path, jobs):
    path = tmp_path / "out.conllu"
    run("segment", model_dir, "-o", path, "--jobs", jobs, input="学生喜欢苹果。医生呢？ 咖啡\n钢琴")
    output = path.read_text(encoding="utf-8")
    ids = [line.split()[-1] for line in output.splitlines() if line.startswith("# sent_id")]
    assert ids == ["1-1", "1-2", "1-3", "2"]
    assert len(list(conllu_to_docs(output, n_sents=1, no_print=True))) == 4
    assert [text for text, _ in read_lines(path)] == ["学生喜欢苹果。", "医生呢？", "咖啡", "钢琴"]


def test_docbin_holds_every_line_whatever_its_length(run, model_dir, corpus, tmp_path):
    lines = [corpus[0], "", "a" * 1_000_001, TEXT]
    path = tmp_path / "out.spacy"
    run("segment", model_dir, "--format", "docbin", "-o", path, input="\n".join(lines))
    docs = DocBin().from_disk(path).get_docs(spacy.blank("zh").vocab)
    assert [doc.text for doc in docs] == lines


def test_missing_file(refuse, model_dir, tmp_path):
    assert "absent.txt" in refuse("segment", model_dir, tmp_path / "absent.txt")


def test_jobs_give_the_same_lines(run, model_dir, corpus_file):
    one, two = (run("segment", model_dir, corpus_file, "--jobs", jobs).stdout for jobs in (1, 2))
    assert one == two and one.count("\n") == 3000


def test_output_dir_resumes(run, model_dir, tmp_path):
    for name in ("a", "b"):
        (tmp_path / name).write_text(TEXT, encoding="utf-8")
    out = tmp_path / "out"
    assert "Wrote 1 file " in run("segment", model_dir, tmp_path / "a", "--output-dir", out).stdout
    both = ["segment", model_dir, tmp_path / "a", tmp_path / "b", "--output-dir", out]
    assert "An earlier run wrote 1 more" in run(*both).stdout
    assert "Wrote 2 files" in run(*both, "--overwrite").stdout
    assert (out / "b.txt").read_text(encoding="utf-8").split() == WORDS


def test_options_that_do_not_go_together(refuse, model_dir, corpus_file, tmp_path):
    command = ["segment", model_dir, corpus_file]
    assert "not both" in refuse(*command, "-o", tmp_path / "a", "--output-dir", tmp_path / "b")
    assert "--output-dir" in refuse(*command, "--scheduler", "")
    assert "1 or more" in refuse(*command, "--jobs", 0)


def test_a_table_is_written_back_row_for_row(run, model_dir, tmp_path):
    (table := tmp_path / "a.csv").write_text(
        "id,text,words\n007,学生喜欢苹果,-1.5\n,,\n2,=咖啡,2031-04-09\n", encoding="gbk"
    )
    run("segment", model_dir, table, "--keep-columns", "-o", tmp_path / "b.csv")
    assert (tmp_path / "b.csv").read_text(encoding="utf-8").splitlines() == [
        "\ufeffid,text,words,words_2",
        "'007,学生喜欢苹果,-1.5,学生 喜欢 苹果",
        ",,,",
        "2,'=咖啡,2031-04-09,'= 咖啡",
    ]


def test_jsonl_is_written_back(run, model_dir, tmp_path):
    (records := tmp_path / "a.jsonl").write_text('{"n": [1], "text": "喜欢苹果"}', encoding="utf-8")
    found = json.loads(run("segment", model_dir, records, "--keep-columns").stdout)
    assert found == {"n": [1], "text": "喜欢苹果", "words": ["喜欢", "苹果"]}


def test_a_file_gives_what_a_pipe_gives(run, model_dir, tmp_path):
    text = " 学生 喜欢苹果 \n\n\u3000\n\u200b咖啡\n\n"
    (path := tmp_path / "a.txt").write_text(text, encoding="utf-8")
    assert run("segment", model_dir, path).stdout == run("segment", model_dir, input=text).stdout


def test_search(run, refuse, corpus, tmp_path):
    (words := tmp_path / "words.txt").write_text("图书\n管理员\n魑魅\n", encoding="utf-8")
    spacy_unseg.train(corpus, lexicon=words).to_disk(model := tmp_path / "model")
    assert (
        run("segment", model, "--search", input="图书管理员 咖啡").stdout
        == "图书 图书管理员 管理员 咖啡\n"
    )
    found = json.loads(
        run("segment", model, "--search", "--format", "jsonl", input="图书管理员").stdout
    )
    assert found["offsets"] == [[0, 2], [0, 5], [2, 5]]
    assert "text or jsonl" in refuse("segment", model, "--search", "--format", "conllu", input="")


def test_search_with_characters(run, refuse, model_dir):
    found = run("segment", model_dir, "--search", "--characters", input="咖啡").stdout
    assert found == "咖 咖啡 啡\n"
    assert "Give --search too" in refuse("segment", model_dir, "--characters", input="咖啡")


def test_grain(run, refuse, model_dir, tmp_path):
    fine = "segment", model_dir, "--grain", "fine"
    (path := tmp_path / "a.csv").write_text("text\n图书管理员\n", encoding="utf-8")
    assert run(*fine, path).stdout == run(*fine, path, "--jobs", 2).stdout == "图书 管理 员\n"
    assert "图书 管理 员" in run(*fine, path, "--keep-columns").stdout
    assert json.loads(run(*fine, path, "--format", "jsonl").stdout)["words"][-1] == "员"
    assert "no --grain" in refuse(*fine, "--search", path)
    run(*fine, path, "--output-dir", tmp_path / "out")
    assert "--overwrite" in refuse("segment", model_dir, path, "--output-dir", tmp_path / "out")
