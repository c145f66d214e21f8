import re
from itertools import combinations

import pytest
import spacy
from playwright.sync_api import expect

from spacy_unseg.bulk import count_words
from spacy_unseg.files import Document
from spacy_unseg.report import render_counts


@pytest.fixture(scope="module")
def counts(nlp, corpus):
    return count_words(nlp, [Document(text, str(int("购买" in text))) for text in corpus[:600]])


@pytest.mark.parametrize("width", [1200, 360])
def test_the_cloud_fits_and_no_words_overlap(show, counts, width):
    page = show(render_counts(counts), width)
    words = page.locator(".cloud button")
    assert words.all_text_contents()[:20] == [word.word for word in counts.commonest(20)]
    boxes = words.evaluate_all("all => all.map(word => word.getBoundingClientRect().toJSON())")
    for a, b in combinations(boxes, 2):
        across = min(a["right"], b["right"]) - max(a["left"], b["left"])
        assert across < 0.1 or min(a["bottom"], b["bottom"]) - max(a["top"], b["top"]) < 0.1
    page.set_viewport_size({"width": 320, "height": 800})
    expect(page.locator("html")).to_have_js_property("scrollWidth", 320)


def test_each_label_has_a_cloud_and_bars_and_a_click_shows_examples(show, counts):
    page = show(render_counts(counts))
    page.locator("select").select_option(label="Label 1")
    assert page.locator(".cloud button").first.text_content() == "购买"
    card = page.locator("#domains .card").nth(1)
    assert re.fullmatch(r"购买[\d.]+100\.0%", card.locator("button.bar").first.text_content())
    for button in (card.locator("button.bar").first, page.locator(".cloud button").first):
        button.click()
        assert page.locator("dialog li mark").all_text_contents() == ["购买"] * 3
        page.keyboard.press("Escape")
        expect(page.locator("dialog")).to_have_count(0)
    page.locator("#commonest .more").click()
    assert page.locator("#commonest button.bar").count() == len(counts.commonest(100))


def test_the_labels_are_translated(show, counts):
    page = show(render_counts(counts, title="评论"), locale="zh-TW")
    page.locator(".cloud button").first.click()
    assert not re.findall(
        "[a-z]{3}|undefined", " ".join(page.locator("main, dialog").all_inner_texts())
    )
    page.get_by_text("关闭").click()
    page.locator("#language").click()
    assert page.title() == "评论: word counts"


def test_markup_stays_text_and_no_words_are_no_fault(show):
    markup, nlp = "</script><b>__proto__</b>", spacy.blank("en")
    counts = count_words(nlp, [Document(markup, markup), "constructor"], all_words=True)
    page = show(render_counts(counts, title=markup))
    page.locator("#domains button.bar").first.click()
    assert page.locator("dialog li").first.text_content() in markup
    assert page.locator("dialog h3").text_content() == f"Label {markup}"
    assert "no words" in show(render_counts(count_words(nlp, []))).locator("main").inner_text()
