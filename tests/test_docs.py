"""The manual's examples run, its links lead somewhere, and its names and figures are right."""

import inspect
import json
import re
import shlex
import shutil
from dataclasses import asdict
from importlib import import_module
from pathlib import Path
from statistics import mean

import pytest
import typer
from spacy.cli import app as spacy_app
from typer.testing import CliRunner

from spacy_unseg.cli import app
from spacy_unseg.components.entities import EntityFinder
from spacy_unseg.components.tagger import PartOfSpeechTagger
from spacy_unseg.models.characters.settings import CharacterSettings
from spacy_unseg.models.overlap.settings import OverlapSettings
from spacy_unseg.models.segmenter.settings import SegmenterSettings
from spacy_unseg.models.senses.settings import SenseSettings
from spacy_unseg.models.terms.settings import TermSettings

ROOT = Path(__file__).parent.parent
READMES, BENCHMARKS = sorted(ROOT.glob("README*.md")), ROOT / "docs" / "benchmarks.md"
PAGES = [*READMES, *sorted(ROOT.glob("docs/*.md"))]
EXAMPLE = re.compile(r"^```(python|sh)\n(.*?)^```", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^spacy ((?:unseg (?!compile)|assemble).*)", re.MULTILINE)
SETS = "pku msr cityu dermatology novel forum cantonese weibo wiki classical".split()
GENERAL, TAUGHT = "general, no corpus", "Taught, on text that it has not read"


def read(page):
    return page.read_text(encoding="utf-8")


@pytest.fixture
def files(corpus, gold, model_dir, tmp_path, monkeypatch):
    """A working folder with the files that the examples name."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(model_dir, "my-model")
    shutil.copytree(ROOT / "configs", "configs")
    Path("notes").mkdir()
    papers = [json.dumps({"text": text, "domain": "医学"}) for text in corpus[:300]]
    contents = {
        "corpus.txt notes.txt notes/a.txt": corpus[:1500],
        "new-notes.txt news.txt": corpus[-50:],
        "gold.txt sentences.txt other-tool.txt": [" ".join(words) for words in gold[:100]],
        "tagged.txt": ["学生/n 喜欢/v 苹果/n 。"],
        "words.txt known.txt": ["学生", "喜欢"],
        "papers.jsonl new-papers.jsonl": papers,
        "answers.tsv": ["string\tanswer", "中将\t中 将"],
        "reviews.csv": ["label,text", f"1,{corpus[0]}", f"0,{corpus[1]}"],
    }
    for names, lines in contents.items():
        for name in names.split():
            Path(name).write_text("\n".join(lines), encoding="utf-8")


@pytest.mark.filterwarnings("ignore::spacy_unseg.errors.UnsegWarning")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, files, tiny_precise, tiny_bert, monkeypatch):
    monkeypatch.setattr("spacy_unseg.models.encoder.source.BERT", tiny_bert[0])  # for the senses
    names = {}
    for language, example in EXAMPLE.findall(read(page)):
        if language == "python":
            exec(compile(example, page.name, "exec"), names)
        for command in COMMAND.findall(example):
            arguments = shlex.split(command, comments=True)
            arguments += ["--overwrite"] * ("train" in arguments)
            result = CliRunner().invoke(spacy_app, arguments)
            assert result.exit_code == 0, (command, result.output, result.exception)


def spelled(function):
    """A function's arguments as the API page shows them."""
    parameters = inspect.signature(function).parameters.values()
    public = [p for p in parameters if not p.name.startswith(("_", "pkuseg"))]
    bare = (
        p.replace(annotation=p.empty, default=p.default if _is_plain(p.default) else ...)
        for p in public
    )
    return str(inspect.Signature(list(bare))).replace("Ellipsis", "...").replace("'", '"')


def _is_plain(default):
    return default is inspect.Parameter.empty or isinstance(default, str | int | tuple | None)


def resolve(name, nlp):
    first, *rest = name.split(".")
    parts = {"tokenizer": nlp.tokenizer} | {n.removeprefix("unseg_"): p for n, p in nlp.pipeline}
    parts["tagger"] = PartOfSpeechTagger(nlp)
    parts["entities"] = EntityFinder(nlp)
    if first not in parts:
        module, _, last = f"spacy_unseg.{name}".rpartition(".")
        return getattr(import_module(module), last)
    found = parts[first]
    for attribute in rest:
        found = getattr(found, attribute)
    return found


def test_the_api_page_has_the_real_arguments(full_nlp):
    page = read(ROOT / "docs" / "api.md")
    rows = re.findall(r"^\| `([\w.]+)(\(.*?\))?` \|", page, re.MULTILINE)
    assert len(rows) > 40
    for name, arguments in rows:
        found = resolve(name, full_nlp)
        assert arguments == (spelled(found) if callable(found) else ""), name
    for name, command in typer.main.get_command(app).commands.items():
        [row] = re.findall(rf"^\| \[`{name}`\].*", page, re.MULTILINE)
        options = {option for p in command.params for option in p.opts if option.startswith("--")}
        assert set(re.findall(r"`(--[\w-]+)`", row)) == options, name


def tables(page):
    """Each table as rows of cells, with its header first."""
    found = re.findall(r"(?:^\|.*\n)+", read(page), re.MULTILINE)
    return [
        [[cell.strip() for cell in row.split("|")[1:-1]] for row in rows if "---" not in row]
        for rows in map(str.splitlines, found)
    ]


def measured(title, name):
    """The first row of that name in the benchmarks' tables of that title, by column."""
    for header, *rows in tables(BENCHMARKS):
        for row in rows:
            if (header[0], row[0]) == (title, name):
                return dict(zip(header, row, strict=True))
    pytest.fail(f"The benchmarks have no row {name!r} under {title!r}.")


def word_scores(system):
    return list(map(measured("Word F1", system).__getitem__, SETS))


def entity_score(system):
    return measured("Entity F1", system)["mean"]


@pytest.mark.parametrize("page", READMES, ids=lambda page: page.name)
def test_the_readmes_word_scores_are_those_of_the_benchmarks(page):
    systems = [GENERAL, "--base general", TAUGHT, "precise", "Raw text"]
    scores = list(map(word_scores, [*systems, "wapic", "zh_core_web_sm", "thulac", "jieba"]))
    best = [max(column, key=float) for column in zip(*scores, strict=True)]
    expected = [
        [f"**{n}**" if n == top else n for n, top in zip(row, best, strict=True)] for row in scores
    ]
    [(_, *rows)] = [table for table in tables(page) if "PKU" in table[0][1]]
    assert [row[1:] for row in rows] == expected


@pytest.mark.parametrize("page", READMES, ids=lambda page: page.name)
def test_the_readmes_choice_of_models_is_that_of_the_benchmarks(page):
    _, *rows = tables(page)[0]
    *_, words, entities, speeds, _ = zip(*rows, strict=True)
    means = (mean(map(float, word_scores(system))) for system in (GENERAL, "precise", TAUGHT))
    assert words == tuple(f"{score:.1f}" for score in means)
    assert entities == tuple(map(entity_score, ["`general`", "`precise`", "… taught"]))
    millions = measured("Million characters a second", "load_general()")["Docs"].split()[0]
    assert speeds[0] == f"{1e6 * float(millions):,.0f}"
    assert speeds[1].replace(",", "") in read(BENCHMARKS).replace(",", "").split()


@pytest.mark.parametrize("page", READMES, ids=lambda page: page.name)
def test_the_readmes_entity_scores_are_those_of_the_benchmarks(page):
    [line] = [line for line in read(page).splitlines() if "LAC" in line]
    expected = map(entity_score, ["`general`", "zh_core_web_sm", "LAC"])
    assert re.findall(r"\d+\.\d+", line) == list(expected)


@pytest.mark.parametrize("page", READMES, ids=lambda page: page.name)
def test_the_readmes_speeds_are_those_of_the_benchmarks(page):
    row = measured("Million characters a second", "load_general()")
    ratios = re.findall(r"\((.*?)\)", row["Docs"] + row["Strings"])
    ratios.append(measured("Strings, two cores", "cut_many(texts, jobs=2)")["To its best"])
    assert re.findall(r"(\d\.\d+) (?:times|倍)", read(page)) == ratios


@pytest.mark.parametrize("page", READMES, ids=lambda page: page.name)
def test_the_readmes_list_every_page(page):
    listed = re.findall(r"\(docs/(\w+\.md)\)", str(tables(page)[-2:]))
    assert sorted(listed) == sorted(path.name for path in ROOT.glob("docs/*.md"))


@pytest.mark.parametrize("page", READMES, ids=lambda page: page.name)
def test_the_readmes_example_prints_what_it_shows(page, capsys):
    [example] = [code for language, code in EXAMPLE.findall(read(page)) if language == "python"]
    exec(example, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^# (.*)", example, re.MULTILINE)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", read(page)):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", read(linked).lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


@pytest.mark.parametrize(
    ("page", "settings"),
    [
        ("settings", SegmenterSettings),
        ("settings", CharacterSettings),
        ("components", OverlapSettings),
        ("terms", TermSettings),
        ("senses", SenseSettings),
    ],
)
def test_every_setting_stands_with_its_default(page, settings):
    text = read(ROOT / "docs" / f"{page}.md")
    if settings is CharacterSettings:  # it shares a page, and some names
        text = text.partition("## The character model")[2]
    rows = re.findall(r"^\| (`[^|]*`) \| ([^|]*) \|", text, re.MULTILINE)
    for name, default in asdict(settings()).items():
        names, cell = next((n.split(", "), cell) for n, cell in rows if f"`{name}`" in n)
        stated = json.loads(f"[{cell.replace('`', '')}]")
        value = stated[names.index(f"`{name}`") % len(stated)]
        assert value == json.loads(json.dumps(default)), name
