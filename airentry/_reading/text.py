"""Text files: their encoding and their delimiter."""

import codecs
import csv
import io
import itertools
import re
from collections.abc import Iterator

from .._core.errors import InputError
from .grid import Grid, require_size
from .headers import interpret, is_unit
from .numbers import is_number

_MARKS = (
    *((mark, "utf-32") for mark in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
    *((mark, "utf-16") for mark in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949"]
_DELIMITERS = ("\t", ";", "|", ",", " ")
_TRAILING_COMMENT = re.compile(r"(?<=\d) +# [^\d\"\n][^\"\n]*")
_WORD = re.compile(r'"([^"]*)"|(\S+)')
# In a header, a word that needs the next one or a unit that needs the last one does not start a column.
_LEADS = re.compile(r"matric|total|pressure|vol\w*\.?|grav\w*\.?|degree|of|void|clay|water|moisture", re.IGNORECASE)
_FOLLOWS = re.compile(r"suction|potential|head|water|moisture|content|of$|saturation|ratio", re.IGNORECASE)
_LABEL_PART = re.compile(r'"([^"]*)"|([(\[][^)\]]*[)\]]|[^\s(\[]+(?:[(\[][^)\]]*[)\]])?)')


def read_text(raw: bytes, source: str, encoding: str | None) -> Grid:
    text, guessed = _decode(raw, source, encoding)
    text = text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError(f"{source}: this is neither a text table nor an xlsx, xls or ods workbook")
    require_size(source, text.count("\n"), max(map(text.count, _DELIMITERS[:-1])))
    declared = re.match(r'"?sep=(.)"?\n', text)
    delimiter = declared[1] if declared else _delimiter(text)
    rows, lines = [], []
    try:
        for line, row in _split(text, delimiter):
            rows.append(row)
            lines.append(line)
    except csv.Error as error:
        raise InputError(
            f"{source}, line {lines[-1] + 1 if lines else 1}: {error}; look for an unclosed quote"
        ) from None
    return Grid(source, rows, lines, delimiter=delimiter, encoding=guessed)


def _decode(raw: bytes, source: str, encoding: str | None) -> tuple[str, str | None]:
    """The text, and the code page if it had to be guessed."""
    encoding = encoding or next((name for mark, name in _MARKS if raw.startswith(mark)), None)
    if encoding is None and raw[:400].count(0) > len(raw[:400]) / 4:
        encoding = "utf-16-le" if raw[1:400:2].count(0) > raw[0:400:2].count(0) else "utf-16-be"
    try:
        return raw.decode(encoding or "utf-8"), None
    except LookupError:
        raise InputError(f"'{encoding}' is not a known encoding") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"{source}: this is not {encoding} text; name its encoding with --encoding") from None
    guess = _code_page(raw)
    return raw.decode(guess, errors="replace"), guess


def _code_page(raw: bytes) -> str:
    """Digits are the same in all of them, so a wrong guess can only garble a name."""
    if not re.search(rb"[\x80-\xff]{3}", raw):
        return "cp1252"  # lone accents are too little for a detector to go by
    import charset_normalizer

    words = b" ".join(
        match[0] for match in itertools.islice(re.finditer(rb"[^\n]{0,40}[\x80-\xff][^\n]{0,40}", raw), 200)
    )
    best = charset_normalizer.from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _delimiter(text: str) -> str:
    """The one that gives the most rows with two numbers, and then the fewest cells with stray digits."""
    sample = "\n".join(line[:2000] for line in text[:200_000].split("\n")[:300] if not line.startswith("# "))

    def score(delimiter: str) -> tuple[int, int]:
        try:
            rows = [row for _, row in _split(sample, delimiter, strict=False)]
        except csv.Error:
            return 0, 0
        numeric = [row for row in rows if sum(map(is_number, row)) >= 2]
        return len(numeric), -sum(
            not is_number(cell) and any(map(str.isdigit, cell)) for row in numeric for cell in row
        )

    scores = {delimiter: score(delimiter) for delimiter in _DELIMITERS}
    most = max(count for count, _ in scores.values())
    # A gap in the data costs a row under the true delimiter, but not under one that also cuts up names or decimals.
    for delimiter in _DELIMITERS[:3]:
        if scores[delimiter][0] > most / 2:
            return " " if delimiter == "\t" and _is_aligned_by_tabs(sample) else delimiter
    commas, spaces = scores[","], scores[" "]
    return " " if spaces[0] > 2 * commas[0] or (spaces[0] >= commas[0] and spaces[1] > commas[1]) else ","


def _is_aligned_by_tabs(sample: str) -> bool:
    """Whether runs of tabs merely line up the columns, and so do not stand for empty cells."""
    rows = [line.rstrip().split("\t") for line in sample.split("\n") if "\t" in line.strip()]
    return len({len(row) for row in rows}) > 1 and len({sum(map(bool, row)) for row in rows}) == 1


def _split(text: str, delimiter: str, strict: bool = True) -> Iterator[tuple[int, list[str]]]:
    if delimiter == " ":
        yield from ((number, _words(line)) for number, line in enumerate(io.StringIO(text), 1))
        return
    # A quote in a comment must not open a field.
    lines = (
        line.replace('"', "") if line.startswith("# ") else _TRAILING_COMMENT.sub("", line) if " # " in line else line
        for line in io.StringIO(text)
    )
    reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
    for row in reader:
        if strict and reader.line_num > line + 1 and any(cell.count(delimiter) >= cell.count("\n") > 1 for cell in row):
            raise csv.Error("a quoted cell swallows several rows")
        yield line, row
        line = reader.line_num + 1


def _words(line: str) -> list[str]:
    commented = line.lstrip().startswith(("#", "%"))
    content = line.strip().lstrip("#%").partition("#")[0].strip()
    words = [quoted or bare for quoted, bare in _WORD.findall(content)] if '"' in content else content.split()
    kinds = list(map(is_number, words))
    if not any(kinds):
        words = _labels(content)
    elif '"' not in content and not all(kinds):
        # "Silty clay  10  0.4": in a table that is spaced out, words that one space parts are one cell.
        spaced = re.split(r"\s{2,}|\t", content)
        words = spaced if sum(map(is_number, spaced)) >= 2 else words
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
        is_its_unit = part[:1] in "([" or (
            is_unit(part) and interpret(last).role == "suction" and not interpret(last).unit
        )
        goes_on = len(spaced) == 1 and _LEADS.fullmatch(last.rpartition(" ")[2]) and _FOLLOWS.match(part)
        if labels and (is_its_unit or goes_on):
            labels[-1] += f" {part}"
        else:
            labels.append(part.strip('"'))
    return labels
