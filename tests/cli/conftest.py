import pytest
from spacy.cli import app
from typer.testing import CliRunner

import spacy_unseg.cli  # noqa: F401


@pytest.fixture
def run():
    """Run `spacy unseg ARGS` in this process, and expect it to succeed."""

    def run(*args, input=None, status=0):
        args = ["unseg", *map(str, args)]
        result = CliRunner().invoke(app, args, input=input, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def refuse(run):
    """Run a command that must fail with one message, and return that message."""

    def refuse(*args, input=None):
        message = run(*args, input=input, status=1).stderr
        assert "Error: " in message and "Traceback" not in message
        return message

    return refuse
