"""One reader for corpora, segmented text, word lists and dictionaries, as people have them.

`raw` gives numbered lines. `tables`, `office`, `prose` and `pdf` give cells and paragraphs.
`corpus`, `segmented` and `lists` give what the rest of the package asks for.
"""

from ..settings import MAX_ENTRY_LENGTH
from .corpus import Corpus, read_documents, read_lines, read_records
from .lists.answers import read_answers
from .lists.word_lists import read_stop_words, read_user_dict, read_user_tags, read_word_list
from .options import (
    DOMAIN_KEY,
    MAX_JSON_DEPTH,
    MAX_LINE_LENGTH,
    Document,
    ReadOptions,
)
from .raw.listing import list_files
from .segmented import read_segmented, read_tagged
from .tables.spreadsheet import spreadsheet_safe, write_rows

__all__ = [
    "DOMAIN_KEY",
    "MAX_ENTRY_LENGTH",
    "MAX_JSON_DEPTH",
    "MAX_LINE_LENGTH",
    "Corpus",
    "Document",
    "ReadOptions",
    "list_files",
    "read_answers",
    "read_documents",
    "read_lines",
    "read_records",
    "read_segmented",
    "read_stop_words",
    "read_tagged",
    "read_user_dict",
    "read_user_tags",
    "read_word_list",
    "spreadsheet_safe",
    "write_rows",
]
