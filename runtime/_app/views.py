"""The page's tabs. Each is one command of the command line, with a control for each of its options that has one."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from .._core.types import Record
from .._workflows.commands import COMMANDS
from .._workflows.option import Control, Option
from .._workflows.options import EXPORT, KS, TARGET
from . import controls


class View(NamedTuple):
    command: str
    title: str
    summary: str
    export: Sequence[Option] = ()

    @property
    def options(self) -> Sequence[Option]:
        return COMMANDS[self.command].options

    def to_dict(self) -> Record:
        shown = {"fields": controls.described(self.options), "export": controls.described(self.export)}
        return {"name": self.command, "title": self.title, "summary": self.summary, **shown}


_LOOP_TARGET = replace(TARGET, control=Control("File for", offered={"hydrus": "HYDRUS material row"}))
_ALL = (
    View(
        "fit",
        "Air-entry value",
        "The tangent at the steepest point of the curve meets the saturated level at the air-entry value.",
    ),
    View(
        "conductivity",
        "Conductivity",
        "Hydraulic conductivity follows from the curve. Where the file has measurements, it is fitted to them.",
        export=[option for option in EXPORT if option is not KS],
    ),
    View(
        "hysteresis",
        "Drying and wetting",
        "Both branches are fitted where both were measured, and the wetting branch is predicted from the drying one.",
        export=[_LOOP_TARGET, *(option for option in EXPORT if option.name not in ("target", "as_model"))],
    ),
    View(
        "deformable",
        "Shrinking soil",
        "A clay loses water by shrinking before any air enters, so its gravimetric curve needs a reading of its own.",
    ),
    View("multimodal", "Pore families", "A curve that falls in several steps has a family of pores for each step."),
    View(
        "area",
        "Area method",
        "The area under the curve grows with clay content. From several mixtures, it predicts the curve of another.",
    ),
)
VIEWS = {view.command: view for view in _ALL}
