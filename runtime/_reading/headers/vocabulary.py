"""Find the words of `vocabulary.toml` in a header. To add a language or a word, add it there."""

import re
import tomllib
import unicodedata
from functools import cache
from importlib import resources

WORDS = tomllib.loads(resources.files(__package__).joinpath("vocabulary.toml").read_text("utf-8"))
ENGLISH = "English"

_HAN_OR_KANA = "\u3040-\u30ff\u3400-\u9fff"
_SCRIPT_CHANGES = re.compile(rf"(?<=[{_HAN_OR_KANA}])(?=[a-zθψ\d])|(?<=[a-zθψ\d])(?=[{_HAN_OR_KANA}])")


@cache
def pattern(meaning: str, language: str | None = None) -> re.Pattern[str]:
    """Finds any word of that meaning in `plain` text."""
    lists = [words.get(meaning, "") for name, words in WORDS.items() if language in (None, name)]
    words = without_accents(" ".join(lists)).split()
    return re.compile("|".join(word if re.search(f"[{_HAN_OR_KANA}]", word) else rf"\b{word}\b" for word in words))


def says(text: str, meaning: str) -> bool:
    """Whether any word of the text has that meaning."""
    return bool(pattern(meaning).search(words_of(plain(text))))


def words_of(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text))


def plain(text: str) -> str:
    """Lower case with no accents, and with the words of camelCase and of different scripts apart."""
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z][A-Za-z]{2})", " ", text)
    return _SCRIPT_CHANGES.sub(" ", re.sub("[–−]", "-", without_accents(text)).lower())


def without_accents(text: str) -> str:
    return "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
