"""The commands of the papers' methods."""

import argparse
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from .. import area, deformable, hysteresis, multimodal
from .._errors import FitError, InputError
from .._output import tables
from .._reading.data import Sample
from .._reading.headers import branch_in, without_branch
from . import options as shared
from .job import Job, say


def register(command: shared.Command) -> None:
    parser = shared.data_command(
        command, "hysteresis", "fit drying and wetting curves, and predict wetting from drying", run_hysteresis
    )
    parser.add_argument("--soil", choices=hysteresis.SOILS, help="predict by soil type")
    parser.add_argument("--distance", type=shared.number, metavar="D_SL", help="between the branches, in decades")
    parser.add_argument("--slope-ratio", type=shared.number, metavar="R_SL", help="drying slope over wetting slope")
    parser.add_argument("--branch", choices=("drying", "wetting"), help="of curves whose file does not say")
    parser.add_argument(
        "--levels",
        choices=("auto", "shared", "separate"),
        default="auto",
        help="whether wetting keeps the drying branch's saturated and residual water (unless the data clearly object)",
    )
    shared.add_model(parser, "for the scaling method: ")

    parser = shared.data_command(
        command, "deformable", "find the AEV of a shrinking soil from gravimetric water content", run_deformable
    )
    parser.add_argument("--gs", type=shared.number, required=True, metavar="G", help="specific gravity of the solids")
    parser.add_argument("--net-stress", type=shared.number, default=0.0, metavar="KPA", help="during the test (0)")
    parser.add_argument("--preconsolidation", type=shared.number, metavar="KPA", help="where it is known")
    parser.add_argument(
        "--residual-saturation", type=_number_or_fit, default=0.0, metavar="S", help="a fraction, or 'fit' (0)"
    )
    parser.add_argument("--void-ratio-column", metavar="COLUMN", help="for a cross-check by degree of saturation")

    parser = shared.data_command(command, "multimodal", "split a curve into pore families", run_multimodal)
    parser.add_argument("--modes", type=int, metavar="N", help="how many (chosen from the data)")
    parser.add_argument(
        "--delimiter",
        type=shared.number,
        action="append",
        metavar="KPA",
        help="a suction between two modes; may be repeated",
    )
    parser.add_argument(
        "--threshold", type=shared.number, default=0.1, metavar="R", help="the least share of a mode (0.1)"
    )
    parser.add_argument("--residual", type=shared.number, default=0.0, metavar="WATER", help="as a fraction (0)")
    parser.add_argument("--refine", action="store_true", help="also fit every parameter by least squares")
    shared.add_model(parser, "of each mode: ")

    parser = shared.data_command(
        command, "area", "give control points and areas, and predict curves by clay content", run_area
    )
    shared.add_model(parser, default="fredlund_xing_corrected")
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
    parser.add_argument(
        "--basis", choices=("log", "linear"), default="log", help="the area of the trend: over log10 suction (log)"
    )


def run_hysteresis(options: argparse.Namespace) -> int:
    job = Job(options)

    def analyse(branches: Mapping[str, Sample]) -> hysteresis.Hysteresis:
        kinds = {sample.kind or "volumetric" for sample in branches.values()}
        if len(kinds) > 1:
            raise FitError("the branches have different kinds of water content")
        drying, wetting = (branches.get(name) for name in ("drying", "wetting"))
        return hysteresis.analyse(
            drying,
            wetting,
            soil=options.soil,
            distance=options.distance,
            slope_ratio=options.slope_ratio,
            model=options.model,
            levels=options.levels,
            kind=kinds.pop(),
        )

    if options.soil is None and options.distance is None:
        say("to predict the wetting curve, give --soil, or --distance and --slope-ratio")
    return job.finish_each(job.each(_paired(job, options.branch), analyse))


