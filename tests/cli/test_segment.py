import json

import spacy
from spacy.tokens import DocBin
from spacy.training.converters import conllu_to_docs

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
