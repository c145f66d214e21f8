"""Where the sentences of Chinese text begin."""

import re

_CLOSING = "”’」』）)】〕］\\]"
_PIECES = re.compile(
    rf"""
      (?P<title>《[^《》\n]{{0,60}}》 | 〈[^〈〉\n]{{0,60}}〉      # whatever is in it ends nothing
        | (?:https?://|www\.)[!-~]*[A-Za-z0-9/=])
    | (?P<quote>["＂])
    | (?P<line>[\n\r\u2028\u2029]+)
    | (?P<end>[。｡！？!?][。｡！？!?…]* | …+(?=\s|[{_CLOSING}]*[“「])
        | (?<=[^\W\d_]{{2}})\.(?=\s+[^\sa-z\d])
        | (?<=[\u3400-\u9fff])[.．](?=\s))
      (?P<closing>[{_CLOSING}]*)
    """,
    re.VERBOSE,
)
_GOES_ON = re.compile(r"\s*[，,、；;：:）)。]")
_AFTER_QUOTE = re.compile("[的地等之]")  # “快跑！”的喊声
_ABBREVIATION = re.compile(r"\b(Mr|Mrs|Ms|Dr|Prof|St|No|vs|Fig|Inc|Ltd|al)$")


def sentence_starts(text: str) -> list[int]:
    """The offsets, in order, at which or after whose whitespace a new sentence begins."""
    starts: list[int] = []
    in_quote = False  # a straight quote looks the same at both ends
    for piece in _PIECES.finditer(text):
        end = piece.end()
        if piece["quote"]:
            in_quote = not in_quote
        elif piece["line"]:
            starts.append(end)
            in_quote = False
        elif piece["end"]:
            end += in_quote and text[end : end + 1] in ('"', "＂")
            quoted = end > piece.end("end") and _AFTER_QUOTE.match(text, end)
            abbreviated = piece["end"] == "." and _ABBREVIATION.search(
                text[max(end - 7, 0) : piece.start()]
            )
            if not (quoted or abbreviated or _GOES_ON.match(text, end)):
                starts.append(end)
    return starts
