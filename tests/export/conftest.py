from dataclasses import dataclass, field, fields

import pytest

from airentry._workflows.export import Request, content
from airentry._workflows.listener import Listener


@dataclass
class Exported:
    text: str = ""
    notes: dict = field(default_factory=dict)
    """The values of the last message of each kind, here and in `warnings`."""
    warnings: dict = field(default_factory=dict)

    def hear(self, level, message):
        {"note": self.notes, "warning": self.warnings}[level][message.kind] = message.values


@pytest.fixture
def export():
    """Export one result under the name "soil", or a dict of them."""

    def exported(results, target, **options):
        options = {{"model": "as_model", "unit": "length_unit"}.get(name, name): own for name, own in options.items()}
        request = Request(**{own.name: None for own in fields(Request)} | options | {"target": target})
        made = Exported()
        named = results if isinstance(results, dict) else {"soil": results}
        made.text = content(named, "saved.json", request, ".csv", Listener(made.hear, None)).decode("utf-8-sig")
        return made

    return exported
