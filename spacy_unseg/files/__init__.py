"""One reader for corpora, segmented text, word lists and dictionaries, as people have them.

The layers, from the bottom: `listing` finds files, `streams` gives their bytes, `charsets` and
`lines` give lines, one module a format gives records or cells, and `corpus`, `segmented` and
`word_lists` give what the rest of the package asks for.
"""

from .answers import read_answers
from .corpus import Corpus, read_documents, read_lines, read_records
from .listing import list_files
from .options import (
    DOMAIN_KEY,
    MAX_ENTRY_LENGTH,
    MAX_JSON_DEPTH,
    MAX_LINE_LENGTH,
    Document,
    ReadOptions,
)
from .segmented import read_segmented, read_tagged
from .spreadsheet import spreadsheet_safe, write_rows
from .word_lists import read_stop_words, read_user_dict, read_user_tags, read_word_list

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