def _paired(job: Job, default: str | None) -> dict[str, dict[str, Sample]]:
    """Match branches by a column, else by a word in the sample's or file's name, else by the order of two files."""
    two_files = len(job.by_file) == 2 and not job.unreadable
    lone_pair = two_files and len(job.data) == 2
    soils: dict[str, dict[str, Sample]] = {}
    for number, (file, dataset) in enumerate(job.by_file):
        branch = None
        for sample in dataset.values():
            by_order = "wetting" if two_files and number else "drying"
            branch = sample.branch or default or branch_in(sample.specimen) or branch_in(Path(file).name) or by_order
            name = sample.specimen if sample.branch else without_branch(sample.specimen) or "soil"
            if lone_pair and soils and branch not in next(iter(soils.values())):
                name = next(iter(soils))
            if soils.setdefault(name, {}).setdefault(branch, sample) is not sample:
                raise InputError(
                    f"{file}: '{name}' has two {branch} curves; add a branch column, or name the samples apart"
                )
        if len(dataset) == 1 and not sample.branch:
            say(f"{file}: taken as the {branch} branch")
    return soils


def run_deformable(options: argparse.Namespace) -> int:
    job = Job(options, expected_kind="gravimetric")
    if other := {sample.kind for sample in job.data.values()} - {"gravimetric"}:
        raise InputError(
            f"this method needs gravimetric water content, and the header says {other.pop()}; "
            "if it is wrong, give --water-kind gravimetric"
        )

    def analyse(sample: Sample) -> deformable.Deformable:
        return deformable.analyse(
            sample.suction,
            sample.water,
            options.gs,
            net_stress=options.net_stress,
            preconsolidation=options.preconsolidation,
            residual_saturation=options.residual_saturation,
            void_ratio=sample.void_ratio,
        )

    return job.finish_each(job.each(job.data, analyse))


def _number_or_fit(text: str) -> float | None:
    return None if text == "fit" else shared.number(text)


def run_multimodal(options: argparse.Namespace) -> int:
    job = Job(options)

    def analyse(sample: Sample) -> multimodal.Multimodal:
        return multimodal.analyse(
            sample.suction,
            sample.water,
            modes=options.modes,
            delimiters=options.delimiter and sorted(options.delimiter),
            threshold=options.threshold,
            refine=options.refine,
            residual=options.residual,
            model=options.model,
            kind=sample.kind or "volumetric",
        )

    return job.finish_each(job.each(job.data, analyse), ("plot", "plot_pore_sizes"))


def run_area(options: argparse.Namespace) -> int:
    job = Job(options)
    if unknown := [name for name, _ in options.clay if name not in job.data]:
        raise InputError(f"--clay: there is no sample '{unknown[0]}'; they are {', '.join(list(job.data)[:12])}")
    clays = {name: sample.clay for name, sample in job.data.items() if sample.clay is not None} | dict(options.clay)

    def analyse(sample: Sample) -> area.Area:
        kind = sample.kind or "volumetric"
        return area.analyse(
            sample.suction, sample.water, model=options.model, residual_tangent=options.residual_tangent, kind=kind
        )

    outcomes = job.each(job.data, analyse)
    records, text, drawings = job.presented(outcomes)
    mixtures = {
        name: (clays[name], one) for name, one in outcomes.items() if name in clays and isinstance(one, area.Area)
    }
    if not (options.predict or options.leave_out or len({clay for clay, _ in mixtures.values()}) >= 3):
        return job.finish(records, text, drawings)

    try:
        series = area.series(mixtures, leave_out=_named(options.leave_out, mixtures), basis=options.basis)
    except FitError as error:
        if len(set(clays.values())) < 3:
            raise InputError(f"{error}; give them in a column headed 'clay (%)', or with --clay") from None
        return job.finish_each({**outcomes, "series": error})
    predicted = [
        {"sample": f"predicted for {clay:g}% clay", **series.predict(clay).to_dict(job.unit)}
        for clay in options.predict
    ]
    records = [record | {"clay": clays.get(record["sample"])} for record in records]
    rows = [{"curve": record["sample"], **area._control_cells(record, job.unit)} for record in predicted]
    return job.finish(
        [*records, {"sample": "series", **series.to_dict()}, *predicted],
        lambda: "\n\n".join([text(), series._describe(job.unit), *([tables.table(rows)] if rows else [])]),
        [[partial(series.plot, unit=job.unit, clays=options.predict), series.plot_trend]],
    )


def _named(wanted: list[str], mixtures: Mapping[str, tuple[float, Any]]) -> list[str]:
    names = []
    for text in wanted:
        by_clay = [name for name, (clay, _) in mixtures.items() if f"{clay:g}" == text.rstrip("%")]
        names += [text] if text in mixtures or not by_clay else by_clay
    return names
