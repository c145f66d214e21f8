"""The `spacy unseg` commands.

Each module here without a leading underscore is one command: its function `main`. spaCy imports
them all for any of its commands, so they import the models inside `main`.
"""

import pkgutil
from importlib import import_module

import typer
from spacy.cli import app as spacy_app

from ._console import as_command

app = typer.Typer(
    name="unseg",
    help="Learn Chinese words, terms and senses from raw text.",
    no_args_is_help=True,
    rich_markup_mode=None,
)

for _module in pkgutil.iter_modules(__path__):
    if not _module.name.startswith("_"):
        app.command(_module.name)(as_command(import_module(f"{__name__}.{_module.name}").main))

spacy_app.add_typer(app)
