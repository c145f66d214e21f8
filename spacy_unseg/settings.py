"""Config blocks to frozen dataclasses, with errors that name the key."""

from collections.abc import Mapping
from dataclasses import fields
from enum import Enum
from math import isfinite
from typing import Any, TypeVar

from .errors import SettingsError

T = TypeVar("T")

MAX_ENTRY_LENGTH = 100  # characters in an entry of a word list or a dictionary

_KINDS = {bool: "true or false", int: "a whole number", float: "a number", str: "a string"}


class Grain(str, Enum):
    """How long the words are. A boundary of one grain is a boundary of the finer ones too."""

    fine = "fine"
    standard = "standard"
    coarse = "coarse"

    @classmethod
    def _missing_(cls, value: object) -> None:
        raise SettingsError(f"The grain must be fine, standard or coarse, not {value!r}.")


def from_config(kind: type[T], values: Mapping[str, Any] | None, block: str) -> T:
    """Settings of the dataclass `kind`. Each value must have the type of its default.

    The dataclass checks ranges itself, in `__post_init__`, with `require`.
    """
    defaults = {field.name: field.default for field in fields(kind)}  # type: ignore[arg-type]
    try:
        converted = {}
        for name, value in (values or {}).items():
            if name not in defaults:
                raise SettingsError(f"{name} is unknown. The settings are {', '.join(defaults)}.")
            converted[name] = _convert(name, value, defaults[name])
        return kind(**converted)
    except SettingsError as error:
        raise SettingsError(f"In [{block}], {error}") from None


def require(settings: object, name: str, holds: bool, expectation: str) -> None:
    """Raise a SettingsError about the setting `name` unless the condition `holds`."""
    if not holds:
        raise SettingsError(f"{name} must be {expectation}, not {getattr(settings, name)!r}.")


def _convert(name: str, value: Any, default: Any) -> Any:
    if isinstance(default, tuple):
        if not isinstance(value, list | tuple):
            raise SettingsError(f"{name} must be a list, not {value!r}.")
        return tuple(_convert(name, item, default[0]) if default else item for item in value)
    kind = type(default)
    if kind not in _KINDS:
        return value
    if kind is float and type(value) is int:
        value = float(value)
    if type(value) is not kind or (isinstance(value, float) and not isfinite(value)):
        raise SettingsError(f"{name} must be {_KINDS[kind]}, not {value!r}.")
    return value
