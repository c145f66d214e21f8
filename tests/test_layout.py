"""Imports point down the layers of docs/architecture.md."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import spacy_unseg

PACKAGE = Path(spacy_unseg.__file__).parent
LAYERS = "cli report bulk pipeline components evaluation models text kernels".split()
MODELS = {path.parent.name for path in PACKAGE.glob("models/*/__init__.py")}


def imports():
    """Each importing module and what it imports, as lists of names below the package."""
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        package = ".".join(["spacy_unseg", *parts[:-1]])
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield (
                    parts,
                    resolve_name("." * node.level + (node.module or ""), package).split("."),
                )
            elif isinstance(node, ast.Import):
                yield from ((parts, alias.name.split(".")) for alias in node.names)


def rank(name):
    return LAYERS.index(name) if name in LAYERS else len(LAYERS)


def test_imports_point_down():
    own = [(a, b[1:]) for a, b in imports() if b[0] == "spacy_unseg" and len(b) > 1]
    assert len(own) > 100
    assert [(a, b) for a, b in own if rank(b[0]) < rank(a[0]) and a != ("__init__",)] == []


def test_a_model_imports_neither_spacy_nor_another_model():
    for source, imported in imports():
        if source[0] == "models":
            assert imported[0] != "spacy", source
            if imported[1:2] == ["models"]:
                assert not set(imported[2:3]) & (MODELS - {source[1]}), source
