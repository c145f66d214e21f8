"""The dictionaries of the input method Rime: a header in YAML, then rows of cells."""

import re
from collections.abc import Iterator

from ..raw.lines import InputFile, trim

_COLUMNS = re.compile(r"^columns\s*:\s*(\[[^\]]*|(?:-.*\s*)*)", re.MULTILINE)


def header_length(lines: list[tuple[int, str]]) -> int:
    """How many of a file's lines are Rime's header: 0 if it has none."""
    has_name = False
    for place, (_, line) in enumerate(lines, 1):
        has_name = has_name or line.startswith("name:")
        if line.startswith("...") and trim(line) == "...":
            return place if has_name else 0
    return 0


def read_rime(
    file: InputFile, header: list[tuple[int, str]], rows: list[tuple[int, str]]
) -> Iterator[tuple[int, str, int | None]]:
    """Yield each line's number, word and weight. A weight of 0 only puts a candidate last."""
    declared = _COLUMNS.search("\n".join(line.partition("#")[0] for _, line in header))
    columns = re.findall(r"\w+", declared[1]) if declared else []
    if columns and "text" not in columns:
        raise file.error(header[0][0], "its `columns:` do not include `text`. Add it")
    if any(line.startswith("import_tables") for _, line in header):
        file.warn("the files under `import_tables:` are not read with it. Name them too")
    for number, line in rows:
        if trim(line).startswith("#"):
            continue
        cells = [trim(cell) for cell in line.split("\t")]
        usual = ["text", "weight"] if len(cells) == 2 else ["text", "code", "weight"]
        entry = dict(zip(columns or usual, cells, strict=False))
        if word := entry.get("text"):
            weight = re.fullmatch(r"(\d{1,18})(\.\d*)?", entry.get("weight", ""))
            yield number, word, (int(weight[1]) or None) if weight else None
        else:
            file.reject(number, "the word is missing. Put it in, or remove the line")
