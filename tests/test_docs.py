"""The manual's examples run, its links lead somewhere, and its settings are the real ones."""

import json
import re
import shutil
from dataclasses import asdict
from pathlib import Path

import pytest

from spacy_unseg.models.characters.settings import CharacterSettings
from spacy_unseg.models.overlap.settings import OverlapSettings
from spacy_unseg.models.segmenter.settings import SegmenterSettings
from spacy_unseg.models.senses.settings import SenseSettings
from spacy_unseg.models.terms.settings import TermSettings

ROOT = Path(__file__).parent.parent
PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md")])
EXAMPLE = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)


def read(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.filterwarnings("ignore::spacy_unseg.errors.UnsegWarning")
@pytest.mark.parametrize(
    "page", [p for p in PAGES if EXAMPLE.search(read(p))], ids=lambda p: p.name
)
def test_examples_run(page, corpus_file, full_nlp, model_dir, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(corpus_file, "corpus.txt")
    shutil.copytree(model_dir, "my-model")
    Path("training").mkdir()
    full_nlp.to_disk("training/full")
    names = {}
    for example in EXAMPLE.findall(read(page)):
        exec(compile(example, page.name, "exec"), names)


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
        ("training", SegmenterSettings),
        ("segmented", CharacterSettings),
        ("overlap", OverlapSettings),
        ("terms", TermSettings),
        ("senses", SenseSettings),
    ],
)
def test_every_setting_stands_with_its_default(page, settings):
    rows = re.findall(r"^\| (`[^|]*`) \| ([^|]*) \|", read(ROOT / "docs" / f"{page}.md"), re.M)
    for name, default in asdict(settings()).items():
        names, cell = next((n.split(", "), cell) for n, cell in rows if f"`{name}`" in n)
        stated = json.loads(f"[{cell.replace('`', '')}]")
        value = stated[names.index(f"`{name}`") % len(stated)]
        assert value == json.loads(json.dumps(default)), name
