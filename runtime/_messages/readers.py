"""Whom a message is worded for. The terminal and the page have their readers in `_cli` and `_app`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Reader:
    """This one writes Python. An option is always known by the name of its argument in Python."""

    medium: str = "python"
    """A message may have words of its own for it, under keys such as `remedy_for_page`."""

    def has(self, name: str) -> bool:
        """A remedy is left unsaid where its option or its command is not at hand."""
        return True

    def option(self, name: str, value: str) -> str:
        """The option alone, or set to a `value` as the command line would take it."""
        if not value:
            return f"`{name}`"
        key, is_entry, entry = value.partition("=")
        return f'{name}={{"{key}": {entry}}}' if is_entry else f"{name}={_literal(value)}"

    def give(self, name: str, value: str) -> str:
        """The order to set an option."""
        return f"give {self.option(name, value)}"

    def using(self, name: str, value: str) -> str:
        """What follows an order such as "choose it"."""
        return f"with {self.option(name, value)}"

    def command(self, name: str, value: str) -> str:
        return f"`airentry.{name}`"


PYTHON = Reader()


def _literal(value: str) -> str:
    try:
        float(value)
    except ValueError:
        return f'"{value}"'
    return value
