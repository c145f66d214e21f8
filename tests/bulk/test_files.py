import gzip
import io
import multiprocessing
import os

import pytest
import spacy
from spacy.tokens import DocBin

from spacy_unseg.bulk import annotate_files, annotate_stream, annotator, processes
from spacy_unseg.bulk.folder import MANIFEST
from spacy_unseg.errors import InputError, SettingsError, UnsegError, UnsegWarning
from spacy_unseg.files import DOMAIN_KEY, ReadOptions
from spacy_unseg.writing import PARTIAL


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(processes, "BATCH_CHARACTERS", 200)


@pytest.fixture
def source(corpus, tmp_path):
    folder = tmp_path / "in"
    (folder / "医学").mkdir(parents=True)
    (folder / "a.txt").write_text("\n".join(corpus[:100]), "utf-8")
    (folder / "b.txt.gz").write_bytes(gzip.compress(corpus[100].encode()))
    (folder / "empty.txt").touch()
    (folder / "医学/c.csv").write_text(f"id,text\n1,{corpus[101]}\n", "utf-8")
    return folder


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def names(paths):
    return [path.name for path in paths]


@pytest.mark.parametrize("format", ["text", "jsonl", "conllu", "docbin"])
def test_jobs_do_not_change_the_outputs(nlp, source, tmp_path, format):
    for jobs in (1, 2):
        annotate_files(nlp, source, tmp_path / str(jobs), format=format, jobs=jobs)
    assert contents(tmp_path / "1") == contents(tmp_path / "2")


def test_outputs_mirror_the_inputs(nlp, corpus, source, out):
    annotate_files(nlp, source, out)
    texts = {"a.txt": corpus[:100], "b.txt": corpus[100:101], "empty.txt": []}
    assert contents(out) == {
        name: "".join(" ".join(nlp.tokenizer.cut(line)) + "\n" for line in lines).encode()
        for name, lines in (texts | {"医学/c.csv.txt": corpus[101:102]}).items()
    }


def test_a_folder_gives_its_domain(nlp, source, out):
    annotate_files(nlp, source, out, format="docbin")
    (doc,) = DocBin().from_disk(out / "医学/c.csv.spacy").get_docs(spacy.blank("zh").vocab)
    assert doc.user_data[DOMAIN_KEY] == "医学"


def test_a_second_run_does_what_is_missing_or_has_changed(nlp, model_dir, source, out):
    annotate_files(nlp, source, out)
    (out / "b.txt").unlink()
    (source / "empty.txt").write_text("学生", "utf-8")
    written, skipped = annotate_files(spacy.load(model_dir), source, out)
    assert (names(written), names(skipped)) == (["b.txt", "empty.txt"], ["a.txt", "c.csv.txt"])
    assert (out / "empty.txt").read_text("utf-8") == "学生\n"
    assert annotate_files(nlp, source, out, jobs=2).written == []


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_record_leaves_no_part_of_its_file(nlp, corpus, source, out, jobs):
    (source / "z.jsonl").write_text('{"text": "学生喜欢苹果"}\n' * 300 + "{\n", "utf-8")
    with pytest.raises(InputError, match=r"z\.jsonl, line 301"):
        annotate_files(nlp, source, out, jobs=jobs)
    assert set(contents(out)) == {"a.txt", "b.txt", "empty.txt", "医学/c.csv.txt"}
    with pytest.warns(UnsegWarning, match="skipped 1 bad record"):
        written, _ = annotate_files(nlp, source, out, jobs=jobs, skip_bad=True)
    assert names(written) == ["z.jsonl.txt"]


def test_what_a_killed_run_left_is_cleared(nlp, source, out):
    (out / PARTIAL).mkdir(parents=True)
    (out / PARTIAL / "half").write_text("学")
    annotate_files(nlp, source, out)
    assert not (out / PARTIAL).exists()


def test_other_work_is_neither_replaced_nor_taken_for_done(nlp, model_dir, source, out):
    annotate_files(nlp, source, out)
    before = contents(out)
    changed = spacy.load(model_dir)
    changed.tokenizer.add_words(["生喜"])
    with pytest.raises(SettingsError, match="another pipeline"):
        annotate_files(changed, source, out)
    with pytest.raises(SettingsError, match="other options"):
        annotate_files(nlp, source, out, text_field="id")
    with pytest.raises(SettingsError, match="another file"):
        annotate_files(nlp, moved := source.rename(source.with_name("moved")), out)
    (out / MANIFEST).write_text("[1")
    with pytest.raises(InputError, match="damaged"):
        annotate_files(nlp, moved, out)
    (out / MANIFEST).unlink()
    with pytest.raises(SettingsError, match="not written by an earlier run"):
        annotate_files(nlp, moved, out)
    assert contents(out) == before
    assert len(annotate_files(changed, moved, out, overwrite=True).written) == 4
    assert contents(out) != before


def test_refusals(nlp, source, out):
    (source / "b.txt").touch()
    for paths, folder, message in [
        (source, out, "would both become"),
        (source, source / "out", "within the input"),
        (source / "a.txt", source, "would replace the input"),
        (source / "a.txt", source / "b.txt", "is a file"),
        ("-", out, "For a pipe"),
    ]:
        with pytest.raises(UnsegError, match=message):
            annotate_files(nlp, paths, folder, overwrite=True)
    with pytest.raises(SettingsError, match="Choose from text, jsonl"):
        annotate_files(nlp, source, out, format="xml")
    assert not out.exists()


def test_a_worker_without_the_shared_disk_says_so(nlp, source, out):
    task = annotator.Task(source / "a.txt", None, out / "a.txt", out / PARTIAL)
    with pytest.raises(InputError, match="shared disk"):
        annotator.annotate_file(task, annotator.Annotator(nlp, "text", ReadOptions()))


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_stream_has_every_line_before_a_fault(nlp, corpus, jobs):
    def documents():
        yield from corpus[:100]
        raise InputError("bad")

    stream = io.BytesIO()
    with pytest.raises(InputError, match="bad"):
        annotate_stream(nlp, documents(), stream, jobs=jobs)
    assert stream.getvalue().decode().replace(" ", "").splitlines() == corpus[:100]


def test_jobs_read_only_a_little_ahead(nlp, corpus):
    stream = io.BytesIO()

    def documents():
        for number, text in enumerate(corpus[:500]):
            assert number - stream.getvalue().count(b"\n") < 100
            yield text

    annotate_stream(nlp, documents(), stream, jobs=2)
    assert stream.getvalue().count(b"\n") == 500


class Fatal(str):
    """Ends the process that unpickles it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_job_that_dies_gives_an_error(nlp):
    with pytest.raises(UnsegError, match="fewer --jobs"):
        annotate_stream(nlp, [Fatal("学生")], io.BytesIO(), jobs=2)


def test_a_daemonic_worker_does_the_jobs_alone(nlp, corpus, monkeypatch):
    monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    alone, several = io.BytesIO(), io.BytesIO()
    annotate_stream(nlp, corpus[:50], alone)
    with pytest.warns(UnsegWarning, match="daemonic"):
        annotate_stream(nlp, corpus[:50], several, jobs=2)
    assert several.getvalue() == alone.getvalue()
