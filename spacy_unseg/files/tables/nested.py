"""Fields inside the objects and lists of a JSON record, named by a path such as messages.text."""

from collections.abc import Iterator
from typing import Any

from . import fields

Row = dict[str, Any]


def is_path(field: str | None, record: Any) -> bool:
    """A key that has a dot in its own name comes first."""
    has_dot = "." in str(field) and isinstance(record, dict)
    return has_dot and fields.find(list(record), (str(field),)) is None


def flatten(record: Row, path: str) -> list[Row]:
    """A row for each item of the lists on the path. Its keys are paths, and one may be `path`."""
    return list(_rows(record, path.split("."), ""))


def _rows(value: Any, steps: list[str], prefix: str) -> Iterator[Row]:
    if isinstance(value, list) and steps and steps[0].isdecimal():
        chosen = value[int(steps[0]) :][:1]
        yield from _rows(chosen, steps[1:], f"{prefix}{steps[0]}.")
    elif isinstance(value, list) and (steps or not any(isinstance(v, dict) for v in value)):
        for item in value:
            yield from _rows(item, steps, prefix)
    elif not steps:
        yield {prefix[:-1]: _joined(value) if isinstance(value, list) else value}
    elif isinstance(value, dict):
        place = fields.find(list(value), (steps[0],))
        key = None if place is None else list(value)[place]
        others = {prefix + name: item for name, item in value.items() if name != key}
        below = [{}] if key is None else _rows(value[key], steps[1:], f"{prefix}{steps[0]}.")
        yield from (others | row for row in below)


def _joined(pieces: list[Any]) -> str:
    """Chat exports write a message with links or styles as pieces, each a string or with a text."""
    texts = (piece.get("text") if isinstance(piece, dict) else piece for piece in pieces)
    return "".join(text for text in texts if isinstance(text, str))
