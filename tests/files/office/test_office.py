"""Damaged files, and small files that unpack to huge ones."""

import subprocess
import sys
import zipfile

import openpyxl
import pyarrow
import pyarrow.parquet
import pytest

from spacy_unseg.errors import InputError, SettingsError
from spacy_unseg.files import read_documents
from spacy_unseg.files.office import limits

# The caps are on top of what the imports take. Past the one on seconds, the system ends it.
CAPPED = """
import resource, sys, time
import openpyxl, pyarrow.compute, pyarrow.parquet
from spacy_unseg.errors import InputError
from spacy_unseg.files import read_lines

used = int(open("/proc/self/statm").read().split()[5]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_DATA, (used + 1_500_000_000,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (int(time.process_time()) + 30,) * 2)
for path in sys.argv[1:]:
    try:
        print(path, "gave", len(next(read_lines(path)).text))
    except InputError as error:
        print(error)
"""


@pytest.mark.parametrize("name", ["a.xlsx", "a.docx", "a.parquet"])
def test_a_damaged_file(name, save):
    with pytest.raises(InputError, match=f"Cannot read .*{name}"):
        list(read_documents(save(name, "不是")))


@pytest.mark.parametrize("name", ["a.xlsx", "a.parquet"])
def test_a_missing_library(name, save, monkeypatch):
    monkeypatch.setattr(limits, "find_spec", lambda name: None)
    with pytest.raises(SettingsError, match=r'pip install "spacy-unseg\[files\]"'):
        list(read_documents(save(name, "不是")))


def write_word(path, pieces):
    archive = zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("word/document.xml", "w") as part:
        part.writelines(pieces)


def write_excel(path, cells):
    book = openpyxl.Workbook()
    for place, value in cells.items():
        book.active[place] = value
    book.save(path)


def write_parquet(path, column, **options):
    options |= {"compression": "zstd", "store_schema": False, "write_statistics": False}
    pyarrow.parquet.write_table(pyarrow.table({"text": column}), path, **options)


def repeated(text, times):
    return pyarrow.DictionaryArray.from_arrays(pyarrow.repeat(0, times), [text])


@pytest.mark.skipif(sys.platform != "linux", reason="caps a process as Linux does")
def test_a_small_file_that_unpacks_to_a_huge_one_is_refused_before_its_first_row(tmp_path):
    write_excel(tmp_path / "corners.xlsx", {"A1": "text", "XFD1": "远", "A1048576": "远"})
    book = openpyxl.Workbook()
    for row in range(1000):
        book.active.append(["text" if row else "长" * 30_000, row])
    book.active.merged_cells.add("A1:A1000")
    book.save(tmp_path / "merged.xlsx")
    write_word(tmp_path / "long.docx", [b"<w:document>", *[b"<w:p/>" * 166_667] * 400])
    write_word(tmp_path / "deep.docx", [b"<w:p>" * 5_000_000])
    write_word(tmp_path / "entities.docx", [b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'])
    long = "长" * 300_000
    write_parquet(tmp_path / "repeats.parquet", repeated(long, 100_000))
    one_list = pyarrow.ListArray.from_arrays([0, 100_000], repeated(long, 100_000))
    write_parquet(tmp_path / "list.parquet", one_list)
    write_parquet(tmp_path / "nulls.parquet", pyarrow.nulls(20_000_000, pyarrow.string()))
    prefixes = {"use_dictionary": False, "column_encoding": "DELTA_BYTE_ARRAY"}
    write_parquet(tmp_path / "prefixes.parquet", pyarrow.repeat(long, 70), **prefixes)

    paths = sorted(tmp_path.iterdir())
    assert all(path.stat().st_size < 3_000_000 for path in paths)
    done = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    for path, message in zip(paths, done.stdout.splitlines(), strict=True):
        assert path.name in message and "limit" in message.removeprefix(str(path))
