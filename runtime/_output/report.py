"""One offline HTML page of fits. Its plots are a few kilobytes of SVG each, so that hundreds stay quick."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .._core.omissions import Point
from .._core.results import Failure, Fit
from .._core.types import Record
from . import charts, summaries, tables
from .conductivity_plots import Picture

if TYPE_CHECKING:
    import jinja2


def environment() -> "jinja2.Environment":
    import jinja2

    made = jinja2.Environment(
        loader=jinja2.PackageLoader(str(__package__), ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    made.filters |= {"cell": tables.cell, "parameter_rows": summaries.parameter_rows}
    made.filters |= {
        "interval": summaries.interval,
        "advice": summaries.advice,
        "conductivity": summaries.conductivity,
    }
    return made


def page(
    outcomes: Sequence[Fit | Failure],
    records: Sequence[Record],
    notes: Sequence[str],
    unit: str,
    omitted: Mapping[Any, Sequence[Point]],
    conductivities: Mapping[Any, Callable[[], Picture]] | None = None,
) -> str:
    """`conductivities` gives the second plot of each sample that has one."""
    pictures = conductivities or {}
    samples = [
        {
            "record": record,
            "plot": charts.of_fit(outcome, unit, omitted.get(outcome.sample, ())) if isinstance(outcome, Fit) else None,
            "k_plot": charts.of_conductivity(pictures[outcome.sample](), unit) if outcome.sample in pictures else None,
        }
        for outcome, record in zip(outcomes, records, strict=True)
    ]
    return (
        environment()
        .get_template("report.html.jinja")
        .render(
            samples=samples,
            notes=notes,
            unit=unit,
            evaluator=next((outcome._evaluator for outcome in outcomes if isinstance(outcome, Fit)), None),
            frame=charts.FRAME,
        )
    )
