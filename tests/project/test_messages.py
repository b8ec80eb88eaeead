"""Every message in the source has words, its values fill them, and no words go unused."""

import ast
import tomllib
from collections import Counter
from string import Formatter

import pytest

from airentry._cli import parser
from airentry._cli.terminal import TERMINAL
from airentry._messages import wording

from ..conftest import ROOT
from ..releases.surface import flags

KEYS = {
    f"{part}{reader}"
    for part in ("text", "remedy")
    for reader in ("", "_for_python", "_for_terminal", "_for_page", "_for_document")
}
NODES = [node for path in (ROOT / "runtime").rglob("*.py") for node in ast.walk(ast.parse(path.read_text("utf-8")))]
FLAGS = {entry.split()[1] for entry in flags()}
COMMANDS = parser().format_help().split()


def fields(template):
    """Also those inside a format, as `level` is in {option.fixed:{level}=0}."""
    for _, field, style, _ in Formatter().parse(template):
        if field:
            yield field
            yield from fields(style)


def calls():
    """(kind, names of the values) of each `Message("kind", ...)` and `InputError.of("kind", ...)`."""
    for node in NODES:
        if isinstance(node, ast.Call) and ast.unparse(node.func) in ("Message", "InputError.of", "FitError.of"):
            names = {keyword.arg for keyword in node.keywords}
            if isinstance(node.args[0], ast.Constant) and None not in names:
                yield node.args[0].value, names


def test_no_kind_is_declared_twice():
    files = (ROOT / "runtime" / "_messages").glob("*.toml")
    counts = Counter(kind for path in files for kind in tomllib.loads(path.read_text("utf-8")))
    assert [kind for kind, count in counts.items() if count > 1] == []


def test_every_kind_has_a_text_and_is_used():
    strings = {node.value for node in NODES if isinstance(node, ast.Constant)}
    assert [kind for kind, words in wording.catalogue().items() if "text" not in words or words.keys() - KEYS] == []
    assert wording.catalogue().keys() - strings == set()


def test_every_message_has_the_values_that_its_words_need():
    for kind, given in calls():
        needed = {field for words in wording.catalogue()[kind].values() for field in fields(words) if "." not in field}
        assert needed <= given, kind


@pytest.mark.parametrize("kind", wording.catalogue())
def test_options_and_commands_are_named_so_that_each_reader_gets_its_own(kind):
    for key, words in wording.catalogue()[kind].items():
        assert "--" not in words or key.endswith("terminal")
        assert {TERMINAL.option(name, "") for name in wording.names_in(words, ("option", "give", "using"))} <= FLAGS
        for command in (field.removeprefix("command.") for field in fields(words) if field.startswith("command.")):
            assert command in COMMANDS
