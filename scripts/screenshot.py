"""Make docs/report.png and doubts.png from the package's medical text. Needs the `dev` extra."""

import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

import spacy_unseg
from spacy_unseg.general.build.corpus import own_text
from spacy_unseg.report import collect, render

ROOT = Path(__file__).parent.parent


def main() -> None:
    corpus = ["".join(line.words) for line in own_text()["documents-medicine"]]
    nlp = spacy_unseg.train(corpus, base="general", components="tagger,entities,terms")
    # The base was trained on the corpus, so the cuts that are shown are of other text.
    sample = (ROOT / "scripts" / "unseen.txt").read_text("utf-8").splitlines()[1:2]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1100, "height": 1195}, offline=True, locale="en")
        page.set_content(render(collect(nlp, title="my-model", sample=sample)))
        page.screenshot(path=ROOT / "docs" / "report.png")
        page.locator("#doubts").screenshot(path=ROOT / "docs" / "doubts.png")


if __name__ == "__main__":
    main()
