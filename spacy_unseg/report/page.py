"""The report's data as one page that needs no network."""

import base64
import hashlib
import html
import json
from collections.abc import Iterable, Mapping
from importlib.resources import files
from string import Template
from typing import Any

_SCRIPTS = ("elements", "labels", "frame", "charts", "lexicon", "doubts", "sections")


def render(data: Mapping[str, Any]) -> str:
    """The page for what `collect` returns."""
    return fill_page(data, _SCRIPTS, ["page"], "what was learned")


def fill_page(
    data: Mapping[str, Any], scripts: Iterable[str], styles: Iterable[str], subject: str
) -> str:
    """A page of data and some of the assets. `subject` follows the title in the browser's tab.

    Corpus text travels as JSON and is only ever set as text. Besides, the page's security
    policy lets no script run but its own, and lets nothing be fetched.
    """
    script = "".join(_asset(f"{name}.js") for name in scripts)
    encoded = json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return Template(_asset("page.html")).substitute(
        title=html.escape(data.get("title", "")),
        subject=subject,
        style="".join(_asset(f"{name}.css") for name in styles),
        data=encoded.replace("<", "\\u003c"),  # so that no text can close the element
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _asset(name: str) -> str:
    return files(__package__).joinpath("assets").joinpath(name).read_text("utf-8")
