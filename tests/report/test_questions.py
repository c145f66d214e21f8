"""The section of doubts in a real browser."""

import re

import pytest
import spacy
from playwright.sync_api import expect
from spacy.cli import app
from typer.testing import CliRunner

import spacy_unseg.cli  # noqa: F401
from spacy_unseg.files import read_answers
from spacy_unseg.report import collect, data
from spacy_unseg.tokenizers.answers.doubts import Doubt

ODD = ['="𠮷,', "<b>", "007"]
QUESTIONS = data.questions([Doubt(t, (t,), [(t[0], t[1:])], 1, f"看{t}了", 1) for t in ODD])


def unseg(*args):
    result = CliRunner().invoke(app, ["unseg", *map(str, args)], catch_exceptions=False)
    assert result.exit_code == 0, result.output


def asked(page):
    return page.locator(".question mark").text_content()


def choice(page, number):
    return page.locator(".choices button").nth(number - 1).locator(".token").all_text_contents()


def download(page, path):
    with page.expect_download() as started:
        page.locator("#answers").click()
    started.value.save_as(path)
    return path


def test_from_the_first_question_to_the_corrected_pipeline(show, model_dir, corpus, tmp_path):
    text, report = tmp_path / "text.txt", tmp_path / "out.html"
    lines = [line.replace("记者", "鼹魑鬾").replace("司机", "鳎鳐鳓") for line in corpus[:200]]
    text.write_text("\n".join(lines), encoding="utf-8")
    unseg("report", model_dir, report, "--sample", text)
    page = show(report.read_text(encoding="utf-8"))
    page.get_by_role("link", name="Doubts").click()
    first, expected = asked(page), choice(page, 2)
    page.keyboard.press("1")
    page.keyboard.press("u")
    assert asked(page) == first
    page.keyboard.press("2")
    page.keyboard.press("s")
    third, kept = asked(page), choice(page, 1)

    page.reload()
    expect(page.locator("#doubts")).to_contain_text("Question 3 of")
    assert asked(page) == third != first
    page.locator(".choices button").first.click()
    answers = download(page, tmp_path / "answers.tsv")
    unseg("correct", model_dir, answers, tmp_path / "corrected")
    tokenizer = spacy.load(tmp_path / "corrected").tokenizer
    assert tokenizer.corrections == [tuple(expected), tuple(kept)]
    before = spacy.load(model_dir).tokenizer.cut(whole := "\n".join(lines))
    assert tokenizer.cut(whole).count(expected[0]) > before.count(expected[0])

    unseg("doubts", model_dir, text, "-o", tmp_path / "doubts.tsv")
    unanswered = re.sub(rb"(?m)^(?=[^\n]*\t\d+\t)([^\t]*\t)[^\t]*", rb"\1", answers.read_bytes())
    assert unanswered == (tmp_path / "doubts.tsv").read_bytes()


def test_a_cut_of_ones_own_and_odd_strings(show, tmp_path):
    page = show({"doubts": QUESTIONS})
    expect(page.locator("#answers")).to_be_disabled()
    page.get_by_label("Cut before ,").click()
    page.keyboard.press("0")
    assert asked(page) == "<b>"
    page.locator("#language").click()
    for key in "42111":  # there is no fourth choice, and no fourth question
        page.keyboard.press(key)
    expect(page.locator(".question")).to_contain_text("spacy unseg correct")
    answers = download(page, tmp_path / "answers.tsv")
    assert read_answers(answers) == [('="𠮷', ","), ("<", "b>"), ("007",)]
    assert not re.search(r'(^|\t)"?=', answers.read_text(encoding="utf-8"), re.MULTILINE)


def test_keys_answer_only_a_question_that_is_in_view(show, nlp):
    page = show(collect(nlp) | {"doubts": QUESTIONS})
    page.set_viewport_size({"width": 1200, "height": 300})
    page.keyboard.press("1")
    page.set_viewport_size({"width": 1200, "height": 2000})
    page.get_by_role("searchbox").press("1")
    page.get_by_role("searchbox").blur()
    page.keyboard.press("Alt+1")
    assert asked(page) == ODD[0]
    page.keyboard.press("1")
    assert asked(page) == ODD[1]


def test_other_questions_start_afresh(show):
    show({"doubts": QUESTIONS}).keyboard.press("1")
    assert asked(show({"doubts": QUESTIONS})) == ODD[1]
    others = data.questions([Doubt(t, (t,), [tuple(t)], 1, t, 0) for t in ("中将", "才能")])
    assert asked(show({"doubts": others})) == "中将"


@pytest.mark.parametrize("item", ["鼹魑鬾。", ""])
def test_an_endless_sample_is_read_only_so_far(nlp, monkeypatch, item):
    monkeypatch.setattr(data, "DOUBTS_LENGTH", 500)
    section = collect(nlp, sample=iter(lambda: item, None)).get("doubts")
    assert section["questions"][0]["count"] == 100 if item else section is None
