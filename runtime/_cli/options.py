"""The options that commands share."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path

from .._core.catalogue import DEFAULT_MODEL
from .._core.errors import InputError
from .._core.omissions import Point
from .._core.samples import KINDS
from .._core.units import UNITS, canonical
from .._reading import WATER_UNITS, Options
from .._workflows.destinations import Destinations
from .._workflows.job import Job
from .._workflows.outcome import Outcome
from .terminal import LISTENER, present

Command = Callable[[str, str], argparse.ArgumentParser]
"""Given a name and a summary, it adds a command and returns its parser."""
Workflow = Callable[[Job, argparse.Namespace], Outcome]


def data_command(command: Command, name: str, summary: str, workflow: Workflow) -> argparse.ArgumentParser:
    """A command that reads curves and reports on each."""

    def run(options: argparse.Namespace) -> int:
        job = _job(options)
        return present(job, workflow(job, options), options.json)

    parser = command(name, summary)
    # Only some commands have the flags for these.
    parser.set_defaults(run=run, weight_column=None, void_ratio_column=None)
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="CSV, TSV, text, xlsx, xls or ods; - for standard input"
    )

    group = parser.add_argument_group("input, where the file does not say")
    group.add_argument("--unit", type=unit, help=f"of suction: {', '.join(UNITS)}")
    group.add_argument("--water-unit", choices=WATER_UNITS)
    group.add_argument("--water-kind", choices=KINDS)
    group.add_argument("--sheet", metavar="NAME")
    group.add_argument("--suction-column", metavar="COLUMN", help="a header, or a number from 1")
    group.add_argument("--water-column", metavar="COLUMN", action="append", help="repeat it for a wide table")
    group.add_argument(
        "--sample-column", metavar="COLUMN", action="append", help="may be repeated; 'none' pools all rows"
    )
    group.add_argument("--k-column", metavar="COLUMN", help="of hydraulic conductivity")
    group.add_argument("--k-unit", metavar="UNIT", help="of conductivity: m/s, cm/d, 'log10 cm/d', relative, ...")
    group.add_argument("--decimal", choices=(".", ","), metavar="MARK", help=". or ,")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1250")
    group.add_argument("--only", metavar="SAMPLE", action="append", help="use just this sample; may be repeated")
    group.add_argument(
        "--omit",
        type=_sample_and_point,
        action="append",
        default=[],
        metavar="[SAMPLE=]KPA,WATER",
        help="leave out a point, given in kPa and as a fraction; may be repeated",
    )

    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print a list of records instead of a table")
    group.add_argument("--out", type=Path, metavar="FILE", help="write a row a record: .csv, .xlsx or .json")
    group.add_argument(
        "--plot", nargs="?", type=Path, const=Path(f"airentry-{name}.png"), metavar="FILE", help=".png, .svg or .pdf"
    )
    group.add_argument("--report", type=Path, metavar="FILE.html", help="write one offline page with plots and results")
    group.add_argument("--save", type=Path, metavar="FILE.json", help="store the results for airentry.load")
    group.add_argument(
        "--report-unit", type=unit, default="kPa", metavar="UNIT", help="for every suction and parameter (kPa)"
    )
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="processes to use, or 0 for every core (1)")
    return parser


def add_model(parser: argparse.ArgumentParser, purpose: str = "", default: str = DEFAULT_MODEL) -> None:
    parser.add_argument(
        "--model", default=default, help=f"{purpose}a name from `airentry models` or a .yaml file ({default})"
    )


def add_fixed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--fix",
        type=assignment,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="hold a parameter; units are kPa",
    )


def add_weights(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--weight-column", metavar="COLUMN", help="weights of the squared misfits")


def add_residual_tangent(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--residual-tangent",
        type=number,
        metavar="KPA",
        help="where the residual point's second tangent touches (where the slope has fallen to a tenth)",
    )


def _job(options: argparse.Namespace) -> Job:
    reading = Options(
        unit=options.unit,
        water_unit=options.water_unit,
        kind=options.water_kind,
        sheet=options.sheet,
        suction_column=options.suction_column,
        water_column=options.water_column or (),
        sample_column=[] if options.sample_column == ["none"] else options.sample_column,
        weight_column=options.weight_column,
        void_ratio_column=options.void_ratio_column,
        decimal=options.decimal,
        encoding=options.encoding,
        k_column=options.k_column,
        k_unit=options.k_unit,
    )
    destinations = Destinations(out=options.out, plot=options.plot, report=options.report, save=options.save)
    only = options.only or ()
    return Job(options.files, reading, only, options.report_unit, destinations, LISTENER, options.jobs, options.omit)


def _sample_and_point(text: str) -> tuple[str | None, Point]:
    name, equals, point = text.rpartition("=")
    try:
        return name if equals else None, Point.parse(point)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def unit(text: str) -> str:
    try:
        return canonical(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def number(text: str) -> float:
    if not math.isfinite(value := float(text)):
        raise ValueError
    return value


def assignment(text: str) -> tuple[str, float]:
    name, equals, value = text.rpartition("=")
    try:
        if equals:
            return name.strip(), number(value)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not NAME=NUMBER")


def limits(text: str) -> tuple[str, tuple[float | None, float | None]]:
    name, _, pair = text.partition("=")
    try:
        low, high = (number(end) if end.strip() else None for end in pair.split(":"))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=LOW:HIGH") from None
    return name.strip(), (low, high)
