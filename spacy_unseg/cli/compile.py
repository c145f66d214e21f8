"""spacy unseg compile"""

from typing import Annotated

import typer


def main(
    portable: Annotated[
        bool, typer.Option("--portable", help="Also serve other CPU models.")
    ] = False,
) -> None:
    """Compile everything now, as for a container image, so that no later run has to."""
    from ..compiling import compile_kernels

    print(f"The compiled code is in {compile_kernels(portable=portable)}.")
