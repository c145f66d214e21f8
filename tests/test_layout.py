"""Imports point down the layers of docs/architecture.md."""

import ast
from collections import defaultdict
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import spacy_unseg

PACKAGE = Path(spacy_unseg.__file__).parent
LAYERS = "cli jieba report bulk compiling pipeline components general bridge evaluation".split()
LAYERS += "tokenizers models text runtime files kernels".split()
MODELS = {path.parent.name for path in PACKAGE.glob("models/*/__init__.py")}


def imports():
    """Each importing module and what it imports, as lists of names below the package."""
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        package = ".".join(["spacy_unseg", *parts[:-1]])
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package).split(".")
                for alias in node.names:
                    is_module = PACKAGE.joinpath(*module[1:], f"{alias.name}.py").exists()
                    yield parts, module + [alias.name] * is_module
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


def test_no_imports_form_a_circle():
    """Imports inside functions count too."""
    graph = defaultdict(set)
    for source, imported in imports():
        if imported[0] == "spacy_unseg":
            graph[".".join(source).removesuffix(".__init__")].add(".".join(imported[1:]))
    assert "runtime.workers" in graph["runtime.cluster"]
    TopologicalSorter({name: needed - {name} for name, needed in graph.items()}).prepare()


def test_components_hold_no_kernel():
    used = {b[2] for a, b in imports() if a[0] == "components" and b[1:2] == ["kernels"]}
    assert used <= {"crf"}


def test_the_readers_first_import_path_still_works():
    from spacy_unseg import files
    from spacy_unseg.text import files as old

    assert all(getattr(old, name) is getattr(files, name) for name in files.__all__)
