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
    expect(page.locator(".question")).to_contain_text("问题已答完")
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
    assert [question["count"] for question in section["questions"][:1]] == [100] * bool(item)


MANY = data.questions([Doubt(f"第{n}", (f"第{n}",), [("第", f"{n}")], 1, "", 0) for n in range(20)])


@pytest.mark.parametrize("is_told", [True, False])
def test_an_older_tab_loses_no_answer_of_another(show, tmp_path, is_told):
    older, newer = show({"doubts": MANY}), show({"doubts": MANY})
    if not is_told:
        older.evaluate("window.onstorage = window.onfocus = null")
    for _ in range(15):
        newer.keyboard.press("2")
    older.wait_for_function("() => localStorage.length === 15")
    expect(older.locator(".question mark")).to_have_text("第15" if is_told else "第0")
    older.keyboard.press("1")
    answers = read_answers(download(older, tmp_path / "answers.tsv"))
    assert answers[1:15] == [("第", f"{n}") for n in range(1, 15)]
    assert (len(answers), answers[15 * is_told]) == (15 + is_told, (f"第{15 * is_told}",))


@pytest.mark.parametrize(
    ("name", "expected"), [("as now", "第3"), ("Skip", "第3"), ("Undo", "第1")]
)
def test_a_double_click_counts_once_and_enter_repeats_nothing(show, name, expected):
    page = show({"doubts": MANY})
    page.keyboard.type("11")
    page.get_by_role("button", name=name).dblclick()
    page.keyboard.press("Enter")
    page.keyboard.press("Space")
    assert asked(page) == expected


def test_keys_do_not_answer_behind_the_header(show):
    page = show({"doubts": MANY})
    page.evaluate("document.body.style.height = '3000px'")
    page.evaluate("scrollTo(0, document.querySelector('.example').getBoundingClientRect().top - 5)")
    page.keyboard.press("1")
    assert asked(page) == "第0"


def test_it_shows_the_last_answer_and_what_to_do(show):
    page = show({"doubts": MANY})
    expect(page.locator("#doubts")).to_contain_text("spacy unseg correct MODEL answers.tsv OUT")
    for key, last in (
        ("2", "Last answer: 第 / 0"),
        ("s", "Skipped: 第1"),
        ("u", "Last answer: 第 / 0"),
    ):
        page.keyboard.press(key)
        expect(page.locator("#last")).to_have_text(last)


def test_the_answers_of_an_earlier_release_are_kept(show):
    page = show({"doubts": MANY})
    page.evaluate(f"localStorage['spacy-unseg {MANY['id']}'] = '[[\"第0\"], null]'")
    page.reload()
    assert asked(page) == "第2"


def test_it_says_when_there_are_no_doubts(show):
    expect(show({"doubts": data.questions([])}).locator("#doubts")).to_contain_text("no doubts")
