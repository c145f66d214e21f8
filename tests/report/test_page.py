"""The report in a real browser."""

import re

import pytest
from playwright.sync_api import expect

import spacy_unseg
from spacy_unseg.files import read_user_dict
from spacy_unseg.report import collect

MARKUP = '</script><img src=x onerror="document.title=1"><!--<script>&amp;$data'


@pytest.fixture(scope="module")
def data(full_nlp, corpus, gold):
    return collect(full_nlp, sample=[*corpus[:5], "鼹魑鬾魍鳎琴。"], gold=gold[:50])


def column(page, number):
    return page.locator(f"#lexicon tbody td:nth-child({number})").all_text_contents()


@pytest.mark.parametrize("width", [1200, 360])
def test_every_section_is_there_and_fits(show, data, full_nlp, corpus, width):
    page = show(data, width)
    titles = ["Words", "Sample", "Doubts", "Terms", "Senses", "Scores", "Training"]
    assert page.locator("h2").all_text_contents() == titles
    assert page.locator("#training svg").count() == 2
    tokens = page.locator(".document").first.locator(".token").all_text_contents()
    assert tokens == [token.text for token in full_nlp(corpus[0])]
    assert page.locator(".document .keyword").count() > 0
    assert page.locator("#terms h3").all_text_contents() == full_nlp.get_pipe("unseg_terms").domains
    expect(page.locator("#scores .figures")).to_contain_text(f"{100 * data['scores']['f1']:.1f}")
    page.locator("#senses select").select_option(index=1)
    expect(page.locator("#senses h3").first).to_contain_text(f"{data['senses'][1]['word']}#1")
    clarity = data["senses"][1]["senses"][0]["clarity"]
    expect(page.locator("#senses")).to_contain_text(f"Clarity: {clarity:.2f}")
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_entities_are_listed_and_marked(show):
    nlp = spacy_unseg.load_general("entities")
    page = show(collect(nlp, sample=["赵一鸣住在宁波市。", "我爱宁波市。"]))
    assert page.locator("#entities td").all_text_contents() == ["赵一鸣", "1", "宁波市", "2"]
    assert page.locator(".document .entity").all_text_contents() == ["赵一鸣", "宁波市", "宁波市"]


def test_sections_of_absent_components_are_left_out(show, nlp):
    assert show(collect(nlp)).locator("h2").all_text_contents() == ["Words", "Training"]


def test_search_sort_and_export(show, data, tmp_path):
    page = show(data)
    page.get_by_label("Which words").select_option("All words")
    page.get_by_role("button", name="Count").click()
    assert column(page, 3)[0] == str(min(data["lexicon"]["counts"]))
    page.get_by_role("button", name="Word", exact=True).click()
    assert column(page, 2) == sorted(data["lexicon"]["words"])[:20]
    expect(page.locator("#export")).to_be_disabled()
    for query, word in (("斯塔", "阿斯塔菲耶娃"), ("理员", "图书管理员")):
        page.get_by_role("searchbox").fill(query)
        assert column(page, 2) == [word]
        expect(page.locator("#lexicon mark")).to_have_text(word)
        page.get_by_label(word).check()
    with page.expect_download() as download:
        page.locator("#export").click()
    download.value.save_as(tmp_path / "user.txt")
    assert list(read_user_dict(tmp_path / "user.txt")) == ["阿斯塔菲耶娃", "图书管理员"]


def test_it_opens_with_the_new_words(show, data):
    words = column(show(data), 2)
    assert "阿斯塔菲耶娃" in words and not {"的", "学生"} & set(words)


def test_a_search_keeps_the_view_and_the_order(show):
    lexicon = {"words": ["面", "拉面", "烩面", "焖面"], "counts": [9, 5, 1, 3], "new": [2, 3]}
    page = show({"lexicon": lexicon | {"confidences": [1] * 4, "examples": [""] * 4}})
    page.get_by_role("button", name="Count").click()
    page.get_by_role("searchbox").fill("面")
    assert column(page, 2) == ["焖面", "烩面"]
    page.get_by_role("button", name="2 more among all words").click()
    assert column(page, 2) == ["面", "拉面", "焖面", "烩面"]


def test_a_phone_reaches_examples_details_and_the_legend(show, data):
    page = show(data, 360)
    example = page.locator("#lexicon td:last-child").first.bounding_box()
    assert example["width"] > 200 and example["x"] + example["width"] <= 360
    word = page.locator(".document .keyword").first
    word.click()
    expect(page.locator(".note")).to_contain_text(f"keyword: {word.text_content()}")
    page.get_by_text("What the tags mean").click()
    expect(page.get_by_text("ns place")).to_be_visible()


def test_words_have_tags_and_can_be_limited_to_a_kind(show, data):
    page = show(data)
    page.get_by_label("Which words").select_option("All words")
    page.get_by_label("Which kind").select_option("places")
    assert (sorted(column(page, 2)), column(page, 5)) == (["乌鲁木齐", "北京"], ["ns", "ns"])


def test_the_example_marks_the_token_and_no_other_occurrence(show):
    lexicon = {"words": ["了"], "counts": [1], "confidences": [0]}
    page = show({"lexicon": lexicon | {"examples": ["𠮷了然了。"], "places": [3]}})
    assert page.locator("#lexicon td:last-child span").inner_html() == "𠮷了然<mark>了</mark>。"


def test_labels_follow_the_browser_and_the_switch(show, data):
    page = show(data, locale="zh-TW")
    assert page.locator("h2").first.text_content() == "词语"
    labels = page.locator("h2, th, nav, label, #export, .figures span").all_text_contents()
    assert not re.findall("[a-z]{3}", "".join(labels))
    page.get_by_label("阿斯塔菲耶娃").check()
    page.locator("#language").click()
    assert page.locator("h2").first.text_content() == "Words"
    expect(page.get_by_label("阿斯塔菲耶娃")).to_be_checked()


def test_markup_stays_text(show, full_nlp):
    data = collect(full_nlp, title=MARKUP, sample=[MARKUP], gold=[[MARKUP]])
    data["lexicon"] = {"words": [MARKUP], "counts": [1], "confidences": [0], "examples": [MARKUP]}
    data["terms"][0]["domain"] = data["senses"][0]["senses"][0]["label"] = MARKUP
    page = show(data)
    assert page.locator("h1").text_content() == MARKUP
    assert page.locator("#sample .tokens").text_content() == MARKUP
    assert column(page, 2) == column(page, 5) == [MARKUP]
    assert page.locator("#terms h3").first.text_content() == MARKUP
    assert page.locator("img").count() == 0


def test_a_large_lexicon_is_shown_a_page_at_a_time(show):
    n = 200_000
    words = [chr(0x4E00 + i // 500) + chr(0x6000 + i % 500) for i in range(n)]
    lexicon = {"words": words, "counts": [*range(n)], "confidences": [0.5] * n, "examples": words}
    page = show({"lexicon": lexicon})
    page.get_by_role("button", name="Next").click()
    expect(page.get_by_role("status")).to_have_text("21 to 40 of 200,000")
    assert column(page, 2) == words[-21:-41:-1]
    assert page.locator("*").count() < 500
