"""A Doc's domain, and how far a component may rely on it."""

from collections.abc import Collection
from typing import Any

from spacy.tokens import Doc

from ..files import DOMAIN_KEY

_STATUS: Any = ("._.", "domain_status", None, None)  # absent where the user set the domain
_INFERRED, _SUGGESTED = "inferred", "suggested"


def get_domain(doc: Doc) -> Any:
    return doc.user_data.get(DOMAIN_KEY)


def set_domain(doc: Doc, domain: str | None, status: str | None = None) -> None:
    doc.user_data[DOMAIN_KEY] = domain
    doc.user_data.pop(_STATUS, None)
    if status and domain is not None:
        doc.user_data[_STATUS] = status


def suggest_domain(doc: Doc, domain: str | None) -> Doc:
    """Give a Doc the domain of its folder or record. A model that lacks it infers its own."""
    if domain is not None:
        set_domain(doc, domain, _SUGGESTED)
    return doc


def note_inferred(doc: Doc, domain: str | None) -> None:
    """Record a model's guess. A model without domains leaves the Doc as it is."""
    if domain is not None:
        set_domain(doc, domain, _INFERRED)


def given_domain(doc: Doc, known: Collection[str | None]) -> Any:
    """The domain that a model must use, or None if it is to infer one."""
    domain, status = get_domain(doc), doc.user_data.get(_STATUS)
    return domain if status is None or (status == _SUGGESTED and domain in known) else None
