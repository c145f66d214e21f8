"""The zip archive of XML parts that an Excel or Word file is, read in bounded memory."""

import posixpath
import zipfile
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple
from urllib.parse import unquote
from xml.parsers import expat

from ..raw.streams import CHUNK_SIZE
from .limits import SizeLimit

START, TEXT, END = range(3)
_MAX_DEPTH = 500

Event = tuple[int, str, Any]  # its kind, the element's name, and the attributes or the text


class Link(NamedTuple):
    """A relationship of one part to another."""

    id: str
    kind: str
    part: str


class Parts:
    """Only the parts that are read count toward `limit`, so pictures do not."""

    def __init__(self, archive: zipfile.ZipFile, limit: SizeLimit) -> None:
        self._archive, self._limit = archive, limit
        self._members = {  # some programs write the paths of Windows
            member.filename.replace("\\", "/").lower(): member for member in archive.infolist()
        }
        self._counted: set[str] = set()

    def main(self, usual: str) -> str:
        """The part that is the document or the workbook."""
        return {link.kind: link.part for link in self.links("")}.get("officeDocument", usual)

    def links(self, part: str) -> list[Link]:
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing.lower() not in self._members:
            return []
        links = []
        for kind, element, found in self.events(listing):
            if kind == START and element == "Relationship":
                target = unquote(found["Target"]).replace("\\", "/")
                path = posixpath.normpath(posixpath.join("/", folder, target))[1:]
                links.append(Link(found["Id"], posixpath.basename(found["Type"]), path))
        return links

    def optional(self, links: Iterable[Link], kind: str) -> Iterator[Event]:
        """The events of the linked part of this kind, or none if the archive lacks it."""
        for link in links:
            if link.kind == kind and link.part.lower() in self._members:
                return self.events(link.part)
        return iter(())

    def count(self, *parts: str) -> None:
        """Refuse parts that are too large, before any of them is unpacked."""
        for part in set(parts) - self._counted:
            self._counted.add(part)
            self._limit.add(self._members[part.lower()].file_size)  # zipfile reads no further

    def events(self, part: str) -> Iterator[Event]:
        """The starts, texts and ends of a part's elements. Names come without their prefix."""
        self.count(part)
        member = self._members[part.lower()]
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError(f"{part} is compressed in a way that Office does not write")
        events: list[Event] = []
        path: list[str] = []

        def start(name: str, attributes: dict[str, str]) -> None:
            if len(path) == _MAX_DEPTH:
                raise ValueError(f"its XML is nested deeper than the limit of {_MAX_DEPTH} levels")
            path.append(name := _local(name))
            events.append((START, name, {_local(key): attributes[key] for key in attributes}))

        def refuse_doctype(*_: object) -> None:
            raise ValueError("its XML declares a document type, whose entities have no limit")

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = start
        parser.CharacterDataHandler = lambda text: events.append((TEXT, path[-1], text))
        parser.EndElementHandler = lambda _: events.append((END, path.pop(), None))
        parser.StartDoctypeDeclHandler = refuse_doctype
        with self._archive.open(member) as stream:
            while True:
                chunk = stream.read(CHUNK_SIZE)
                parser.Parse(chunk, not chunk)
                yield from events
                events.clear()
                if not chunk:
                    return


@lru_cache(maxsize=1024)
def _local(name: str) -> str:
    return name if name.startswith("xmlns:") else name.rpartition(":")[2]


def skip_element(events: Iterator[Event]) -> None:
    """Pass over the rest of the element that has just started."""
    depth = 1
    for kind, _, _ in events:
        depth += (kind == START) - (kind == END)
        if not depth:
            return
