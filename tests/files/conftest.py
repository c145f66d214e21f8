import io
import sys

import pytest


@pytest.fixture
def save(tmp_path):
    """Write a file under a temporary folder, and give its path."""

    def save(name, content, encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


class Pipe(io.RawIOBase):
    """Gives one piece for each read, as a pipe with a slow writer does."""

    def __init__(self, pieces):
        self.pieces = [piece for piece in pieces if piece]

    def readable(self):
        return True

    def readinto(self, buffer):
        piece = self.pieces.pop(0) if self.pieces else b""
        if len(piece) > len(buffer):
            self.pieces.insert(0, piece[len(buffer) :])
            piece = piece[: len(buffer)]
        buffer[: len(piece)] = piece
        return len(piece)


@pytest.fixture
def feed(monkeypatch):
    """Put pieces on standard input, and give the pipe, which holds those not yet read."""

    def feed(*pieces):
        pipe = Pipe([piece.encode() if isinstance(piece, str) else piece for piece in pieces])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(pipe)))
        return pipe

    return feed
