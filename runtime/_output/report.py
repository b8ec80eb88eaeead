"""One offline HTML page, with each sample's plots, numbers and messages."""

from collections.abc import Sequence
from functools import partial
from xml.etree.ElementTree import tostring

from .._messages.message import Reader, worded
from . import svg
from .description import Answer, Background, Description, Table, equations_of, grid


def page(title: str, samples: Sequence[Description], notes: Sequence[str], reader: Reader) -> str:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(str(__package__), ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "worded": partial(worded, reader=reader),
        "grid": partial(grid, reader=reader, in_full=True),
        "figure": lambda chart: tostring(svg.figure(chart), encoding="unicode", method="html"),
    }
    environment.tests |= {
        "answer": lambda block: isinstance(block, Answer),
        "table": lambda own: isinstance(own, Table),
    }
    blocks = [sample.blocks() for sample in samples]
    rows = [sample.row() for sample in samples]
    return environment.get_template("report.html.jinja").render(
        title=title,
        notes=notes,
        background=dict.fromkeys(block for own in blocks for block in own if isinstance(block, Background)),
        equations=equations_of(samples),
        overview=rows if len(rows) > 1 and all(rows) else (),
        sections=zip(samples, blocks, strict=True),
    )
