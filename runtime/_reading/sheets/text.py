"""Text files: their encoding and their delimiter."""

import codecs
import csv
import itertools
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from ..._core.errors import InputError
from ..cells.grid import Grid, require_size
from ..cells.numbers import has_two_numbers, is_number
from ..cells.series import leads
from ..cells.unquoted_rows import UnquotedRows
from ..headers.meaning import MEASURED, interpret
from ..headers.parts import is_unit

_MARKS = (
    *((mark, "utf-32") for mark in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
    *((mark, "utf-16") for mark in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949"]
_DELIMITERS = ("\t", ";", "|", ",", " ")
_FULL_WIDTH_COMMA = "\uff0c"
_TOP = 300  # lines by which a file is judged
_FOLLOWING = 10  # rows that show what the one before them should look like
_KEY = re.compile(r"\s*[^\W\d](?:[^=:,;\t]*[=:]|\D*?[\s,;])\s*(?=[-+.]*\d)")
_WITHOUT_TAB = re.compile(r"\n[^\t\n\d\"]+(?=\n)")
_LONGEST_CELL = 50  # lines: more than a note in a cell has, so a quote that stays open for longer is a stray one
_WORD = re.compile(r'"([^"]*)"|(\S+)')
# In a header, a word that needs the next one or a unit that needs the last one does not start a column.
_LEADS = re.compile(r"matric|total|pressure|vol\w*\.?|grav\w*\.?|degree|of|void|clay|water|moisture", re.IGNORECASE)
_FOLLOWS = re.compile(r"suction|potential|head|water|moisture|content|of$|saturation|ratio", re.IGNORECASE)
_LABEL_PART = re.compile(r'"([^"]*)"|([(\[][^)\]]*[)\]]|[^\s(\[]+(?:[(\[][^)\]]*[)\]])?)')


def read_text(raw: bytes, source: str, encoding: str | None) -> Grid:
    text, guessed = _decode(raw, source, encoding)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError.of("unknown_file_format", place=source)
    declared = re.match(r'"?sep=(.)"?\n', text)
    delimiter = declared[1] if declared else _delimiter(text)
    require_size(source, text.count("\n"), text.count(delimiter))
    try:
        rows, lines = _split(_without_keys(text, delimiter), delimiter)
    except csv.Error as error:
        raise InputError.of("broken_csv", place=source, detail=str(error)) from None
    return Grid(source, rows, lines, delimiter=delimiter, encoding=guessed)


def _decode(raw: bytes, source: str, encoding: str | None) -> tuple[str, str | None]:
    """The text, and the code page if it had to be guessed."""
    encoding = encoding or next((name for mark, name in _MARKS if raw.startswith(mark)), None)
    if encoding is None and raw[:400].count(0) > len(raw[:400]) / 4:
        encoding = "utf-16-le" if raw[1:400:2].count(0) > raw[0:400:2].count(0) else "utf-16-be"
    try:
        return raw.decode(encoding or "utf-8"), None
    except LookupError:
        raise InputError.of("unknown_encoding", encoding=encoding) from None
    except UnicodeError:
        if encoding:
            raise InputError.of("wrong_encoding", place=source, encoding=encoding) from None
    guess = _code_page(raw)
    return raw.decode(guess, errors="replace"), guess


def _code_page(raw: bytes) -> str:
    """The one in which most headers make sense, or else the likeliest. A wrong guess can only garble a name."""

    def known_words(code_page: str) -> int:
        cells = re.split(r"[\n\t,;|]", raw[:3000].decode(code_page, errors="replace"))
        headers = [interpret(cell) for cell in cells if not cell.isascii()]
        return sum(header.role in MEASURED and not header.weak for header in headers)

    counts = {code_page: known_words(code_page) for code_page in _CODE_PAGES}
    likeliest = _likeliest_code_page(raw)
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] > known_words(likeliest) else likeliest


def _likeliest_code_page(raw: bytes) -> str:
    if not re.search(rb"[\x80-\xff]{3}", raw):
        return "cp1252"  # lone accents are too little for a detector to go by
    import charset_normalizer

    passages = re.finditer(rb"[^\n]{0,40}[\x80-\xff][^\n]{0,40}", raw)
    words = b" ".join(match[0] for match in itertools.islice(passages, 200))
    best = charset_normalizer.from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _delimiter(text: str) -> str:
    """The one that gives the most rows with two numbers, and then the fewest cells with stray digits."""
    top = [line[:2000] for line in text[:200_000].split("\n")[:_TOP]]
    uncommented = [line for line in top if not line.startswith("# ")]
    sample = "\n".join(uncommented if len(list(filter(None, uncommented))) > 1 else top)  # names may be "# 1"

    def score(delimiter: str) -> tuple[int, int]:
        try:
            rows, _ = _split(sample, delimiter)
        except csv.Error:
            return 0, 0
        numeric = [row for row in rows if has_two_numbers(row)]
        strays = sum(not is_number(cell) and any(map(str.isdigit, cell)) for row in numeric for cell in row)
        return len(numeric), -strays

    scores = {delimiter: score(delimiter) for delimiter in _DELIMITERS}
    most = max(count for count, _ in scores.values())
    if _FULL_WIDTH_COMMA in sample and score(_FULL_WIDTH_COMMA)[0] > most:
        return _FULL_WIDTH_COMMA
    # A gap in the data costs a row under the true delimiter, but not under one that also cuts up names or decimals.
    for delimiter in _DELIMITERS[:3]:
        if scores[delimiter][0] >= most / 2 > 0:
            return " " if delimiter == "\t" and _is_aligned_by_tabs(sample) else delimiter
    commas, spaces = scores[","], scores[" "]
    return " " if spaces[0] > 2 * commas[0] or (spaces[0] >= commas[0] and spaces[1] > commas[1]) else ","


def _is_aligned_by_tabs(sample: str) -> bool:
    """Whether runs of tabs merely line up the columns, and so do not stand for empty cells."""
    rows = [line.rstrip().split("\t") for line in sample.split("\n") if "\t" in line.strip()]
    return len({len(row) for row in rows}) > 1 and len({sum(map(bool, row)) for row in rows}) == 1


def _without_keys(text: str, delimiter: str) -> str:
    """A program's input has a key before only the first row of a table, as in "CURVE = 0, 0.45"."""
    lines = text.split("\n", _TOP)
    keys = {
        at: key
        for at, line in enumerate(lines[:-1])
        if not lines[at + 1].lstrip()[:1].isalpha() and (key := _KEY.match(line))
    }
    is_changed = False
    for at, key in keys.items():
        rest = lines[at][key.end() :]
        [first, *below], _ = _split("\n".join([rest, *lines[at + 1 : _TOP][:_FOLLOWING]]), delimiter)
        if leads(first, below):
            lines[at], is_changed = rest, True
    return "\n".join(lines) if is_changed else text


def _split(text: str, delimiter: str) -> tuple[Sequence[list[str]], Sequence[int]]:
    """The rows, and the line on which each starts."""
    text = text.removesuffix("\n")
    if delimiter == "\t":
        text = _WITHOUT_TAB.sub(_with_tabs_if_a_header, f"\n{text}")[1:]
    if delimiter != " " and ('"' in text or not delimiter.isascii()):
        return _with_quotes(text.split("\n"), delimiter)
    rows = list(map(_words, text.split("\n"))) if delimiter == " " else UnquotedRows.of(text, delimiter)
    return rows, range(1, len(rows) + 1)


def _with_tabs_if_a_header(line: re.Match[str]) -> str:
    """Over columns that tabs part, a header may have only spaces."""
    labels = _labels(line[0].strip().lstrip("#%* "))
    is_header = len(labels) > 1 and all(interpret(label).role in MEASURED for label in labels)
    return "\n" + "\t".join(labels) if is_header else line[0]


def _with_quotes(lines: list[str], delimiter: str) -> tuple[list[list[str]], list[int]]:
    """A quoted cell may run over several lines. But a ditto mark or a stray quote never swallows a row of data."""
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    with suppress(csv.Error):
        if len(rows := list(reader)) == len(lines) and '"' not in lines[-1][-1:]:
            return rows, list(range(1, len(lines) + 1))

    rows, numbers, at = [], [], 0
    while at < len(lines):
        row, length = lines[at].split(delimiter), 1
        if '"' in lines[at] and not lines[at].startswith("# "):
            reader = csv.reader(_from(lines, at), delimiter=delimiter, skipinitialspace=True)
            row, length = next(reader), reader.line_num
            is_open = at + length > len(lines) or length > _LONGEST_CELL
            if is_open or _swallows_data(lines[at : at + length], delimiter):
                row, length = _with_a_stray_quote(lines[at], delimiter), 1
        rows.append(row)
        numbers.append(at + 1)
        at += length
    return rows, numbers


def _swallows_data(lines: list[str], delimiter: str) -> bool:
    """What follows the closing quote of a true cell is its own row, so that counts only after a ditto mark."""
    has_ditto = '"' in map(str.strip, lines[0].split(delimiter))
    swallowed = lines[1:] if has_ditto else [line.partition('"')[0] for line in lines[1:]]
    return any(has_two_numbers(line.split(delimiter)) for line in swallowed)


def _with_a_stray_quote(line: str, delimiter: str) -> list[str]:
    """Each cell that is properly quoted loses its quotes, and any other quote stays as it is."""
    apart = re.escape(delimiter)
    cells = re.finditer(rf' *(?:"(?!{apart})((?:[^"]|"")*)" *|([^{apart}]*))(?:{apart}|$)', line + delimiter)
    return [cell[2] if cell[1] is None else cell[1].replace('""', '"') for cell in cells][:-1]


def _from(lines: list[str], start: int) -> Iterator[str]:
    """With one more line at the end, which only a quote that is never closed reaches."""
    for at in range(start, min(start + _LONGEST_CELL, len(lines))):
        yield lines[at] + "\n"
    yield ""


def _words(line: str) -> list[str]:
    commented = line.lstrip().startswith(("#", "%"))
    content = line.strip().lstrip("#%*").strip()
    before, mark, _ = content.partition(" !" if " !" in content and "#" not in content else "#")
    if mark and (has_two_numbers(before.split()) or not any(map(is_number, content.split()))):
        content = before.strip()  # otherwise it is part of a name
    words = [quoted or bare for quoted, bare in _WORD.findall(content)] if '"' in content else content.split()
    kinds = list(map(is_number, words))
    if not any(kinds):
        words = _labels(content)
    elif '"' not in content and not all(kinds):
        # "Silty clay  10  0.4": in a table that is spaced out, words that one space parts are one cell.
        spaced = re.split(r"\s{2,}|\t", content)
        words = spaced if has_two_numbers(spaced) else words
    return [f"# {words[0]}", *words[1:]] if commented and words else words


def _labels(header: str) -> list[str]:
    """A header's labels have spaces of their own."""
    spaced = re.split(r"\s{2,}|\t", header)
    parts = spaced if len(spaced) > 1 else [quoted or bare for quoted, bare in _LABEL_PART.findall(header)]
    if all(map(is_unit, parts)):
        return parts
    labels: list[str] = []
    for part in parts:
        last = labels[-1] if labels else ""
        lacks_a_unit = interpret(last).role == "suction" and not interpret(last).unit
        is_its_unit = part[:1] in "([" or (lacks_a_unit and is_unit(part))
        goes_on = len(spaced) == 1 and _LEADS.fullmatch(last.rpartition(" ")[2]) and _FOLLOWS.match(part)
        if labels and (is_its_unit or goes_on):
            labels[-1] += f" {part}"
        else:
            labels.append(part.strip('"'))
    return labels
