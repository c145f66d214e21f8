import json

import pytest

from spacy_unseg.errors import InputError, UnsegWarning
from spacy_unseg.files import MAX_JSON_DEPTH, ReadOptions, read_documents, read_records

RECORDS = [{"text": '他说："[好}"', "domain": "小说"}, {"id": [1, {}], "text": "湿疹\n皮炎"}]
EXPECTED = [('他说："[好}"', "小说"), ("湿疹\n皮炎", None)]
LINES = "\n".join(json.dumps(record, ensure_ascii=False) for record in RECORDS)


def read(path, **options):
    return list(read_documents(path, ReadOptions(**options)))


@pytest.mark.parametrize("name", ["a.jsonl", "a.JSON", "a.txt", "a"])
@pytest.mark.parametrize(
    "content",
    [
        LINES,
        "\n" + LINES.replace("\n", "\n \n\ufeff"),
        f"```json\n// export\n{LINES}\n```",
        LINES.replace("text", "Text").replace("domain", "领域"),
        json.dumps(RECORDS),
        json.dumps(RECORDS, indent=2),
        f"```\n{json.dumps(RECORDS)}\n```",
        "\n".join(json.dumps(record, indent=2) for record in RECORDS),
    ],
    ids=range(8),
)
def test_layouts(name, content, save):
    assert read(save(name, content)) == EXPECTED


def test_named_fields(save):
    path = save("a.jsonl", '{"text": "甲", "note": "乙", "ward": 7}')
    assert read(path, text_field="note", domain_field="ward") == [("乙", "7")]
    with pytest.warns(UnsegWarning, match="no record has a 'wad'"):
        read(path, domain_field="wad")


def test_half_an_emoji_is_replaced(save):
    path = save("a.jsonl", r'{"text": "\ud83d\ude00\ud83d", "domain": "\udc00"}')
    assert read(path) == [("😀\ufffd", "\ufffd")]


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ('{"text": "甲', "not valid JSON"),
        ('{"note": "甲"}', "no key 'text' among 'note'.*--text-field"),
        ('{"text": null}', "must be a string"),
        ('{"text": 1' + "0" * 5000 + "}", "not valid JSON|must be a string"),
        ('{"text": "甲", "domain": ["乙"]}', "must be one name"),
        ("[1]", "no record"),
        ("[" * 100_000, "limit of 100 levels"),
    ],
    ids=range(7),
)
def test_a_bad_record(line, reason, save):
    path = save("a.jsonl", f"{LINES}\n\n{line}\n{LINES}")
    with pytest.raises(InputError, match=rf"a\.jsonl, line 4: .*({reason})"):
        read(path)
    with pytest.warns(UnsegWarning, match="skipped 1 "):
        assert read(path, skip_bad=True) == EXPECTED * 2


def test_nesting_up_to_the_limit(save):
    depth = MAX_JSON_DEPTH - 1
    path = save("a.jsonl", '{"text": "%s", "x": %s}' % ("[" * 500, "[" * depth + "]" * depth))  # noqa: UP031
    assert read(path) == [("[" * 500, None)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('[\n{"text": "甲"},\n{"text":\n 乙}\n]', "line 3: .*not valid JSON"),
        ('[\n{"text": "甲"},\n{"text":', "line 3: .*cut short"),
        ('[\n{"text": "甲"}', "line 2: .*cut short"),
        ('[\n"甲"]\n"乙"', "line 3: there is more"),
        ("[" * 100_000, "line 1: .*limit of 100 levels"),
    ],
    ids=range(5),
)
def test_a_bad_array(content, message, save):
    with pytest.raises(InputError, match=message):
        read(save("a.json", content))


def test_a_stray_byte_in_an_array_spoils_only_its_record(save):
    path = save("a.json", '["天气很好", "'.encode() + b'\xff", "' + '下雨了"]'.encode())
    with pytest.warns(UnsegWarning, match="skipped 1 "):
        assert read(path, skip_bad=True) == [("天气很好", None), ("下雨了", None)]


CHAT = {
    "shop": {"city": "苏州"},
    "messages": [
        {"from": "顾客", "text": "几点开门"},
        {"from": "店员", "photo": "a.png"},
        {"from": "店员", "Text": ["九点", {"type": "bold", "text": "整"}]},
    ],
}


@pytest.mark.parametrize(
    ("record", "text", "domain", "expected"),
    [
        (CHAT, "messages.text", "messages.from", [("几点开门", "顾客"), ("九点整", "店员")]),
        (CHAT, "messages.0.text", "shop.city", [("几点开门", "苏州")]),
        ({"a": {"b": "甲", "c": {"d": 0}}}, "a.b", "a.c.d", [("甲", "0")]),
        ({"a": {"b": ["甲", "乙"]}, "domain": "丙"}, "a.b", None, [("甲", "丙"), ("乙", "丙")]),
        ({"a.b": "甲", "a": {"b": "乙"}}, "a.b", None, [("甲", None)]),
        ({"text": "甲", "a": {"b": "乙"}}, None, "a.b", [("甲", "乙")]),
        ({"a": []}, "a.b", None, []),
    ],
)
def test_a_path_reaches_into_a_record(record, text, domain, expected, save):
    options = ReadOptions(text_field=text, domain_field=domain)
    for name, indent in (("a.jsonl", None), ("a.json", 2)):
        assert (
            list(read_documents(save(name, json.dumps(record, indent=indent)), options)) == expected
        )


def test_the_columns_of_a_nested_record(save):
    path = save("a.jsonl", json.dumps(CHAT))
    first, picture, _ = read_records(path, ReadOptions(text_field="messages.text"))
    assert first.names == ["shop", "messages.from", "messages.text"]
    assert picture.document.text == ""


@pytest.mark.parametrize(
    ("text", "domain", "message"),
    [
        ("messages.body", None, "line 1: there is no key 'messages.body' among.*'messages.text'"),
        ("shop.city", "messages.from", "'messages.from' must be one name"),
    ],
)
def test_a_path_that_leads_nowhere(text, domain, message, save):
    with pytest.raises(InputError, match=message):
        list(read_documents(save("a.jsonl", json.dumps(CHAT)), ReadOptions(None, text, domain)))
