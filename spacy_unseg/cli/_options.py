"""The arguments and options that several commands share."""

import re
from pathlib import Path
from typing import Annotated, Any

import typer


def split_list(option: str) -> list[str]:
    """The items of an option such as --tags, with any comma between them."""
    return re.split(r"\s*[,，、]\s*", option)


def file_option(help: str, *names: str) -> Any:
    """An option that names a file. Its reader says what is wrong with a bad one."""
    return typer.Option(*names, metavar="FILE", help=help, readable=False)


Model = Annotated[
    str, typer.Argument(metavar="MODEL", help="A pipeline folder or package, general or news.")
]
Files = Annotated[
    list[Path] | None,
    typer.Argument(metavar="[FILE]...", help="Files or folders. Standard input by default."),
]
Output = Annotated[
    Path | None, file_option("Write here, not to standard output.", "--output", "-o")
]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The input's encoding. Detected by default.")
]
TextField = Annotated[
    str | None, typer.Option(metavar="NAME", help="The key or column with the text.")
]
DomainField = Annotated[
    str | None, typer.Option(metavar="NAME", help="The key or column with the domain.")
]
SkipBad = Annotated[
    bool, typer.Option("--skip-bad", help="Count and skip bad records, and do not stop at them.")
]
Jobs = Annotated[int | None, typer.Option(metavar="N", help="The number of cores to use.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster at this address.")
]
Unwrap = Annotated[
    bool, typer.Option("--unwrap", help="Join wrapped lines, and drop spaces between ideographs.")
]
KeepColumns = Annotated[
    bool, typer.Option("--keep-columns", help="Write the input's rows back, with the result added.")
]
StopWords = Annotated[Path | None, file_option("Words that are no terms, keywords or targets.")]
