"""airentry fit and airentry compare."""

import argparse
import contextlib
from collections.abc import Iterator
from concurrent.futures import Executor
from functools import partial
from pathlib import Path

from .. import _compare, _storage
from .._catalogue import find
from .._errors import FitError, InputError
from .._fit import fit_many
from .._output import tables
from .._output.tables import Record
from .._result import Failure, FitResult
from .._units import from_kilopascals
from . import options as shared
from .job import Job, write


def register(command: shared.Command) -> None:
    parser = shared.data_command(command, "fit", "fit a model to each curve and give its AEV", run_fit)
    shared.add_model(parser)
    shared.add_fixed(parser)
    parser.add_argument(
        "--bound",
        type=shared.limits,
        action="append",
        default=[],
        metavar="NAME=LOW:HIGH",
        help="either end may be empty",
    )
    shared.add_weights(parser)
    parser.add_argument("--bootstrap", type=int, default=0, metavar="N", help="take the AEV's interval from N refits")
    parser.add_argument("--seed", type=int, default=0, help="of the bootstrap (0)")
    parser.add_argument(
        "--residual-point", action="store_true", help="also give the residual point by intersecting tangents"
    )
    shared.add_residual_tangent(parser)
    parser.add_argument(
        "--report", type=Path, metavar="FILE.html", help="write one offline page with data, plots and results"
    )
    parser.add_argument("--save", type=Path, metavar="FILE.json", help="store the results for airentry.load")
    _add_jobs(parser)

    parser = shared.data_command(
        command, "compare", "rank the models on each curve, and show how far their AEVs differ", run_compare
    )
    parser.add_argument("--model", action="append", help="a name or a .yaml file; repeat it (every unimodal model)")
    shared.add_fixed(parser)
    shared.add_weights(parser)
    _add_jobs(parser)


def run_fit(options: argparse.Namespace) -> int:
    job = Job(options)
    with _executor(options.jobs) as executor:
        results = fit_many(
            job.chosen(job.data),
            find(options.model).module,
            fixed=dict(options.fix),
            bounds=dict(options.bound),
            bootstrap=options.bootstrap,
            seed=options.seed,
            executor=executor,
        )
    records = [_record(result, options) for result in results.values()]
    if options.save:
        write(options.save, _storage.dumps(results))
    if options.report:
        from .._output import report

        write(
            options.report, report.page(list(results.values()), records, job.data.notes + job.data.warnings, job.unit)
        )

    def text() -> str:
        return (
            tables.summary(records[0], with_warnings=False)
            if len(records) == 1 and "error" not in records[0]
            else tables.fits(records)
        )

    return job.finish(
        records, text, [[partial(one.plot, unit=job.unit)] for one in results.values() if isinstance(one, FitResult)]
    )


def _record(result: FitResult | Failure, options: argparse.Namespace) -> Record:
    record = result.to_dict(options.report_unit)
    if isinstance(result, FitResult) and (options.residual_point or options.residual_tangent is not None):
        try:
            point = vars(result.residual_point(options.residual_tangent))
            record["residual_point"] = {
                name: value if name == "water" else from_kilopascals(value, options.report_unit)
                for name, value in point.items()
            }
        except FitError as error:
            record["residual_point"] = None
            record["warnings"].append(f"there is no residual point: {error}")
    return record


def run_compare(options: argparse.Namespace) -> int:
    job = Job(options)
    with _executor(options.jobs) as executor:
        outcomes = _compare.fit_each(job.chosen(job.data), options.model, "kPa", dict(options.fix), executor=executor)
    groups, drawings = [], []
    for sample, fits in outcomes.items():
        try:
            comparison = _compare.rank(fits)
            groups.append(comparison.to_records(job.unit))
            drawings.append([partial(comparison.plot, unit=job.unit)])
        except FitError as error:
            groups.append([{"sample": sample, "error": str(error)}])
    records = [record for group in groups for record in group]
    return job.finish(records, lambda: "\n\n".join(map(tables.ranking, groups)), drawings)


def _add_jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="processes to use, or 0 for every core (1)")


@contextlib.contextmanager
def _executor(jobs: int) -> Iterator[Executor | None]:
    if not 0 <= jobs <= 1024:
        raise InputError("--jobs is a number of processes, or 0 for every core")
    if jobs == 1:
        yield None
        return
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    with ProcessPoolExecutor(jobs or None, multiprocessing.get_context("spawn")) as executor:
        yield executor
