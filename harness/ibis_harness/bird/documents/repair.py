"""Makes the lines of an example into a fragment, and undoes what the document did to them."""

from typing import NamedTuple

from ibis_harness.bird.documents.lines import Example, Line
from ibis_harness.bird.documents.recognition import as_ascii, code_of, without_remark
from ibis_refimpl.fragments.shapes import Shapes, split_name
from ibis_spec import Keyword

NO_BREAK_SPACE = "\u00a0"
GAP = "..."
# With fewer lone, indented cells than this, they are the author's own slips.
_FEWEST_PIECES = 3


class Row(NamedTuple):
    """A line of the fragment."""

    text: str
    keyword: Keyword | None
    # The lines of the document that it is made of.
    pieces: tuple[Line, ...]

    def number(self, column: int = 1) -> int:
        """The document's number for the place of a column."""
        reached = (each for each in self.pieces[1:] if _indent(each.text) < column)
        return max(reached, key=lambda each: _indent(each.text), default=self.pieces[0]).number


def mended(example: Example, shapes: Shapes) -> list[Row]:
    """The rows, without the example's indentation, and joined if each cell got its own line."""
    if example.is_tree:
        # A typographic quote is reported once, and not again as a string that never ends.
        return [Row(as_ascii(line.text), None, (line,)) for line, _ in example.lines]
    rows: list[Row] = []
    is_scattered = _is_scattered(example)
    for line, keyword in example.lines:
        text = without_remark(line.text).replace(NO_BREAK_SPACE, " ")
        if is_scattered and keyword and rows and (joined := _joined(rows[-1].text, text)):
            rows[-1] = rows[-1]._replace(text=joined, pieces=(*rows[-1].pieces, line))
        else:
            rows.append(Row(text, keyword, (line,)))
    if is_scattered:
        return [_or_a_gap(trimmed(each, shapes), shapes) for each in rows]
    if example.is_code:
        return rows
    # Outside a block of code, where a line starts is a matter of the page.
    margin = min((_indent(each.text) for each in rows if each.text.strip()), default=0)
    return [
        each._replace(text=_as_head(each.text) if _is_head(each) else each.text[margin:])
        for each in rows
    ]


def trimmed(row: Row, shapes: Shapes) -> Row:
    """A row without the entries that it has too many, which most likely lost their `|`."""
    words = code_of(row.text).split()
    if row.keyword is None or row.keyword.rows is None:
        return row
    form = row.keyword.rows.line
    if not shapes.parameter(row.keyword, split_name(row.text)[0]):
        for count in sorted((each for each in form.counts if each < len(words)), reverse=True):
            if not shapes.fits(form, words) and shapes.fits(form, words[:count]):
                rest = row.text.split(None, count)[-1]
                return row._replace(text=row.text.removesuffix(rest).rstrip())
    return row


def _or_a_gap(row: Row, shapes: Shapes) -> Row:
    """What cannot be put together again is left out: its faults are not the author's."""
    keyword, code = row.keyword, code_of(row.text)
    if keyword is None or keyword.rows is None or shapes.parameter(keyword, split_name(code)[0]):
        return row
    is_whole = shapes.fits(keyword.rows.line, code.split()) and _indent(row.text) < 3
    return row if is_whole else row._replace(text=GAP)


def _as_head(text: str) -> str:
    # The cells of a table may have split the keyword's words.
    name, bracket, rest = text.lstrip().partition("]")
    return name.replace("\t", " ") + bracket + rest


def _is_head(row: Row) -> bool:
    return row.keyword is None and row.text.lstrip().startswith("[")


def _indent(text: str) -> int:
    return len(text) - len(text.lstrip())


def _is_scattered(example: Example) -> bool:
    cells = [
        line
        for line, keyword in example.lines
        if keyword and keyword.rows and min(keyword.rows.line.counts) > 1
        if len(line.text.split()) == 1 and _indent(line.text) > 3
    ]
    return len(cells) >= _FEWEST_PIECES


def _joined(row: str, piece: str) -> str | None:
    """The row with a piece in the columns where it stood, if those are free."""
    start, end = _indent(piece), len(piece.rstrip())
    if start <= _indent(row) or not row.strip() or "|" in row or row[start - 1 : end + 1].strip():
        return None
    return row[:start].ljust(start) + piece.strip() + row[end:]
