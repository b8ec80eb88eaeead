"""One offline HTML page for any method: each sample's plot, text and warnings."""

import base64
from collections.abc import Sequence
from typing import NamedTuple

from . import pictures
from .pictures import Drawing
from .report import environment


class Section(NamedTuple):
    name: str
    text: str
    drawing: Drawing = ()
    warnings: Sequence[str] = ()
    remarks: Sequence[str] = ()


def page(title: str, sections: Sequence[Section], notes: Sequence[str]) -> str:
    """A picture is embedded as an image, so that nothing in it can act on the page."""
    drawn = [
        (section, base64.b64encode(pictures.picture([section.drawing], ".svg")).decode() if section.drawing else None)
        for section in sections
    ]
    return environment().get_template("sheet.html.jinja").render(title=title, sections=drawn, notes=notes)
