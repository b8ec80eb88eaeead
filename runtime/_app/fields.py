"""The page's controls. Each has the name of the option that it stands for, so the command follows from them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from .._core import catalogue
from .._core.errors import InputError
from .._core.types import Record
from .._core.units import UNITS
from ..generated._exports import HYDRUS
from ..generated._theories import THEORIES
from ..hysteresis import SOILS

OWN_FORMULA = "own formula"

_FROM_THE_FILE = "as the file says"
_K_UNITS = ("m/s", "cm/s", "cm/h", "cm/d", "mm/h", "mm/d", "m/d")
_LOG_K_UNITS = ("log10 m/s", "log10 cm/s", "log10 cm/d")
_ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "utf-16": "Unicode (UTF-16)",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1256": "Arabic and Persian",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
}


class Mistake(InputError):
    """An error whose cause is known to be one control."""

    def __init__(self, name: str, text: str) -> None:
        super().__init__(text)
        self.field = name


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    kind: Literal["choice", "number", "switch", "sheet", "column", "columns"] = "choice"
    choices: Mapping[str, str] = field(default_factory=dict)
    """What is shown for each value. Sheets and columns come from the file."""
    blank: str = ""
    """What it means to leave the control empty."""
    targets: tuple[str, ...] = ()
    """The exports that it belongs to, where that is not all."""

    def to_dict(self) -> Record:
        return asdict(self) | {"choices": list(self.choices.items())}

    def parse(self, value: Any) -> Any:
        """None for an empty control. A choice must be one that was offered, so it cannot name a file."""
        if value in (None, "", [], False):
            return None
        if self.kind == "number":
            return number(self.name, value)
        match self.kind, value:
            case ("switch", True) | ("sheet" | "column", str()):
                return value
            case "choice", str() if value in self.choices:
                return value
            case "columns", list() if all(isinstance(column, str) for column in value):
                return tuple(value)
        raise Mistake(self.name, "this is not one of the choices")


def number(name: str, text: Any) -> float:
    try:
        value = float(text)
    except (TypeError, ValueError, OverflowError):
        value = math.nan
    if not math.isfinite(value):
        raise Mistake(name, "type a number, such as 0.25 or 1e-6, with a point and no comma")
    return value


def _as_written(values: Iterable[str]) -> dict[str, str]:
    return {value: value for value in values}


def _titles(names: Iterable[str]) -> dict[str, str]:
    models = (catalogue.built_in(name) for name in names)
    titles = {model.name: model.model.title for model in models if model.has_tangent}
    return dict(sorted(titles.items(), key=lambda item: item[1].casefold()))


_KINDS = {"volumetric": "volumetric", "saturation": "degree of saturation", "gravimetric": "gravimetric (by mass)"}
READING = (
    Field("sheet", "Sheet", "sheet", blank="every sheet with a curve"),
    Field("suction-column", "Suction column", "column", blank=_FROM_THE_FILE),
    Field("unit", "Suction unit", choices=_as_written(UNITS), blank=_FROM_THE_FILE),
    Field("water-column", "Water columns", "columns"),
    Field("water-unit", "Water unit", choices={"fraction": "fraction", "percent": "percent"}, blank=_FROM_THE_FILE),
    Field("water-kind", "Kind of water content", choices=_KINDS, blank=_FROM_THE_FILE),
    Field("sample-column", "Sample columns", "columns", {"none": "none: all rows are one sample"}),
    Field("k-column", "Conductivity column", "column", blank=_FROM_THE_FILE),
    Field(
        "k-unit", "Conductivity unit", choices=_as_written((*_K_UNITS, *_LOG_K_UNITS, "relative")), blank=_FROM_THE_FILE
    ),
    Field("decimal", "Decimal mark", choices={".": "point (0.25)", ",": "comma (0,25)"}, blank=_FROM_THE_FILE),
    Field("encoding", "Text encoding", choices=_ENCODINGS, blank="found from the text"),
)
REPORT_UNIT = Field("report-unit", "Show suction in", choices=_as_written(UNITS[1:]), blank=UNITS[0])

_MODELS = {OWN_FORMULA: "Your own formula…", **_titles(catalogue.models())}
ANY_MODEL = Field("model", "Model", choices=_MODELS, blank="All the usual models, weighed together")
ONE_MODEL = Field("model", "Model", choices=_MODELS, blank=f"Usual: {_MODELS[catalogue.DEFAULT_MODEL]}")

KS = Field("ks", "Saturated conductivity", "number", blank="fitted, or not known")
KS_UNIT = Field("ks-unit", "Its unit", choices=_as_written(_K_UNITS), blank="choose one")
CONDUCTIVITY = (
    ONE_MODEL,
    Field("theory", "Theory", choices={own.name: own.title for own in THEORIES}, blank="the usual one"),
    Field("cutoff", "Cutoff (kPa)", "number", blank="only where needed"),
    KS,
    KS_UNIT,
    Field("report-k-unit", "Show conductivity in", choices=_as_written(_K_UNITS[1:]), blank=_K_UNITS[0]),
    Field("joint", "Fit both curves together", "switch"),
)
HYSTERESIS = (
    Field("soil", "Soil type", choices={soil: soil.replace("_", " ") for soil in SOILS}, blank="not known"),
    Field("branch", "An unlabelled curve is", choices={"wetting": "wetting"}, blank="drying"),
)
DEFORMABLE = (
    Field("gs", "Specific gravity", "number", blank="needed, such as 2.7"),
    Field("net-stress", "Net stress (kPa)", "number", blank="0"),
    Field("preconsolidation", "Preconsolidation pressure (kPa)", "number", blank="not known"),
)
MULTIMODAL = (
    Field("modes", "Number of families", choices=_as_written("1234"), blank="chosen from the data"),
    Field("refine", "Refine by least squares", "switch"),
)
AREA = (Field("predict", "Predict the curve for a clay content (%)", "number", blank="needs all samples"),)

_FOR_HYDRUS = ("hydrus", "hydrus-table")
_TARGETS = {
    "hydrus-table": "HYDRUS table (Mater.in), for any model",
    "hydrus": "HYDRUS material row",
    "ogs": "OpenGeoSys properties",
    "table": "Excel table of the curves",
}
_EXPORT_UNITS = (
    Field("porosity", "Porosity", "number", blank="only for saturation data"),
    Field("length-unit", "Length unit", choices=_as_written(("mm", "m")), blank="cm", targets=_FOR_HYDRUS),
    Field("time-unit", "Time unit", choices=_as_written(("s", "min", "h", "yr")), blank="d", targets=_FOR_HYDRUS),
)
EXPORT = (
    Field("to", "File for", choices=_TARGETS),
    Field("as", "Convert to", choices=_titles(form.model for form in HYDRUS.forms), blank="keep the model"),
    *_EXPORT_UNITS,
)
LOOP_EXPORT = (Field("to", "File for", choices={"hydrus": _TARGETS["hydrus"]}), KS, KS_UNIT, *_EXPORT_UNITS)
