"""python -m benchmarks DATA [NAME...]

Every module here that has a function `run(data)` is a benchmark.
"""

import argparse
import os
import pkgutil
import warnings
from importlib import import_module
from pathlib import Path


def main() -> None:
    here = str(Path(__file__).parent)
    names = [module.name for module in pkgutil.iter_modules([here]) if module.name[0] != "_"]
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("data", type=Path, help="the folder that docs/benchmarks.md describes")
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(names)}; all by default")
    arguments = parser.parse_args()
    if not (arguments.data / "news" / "train.seg.txt").is_file():
        parser.error(f"{arguments.data} has no news/train.seg.txt; see docs/benchmarks.md")
    if unknown := set(arguments.names) - set(names):
        parser.error(f"unknown: {', '.join(sorted(unknown))}; choose from {', '.join(names)}")
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    warnings.filterwarnings("ignore", module="spacy_unseg")
    for name in arguments.names or names:
        print(f"\n## {name}", flush=True)
        import_module(f"benchmarks.{name}").run(arguments.data.resolve())


if __name__ == "__main__":
    main()
