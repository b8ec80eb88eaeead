"""airentry fit and airentry compare."""

import argparse
from typing import Any

from .._workflows import fitting
from .._workflows.job import Job
from .._workflows.outcome import Outcome
from . import options as shared


def register(command: shared.Command) -> None:
    _register_fit(command)
    _register_compare(command)


def _register_fit(command: shared.Command) -> None:
    add_fit_options(shared.data_command(command, "fit", "fit a model to each curve and give its AEV", _fit))


def add_fit_options(parser: argparse.ArgumentParser) -> None:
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


def _register_compare(command: shared.Command) -> None:
    parser = shared.data_command(
        command, "compare", "give each soil's AEV, with an interval that includes the choice of model", _compare
    )
    parser.add_argument("--model", action="append", help="a name or a .yaml file; repeat it (all the usual ones)")
    shared.add_fixed(parser)
    shared.add_weights(parser)


def fit_options(options: argparse.Namespace) -> dict[str, Any]:
    as_given = ("model", "bootstrap", "seed", "residual_point", "residual_tangent")
    return {name: getattr(options, name) for name in as_given} | {
        "fixed": dict(options.fix),
        "bounds": dict(options.bound),
    }


def _fit(job: Job, options: argparse.Namespace) -> Outcome:
    return fitting.fit(job, **fit_options(options))


def _compare(job: Job, options: argparse.Namespace) -> Outcome:
    return fitting.compare(job, models=options.model, fixed=dict(options.fix))
