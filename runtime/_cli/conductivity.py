"""airentry conductivity and airentry export."""

import argparse
import re
from pathlib import Path

from .._core.errors import InputError
from .._core.units import RELATIVE, TIMES, conductivity_unit, metres_per_second
from .._reading import stated_unit
from .._workflows import conductivity, export
from .._workflows.job import Job
from .._workflows.outcome import Outcome
from ..conductivity._analysis import USUAL_WEIGHT
from . import fitting
from . import options as shared
from .terminal import LISTENER, SUCCESS, say, show

_KS_HELP = "the saturated conductivity, such as '25 cm/d'; a bare number is in --k-unit, or else in m/s"
_NUMBER_AND_UNIT = re.compile(r"\s*([-+]?[\d.]+(?:[eE][-+]?\d+)?)\s*(.*)")


def register(command: shared.Command) -> None:
    _register_conductivity(command)
    _register_export(command)


def _register_conductivity(command: shared.Command) -> None:
    parser = shared.data_command(
        command, "conductivity", "fit each curve, and predict its hydraulic conductivity or fit that too", _conductivity
    )
    fitting.add_fit_options(parser)
    parser.add_argument("--theory", help="mualem, burdine or fredlund_xing_huang (the model's own, or mualem)")
    parser.add_argument("--joint", action="store_true", help="fit every parameter to both kinds of data")
    parser.add_argument(
        "--joint-weight",
        "--weight",
        type=shared.number,
        metavar="W",
        help=f"of the squared misfits in log10 K, beside those in water content ({USUAL_WEIGHT})",
    )
    parser.add_argument("--ks", metavar="VALUE", help=_KS_HELP)
    parser.add_argument(
        "--cutoff",
        type=shared.number,
        metavar="KPA",
        help="pores that drain below it conduct alike (none, or 6 cm where the integral diverges)",
    )
    parser.add_argument(
        "--report-k-unit", default="m/s", metavar="UNIT", help="for k_s and the plot, such as cm/d (m/s)"
    )


def _conductivity(job: Job, options: argparse.Namespace) -> Outcome:
    if options.joint_weight is not None and not options.joint:
        raise InputError("--joint-weight has no effect without --joint")
    return conductivity.run(
        job,
        k_unit=conductivity_unit(options.report_k_unit),
        theory=options.theory,
        joint=options.joint,
        joint_weight=USUAL_WEIGHT if options.joint_weight is None else options.joint_weight,
        ks=_saturated_conductivity(options),
        cutoff=options.cutoff,
        **fitting.fit_options(options),
    )


def _register_export(command: shared.Command) -> None:
    parser = command("export", "write saved results as input for a flow code")
    parser.add_argument(
        "saved", type=Path, metavar="SAVED.json", help="from --save of `conductivity`, `fit` or `hysteresis`"
    )
    parser.add_argument("--to", choices=export.TARGETS, required=True, help="hydrus-table is Mater.in, for any model")
    parser.add_argument("--out", type=Path, metavar="FILE", help="a table is .csv, .xlsx or .json (standard output)")
    parser.add_argument("--only", metavar="SAMPLE", action="append", help="export just this sample; may be repeated")
    parser.add_argument("--as", dest="model", metavar="MODEL", help="convert to the nearest curve of this model first")
    parser.add_argument("--ks", metavar="VALUE", help=_KS_HELP)
    parser.add_argument("--porosity", type=shared.number, metavar="N", help="for a curve of degree of saturation")
    parser.add_argument(
        "--unit", "--length-unit", "--report-unit", type=shared.unit, help="of suction (cm for HYDRUS, kPa for a table)"
    )
    parser.add_argument("--time-unit", choices=TIMES, help="for HYDRUS (d)")
    parser.add_argument("--k-unit", metavar="UNIT", help="of conductivity in a table, such as cm/d (m/s)")
    parser.set_defaults(run=_export)


def _export(options: argparse.Namespace) -> int:
    request = export.Request(
        target=options.to,
        model=options.model,
        ks=_saturated_conductivity(options),
        porosity=options.porosity,
        unit=options.unit,
        time_unit=options.time_unit,
        k_unit=options.k_unit,
    )
    if text := export.run(options.saved, options.only or (), options.out, request, LISTENER):
        show("\n".join(text.splitlines()))
    return SUCCESS


def _saturated_conductivity(options: argparse.Namespace) -> float | None:
    """In m/s. The unit that was taken is said, since a wrong one would go unseen."""
    if options.ks is None:
        return None
    found = _NUMBER_AND_UNIT.fullmatch(options.ks)
    try:
        value = shared.number(found[1] if found else "")
    except ValueError:
        value = 0
    if not (found and value > 0):
        raise InputError(f"--ks is a positive number with its unit, such as '25 cm/d', not {options.ks!r}")
    of_file = stated_unit(options.k_unit).unit if options.k_unit else None
    unit = conductivity_unit(found[2] or (of_file if of_file and of_file != RELATIVE else "m/s"))
    if unit == RELATIVE:
        raise InputError("--ks cannot be relative")
    if not found[2]:
        say(f"--ks is taken as {value:g} {unit}")
    return value * metres_per_second(unit)
