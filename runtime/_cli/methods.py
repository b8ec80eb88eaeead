"""The commands of the papers' methods."""

import argparse

from .._workflows import area, deformable, hysteresis, multimodal
from .._workflows.job import Job
from .._workflows.outcome import Outcome
from ..area._analysis import DEFAULT_MODEL as AREA_MODEL
from ..area._series import BASES
from ..hysteresis import SOILS
from ..hysteresis._branches import LEVEL_CHOICES
from ..multimodal._analysis import USUAL_THRESHOLD
from . import options as shared


def register(command: shared.Command) -> None:
    _register_hysteresis(command)
    _register_deformable(command)
    _register_multimodal(command)
    _register_area(command)


def _register_hysteresis(command: shared.Command) -> None:
    parser = shared.data_command(
        command, "hysteresis", "fit drying and wetting curves, and predict wetting from drying", _hysteresis
    )
    parser.add_argument("--soil", choices=SOILS, help="predict by soil type")
    parser.add_argument("--distance", type=shared.number, metavar="D_SL", help="between the branches, in decades")
    parser.add_argument("--slope-ratio", type=shared.number, metavar="R_SL", help="drying slope over wetting slope")
    parser.add_argument("--branch", choices=("drying", "wetting"), help="of curves whose file does not say")
    parser.add_argument(
        "--levels",
        choices=LEVEL_CHOICES,
        default="auto",
        help="how the branches share the saturated and residual water content (the simplest way that the data allow)",
    )
    shared.add_model(parser, "for the scaling method: ")


def _hysteresis(job: Job, options: argparse.Namespace) -> Outcome:
    return hysteresis.run(
        job,
        branch=options.branch,
        soil=options.soil,
        distance=options.distance,
        slope_ratio=options.slope_ratio,
        model=options.model,
        levels=options.levels,
    )


def _register_deformable(command: shared.Command) -> None:
    parser = shared.data_command(
        command, "deformable", "find the AEV of a shrinking soil from gravimetric water content", _deformable
    )
    parser.add_argument("--gs", type=shared.number, required=True, metavar="G", help="specific gravity of the solids")
    parser.add_argument("--net-stress", type=shared.number, default=0.0, metavar="KPA", help="during the test (0)")
    parser.add_argument("--preconsolidation", type=shared.number, metavar="KPA", help="where it is known")
    parser.add_argument(
        "--residual-saturation", type=_number_or_fit, default=0.0, metavar="S", help="a fraction, or 'fit' (0)"
    )
    parser.add_argument("--void-ratio-column", metavar="COLUMN", help="for a cross-check by degree of saturation")


def _deformable(job: Job, options: argparse.Namespace) -> Outcome:
    return deformable.run(
        job,
        specific_gravity=options.gs,
        net_stress=options.net_stress,
        preconsolidation=options.preconsolidation,
        residual_saturation=options.residual_saturation,
    )


def _number_or_fit(text: str) -> float | None:
    return None if text == "fit" else shared.number(text)


def _register_multimodal(command: shared.Command) -> None:
    parser = shared.data_command(command, "multimodal", "split a curve into pore families", _multimodal)
    parser.add_argument("--modes", type=int, metavar="N", help="how many (chosen from the data)")
    parser.add_argument(
        "--delimiter",
        type=shared.number,
        action="append",
        metavar="KPA",
        help="a suction between two modes; may be repeated",
    )
    parser.add_argument(
        "--threshold",
        type=shared.number,
        default=USUAL_THRESHOLD,
        metavar="R",
        help=f"the least share of a mode ({USUAL_THRESHOLD})",
    )
    parser.add_argument("--residual", type=shared.number, default=0.0, metavar="WATER", help="as a fraction (0)")
    parser.add_argument("--refine", action="store_true", help="also fit every parameter by least squares")
    shared.add_model(parser, "of each mode: ")


def _multimodal(job: Job, options: argparse.Namespace) -> Outcome:
    return multimodal.run(
        job,
        modes=options.modes,
        delimiters=sorted(options.delimiter) if options.delimiter else None,
        threshold=options.threshold,
        refine=options.refine,
        residual=options.residual,
        model=options.model,
    )


def _register_area(command: shared.Command) -> None:
    parser = shared.data_command(
        command, "area", "give control points and areas, and predict curves by clay content", _area
    )
    shared.add_model(parser, default=AREA_MODEL)
    shared.add_residual_tangent(parser)
    parser.add_argument(
        "--clay",
        type=shared.assignment,
        action="append",
        default=[],
        metavar="SAMPLE=PERCENT",
        help="where no column has it",
    )
    parser.add_argument(
        "--predict", type=shared.number, action="append", default=[], metavar="PERCENT", help="an untested clay content"
    )
    parser.add_argument(
        "--leave-out",
        action="append",
        default=[],
        metavar="SAMPLE",
        help="from the trend; a clay content also names it",
    )
    parser.add_argument("--basis", choices=BASES, default="log", help="the area of the trend: over log10 suction (log)")


def _area(job: Job, options: argparse.Namespace) -> Outcome:
    return area.run(
        job,
        clays=dict(options.clay),
        predict=options.predict,
        leave_out=options.leave_out,
        basis=options.basis,
        model=options.model,
        residual_tangent=options.residual_tangent,
    )
