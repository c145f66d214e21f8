"""The `spacy unseg` commands."""

import typer

app = typer.Typer()
