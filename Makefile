# make demo    show cuts beside jieba's, tags, keywords, new words and doubts, and write a report
#              For your own file or folder: make demo TEXT=notes.txt
# make test    ruff, mypy and pytest
#
# Both set up $(VENV) first, with this checkout installed in place. To try another copy:
#   make demo PACKAGE=dist/spacy_unseg-0.4.0-py3-none-any.whl
#   make demo PACKAGE=git+file:///path/to/repository

PYTHON ?= python3
VENV ?= .venv
PACKAGE ?=
TEXT :=

BIN := $(VENV)/bin
PIP := "$(BIN)/python" -m pip --quiet --disable-pip-version-check

.PHONY: demo test clean FORCE

demo: $(VENV)/installed-demo
	"$(BIN)/python" -m spacy project run general . --force $(if $(TEXT),--vars.field "$(TEXT)")

test: $(VENV)/installed-dev
	"$(BIN)/python" -m ruff check .
	"$(BIN)/python" -m ruff format --check .
	"$(BIN)/python" -m mypy spacy_unseg
	"$(BIN)/python" -m pytest --numprocesses 2 --dist loadfile

clean:
	rm -rf build dist .mypy_cache .pytest_cache .ruff_cache .hypothesis

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 10) or sys.exit("Python 3.10 or later is needed: make PYTHON=...")'
	$(PYTHON) -m venv "$(VENV)"

# The % is the name of an extra in setup.cfg.
ifeq ($(PACKAGE),)
$(VENV)/installed-%: setup.cfg pyproject.toml | $(BIN)/pip
	$(PIP) install --editable ".[$*]"
	touch "$@"
else
# Keeps the checkout off sys.path (Python 3.11 and later), so that it cannot hide PACKAGE.
export PYTHONSAFEPATH := 1

# The extra is asked of the installed package: older pips refuse `name[extra] @ git+file:///`.
$(VENV)/installed-%: FORCE | $(BIN)/pip
	rm -f "$(VENV)"/installed-*
	$(PIP) install --force-reinstall --no-deps "$(PACKAGE)"
	$(PIP) install "spacy-unseg[$*]"
endif
