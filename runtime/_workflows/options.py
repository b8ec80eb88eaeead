"""Every option of the commands on measured curves, and of `export`. Each is declared here and nowhere else.

The command line makes its flags from these, and the page a control for each that has one. A workflow takes each value
under the option's name.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path

from .._core import catalogue
from .._core.samples import KINDS
from .._core.units import TIMES, UNITS, canonical, conductivity_unit
from .._reading import WATER_UNITS
from ..area._analysis import DEFAULT_MODEL as AREA_MODEL
from ..area._series import BASES
from ..conductivity._analysis import USUAL_WEIGHT
from ..generated._exports import HYDRUS
from ..generated._theories import THEORIES
from ..hysteresis import SOILS
from ..hysteresis._branches import LEVEL_CHOICES
from ..multimodal._analysis import USUAL_THRESHOLD
from .export import TARGETS
from .option import Control, Option, assignment, conductivity, limits, number, number_or_fit, sample_and_point

OWN_FORMULA = "own formula"
"""The page's choice of a formula that is typed in."""

_FROM_THE_FILE = "as the file says"
_K_UNITS = ("m/s", "cm/s", "cm/h", "cm/d", "mm/h", "mm/d", "m/d")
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
_KINDS = {"volumetric": "volumetric", "saturation": "degree of saturation", "gravimetric": "gravimetric (by mass)"}
_TARGETS = {
    "hydrus-table": "HYDRUS table (Mater.in), for any model",
    "hydrus": "HYDRUS material row",
    "ogs": "OpenGeoSys properties",
    "table": "Excel table of the curves",
}
_FOR_HYDRUS = ("hydrus", "hydrus-table")


def _titles(names: Iterable[str]) -> dict[str, str]:
    titles = {model.name: model.model.title for model in map(catalogue.built_in, names) if model.has_tangent}
    return dict(sorted(titles.items(), key=lambda item: item[1].casefold()))


@cache
def _every_model() -> dict[str, str]:
    return {OWN_FORMULA: "Your own formula…", **_titles(catalogue.models())}


def _model(purpose: str = "", default: str = catalogue.DEFAULT_MODEL, blank: str = "") -> Option:
    """The page offers it where it is told what a `blank` means."""
    about = f"{purpose}a name from `airentry models` or a .yaml file ({default})"
    return Option("model", about, default=default, control=Control("Model", blank, _every_model) if blank else None)


def _number(name: str, about: str, label: str = "", blank: str = "", **more: object) -> Option:
    control = Control(label, blank, kind="number") if label else None
    return replace(Option(name, about, number, control=control), **more)  # type: ignore[arg-type]


def _column(name: str, about: str, label: str = "") -> Option:
    return Option(
        name, about, metavar="COLUMN", control=Control(label, _FROM_THE_FILE, kind="column") if label else None
    )


# Reading

READING = (
    Option("sheet", metavar="NAME", control=Control("Sheet", "every sheet with a curve", kind="sheet")),
    _column("suction_column", "a header, or a number from 1", "Suction column"),
    Option(
        "unit", f"of suction: {', '.join(UNITS)}", canonical, control=Control("Suction unit", _FROM_THE_FILE, UNITS)
    ),
    Option(
        "water_column",
        "repeat it for a wide table",
        metavar="COLUMN",
        gather=tuple,
        control=Control("Water columns", kind="columns"),
    ),
    Option("water_unit", choices=WATER_UNITS, control=Control("Water unit", _FROM_THE_FILE, WATER_UNITS)),
    Option(
        "kind", flags=("--water-kind",), choices=KINDS, control=Control("Kind of water content", _FROM_THE_FILE, _KINDS)
    ),
    Option(
        "sample_column",
        "may be repeated; 'none' pools all rows",
        metavar="COLUMN",
        gather=lambda columns: () if columns == ["none"] else tuple(columns),
        control=Control("Sample columns", offered={"none": "none: all rows are one sample"}, kind="columns"),
    ),
    _column("k_column", "of hydraulic conductivity", "Conductivity column"),
    Option(
        "k_unit",
        "of conductivity: m/s, cm/d, 'log10 cm/d', relative, ...",
        metavar="UNIT",
        control=Control(
            "Conductivity unit", _FROM_THE_FILE, (*_K_UNITS, "log10 m/s", "log10 cm/s", "log10 cm/d", "relative")
        ),
    ),
    Option(
        "decimal",
        ". or ,",
        metavar="MARK",
        choices=(".", ","),
        control=Control("Decimal mark", _FROM_THE_FILE, {".": "point (0.25)", ",": "comma (0,25)"}),
    ),
    Option(
        "encoding",
        "such as cp1250",
        metavar="NAME",
        control=Control("Text encoding", "found from the text", _ENCODINGS),
    ),
)
ONLY = Option("only", "use just this sample; may be repeated", metavar="SAMPLE", gather=tuple)
OMIT = Option(
    "omit",
    "leave out a point, given in kPa and as a fraction; may be repeated",
    sample_and_point,
    "[SAMPLE=]KPA,WATER",
    default=[],
    gather=tuple,
)

# Output

REPORT_UNIT = Option(
    "report_unit",
    "for every suction and parameter (kPa)",
    canonical,
    "UNIT",
    default="kPa",
    control=Control("Show suction in", UNITS[0], UNITS[1:]),
)
PLOT = Option("plot", ".png, .svg or .pdf", Path, "FILE")
OUTPUT = (
    Option("out", "write a row a record: .csv, .xlsx or .json", Path, "FILE"),
    PLOT,
    Option("report", "write one offline page with plots and results", Path, "FILE.html"),
    Option("save", "store the results for airentry.load", Path, "FILE.json"),
    REPORT_UNIT,
)
JOBS = Option("jobs", "processes to use, or 0 for every core (1)", int, "N", default=1)

# Fitting

FIXED = Option("fixed", "hold a parameter; units are kPa", assignment, "NAME=VALUE", [], flags=("--fix",), gather=dict)
_WEIGHTS = _column("weight_column", "weights of the squared misfits")
_RESIDUAL_TANGENT = _number(
    "residual_tangent",
    "where the residual point's second tangent touches (where the slope has fallen to a tenth)",
    unit="kPa",
)
_OF_ANY_FIT = (
    FIXED,
    Option("bounds", "either end may be empty", limits, "NAME=LOW:HIGH", [], flags=("--bound",), gather=dict),
    _WEIGHTS,
    Option("bootstrap", "take the AEV's interval from N refits", int, "N", default=0),
    Option("seed", "of the bootstrap (0)", int, default=0),
    Option("residual_point", "also give the residual point by intersecting tangents", default=False),
    _RESIDUAL_TANGENT,
)
FIT = (_model(blank="All the usual models, weighed together"), *_OF_ANY_FIT)
COMPARE = (
    Option(
        "models",
        "a name or a .yaml file; repeat it (all the usual ones)",
        str,
        "MODEL",
        flags=("--model",),
        gather=list,
    ),
    FIXED,
    _WEIGHTS,
)

KS = Option(
    "ks",
    "the saturated conductivity, such as '25 cm/d'; a bare number is in --k-unit, or else in m/s",
    conductivity,
    "VALUE",
    control=Control("Saturated conductivity", "fitted, or not known", kind="number", units=_K_UNITS),
)
CONDUCTIVITY = (
    _model(blank="Usual: van Genuchten–Mualem"),
    *_OF_ANY_FIT,
    Option(
        "theory",
        "mualem, burdine or fredlund_xing_huang (the model's own, or mualem)",
        control=Control("Theory", "the usual one", {own.name: own.title for own in THEORIES}),
    ),
    _number(
        "cutoff",
        "pores that drain below it conduct alike (none, or 6 cm where the integral diverges)",
        "Cutoff",
        "only where needed",
        unit="kPa",
    ),
    KS,
    Option(
        "report_k_unit",
        "for k_s and the plot, such as cm/d (m/s)",
        conductivity_unit,
        "UNIT",
        default="m/s",
        control=Control("Show conductivity in", _K_UNITS[0], _K_UNITS[1:]),
    ),
    Option(
        "joint",
        "fit every parameter to both kinds of data",
        default=False,
        control=Control("Fit both curves together", kind="switch"),
    ),
    _number(
        "joint_weight",
        f"of the squared misfits in log10 K, beside those in water content ({USUAL_WEIGHT})",
        metavar="W",
        flags=("--joint-weight", "--weight"),
    ),
)

# The papers' methods

HYSTERESIS = (
    Option(
        "soil",
        "predict by soil type",
        choices=SOILS,
        control=Control("Soil type", "not known", {soil: soil.replace("_", " ") for soil in SOILS}),
    ),
    _number("distance", "between the branches, in decades", metavar="D_SL"),
    _number("slope_ratio", "drying slope over wetting slope", metavar="R_SL"),
    Option(
        "branch",
        "of curves whose file does not say",
        choices=("drying", "wetting"),
        control=Control("An unlabelled curve is", "drying", ["wetting"]),
    ),
    Option(
        "levels",
        "how the branches share the saturated and residual water content (the simplest way that the data allow)",
        default="auto",
        choices=LEVEL_CHOICES,
    ),
    _model("for the scaling method: "),
)
DEFORMABLE = (
    _number(
        "specific_gravity",
        "specific gravity of the solids",
        "Specific gravity",
        "needed, such as 2.7",
        metavar="G",
        flags=("--gs",),
        is_required=True,
    ),
    _number("net_stress", "during the test (0)", "Net stress", "0", unit="kPa", default=0.0),
    _number("preconsolidation", "where it is known", "Preconsolidation pressure", "not known", unit="kPa"),
    Option("residual_saturation", "a fraction, or 'fit' (0)", number_or_fit, "S", default=0.0),
    _column("void_ratio_column", "for a cross-check by degree of saturation"),
)
MULTIMODAL = (
    Option(
        "modes",
        "how many (chosen from the data)",
        int,
        "N",
        control=Control("Number of families", "chosen from the data", "1234"),
    ),
    _number(
        "delimiters", "a suction between two modes; may be repeated", unit="kPa", flags=("--delimiter",), gather=sorted
    ),
    _number("threshold", f"the least share of a mode ({USUAL_THRESHOLD})", metavar="R", default=USUAL_THRESHOLD),
    _number("residual", "as a fraction (0)", metavar="WATER", default=0.0),
    Option(
        "refine",
        "also fit every parameter by least squares",
        default=False,
        control=Control("Refine by least squares", kind="switch"),
    ),
    _model("of each mode: "),
)
AREA = (
    _model(default=AREA_MODEL),
    _RESIDUAL_TANGENT,
    Option("clays", "where no column has it", assignment, "SAMPLE=PERCENT", [], flags=("--clay",), gather=dict),
    _number(
        "predict",
        "an untested clay content",
        "Predict the curve for a clay content (%)",
        "needs all samples",
        metavar="PERCENT",
        default=[],
        gather=list,
    ),
    Option("leave_out", "from the trend; a clay content also names it", str, "SAMPLE", [], gather=list),
    Option("basis", "the area of the trend: over log10 suction (log)", default="log", choices=BASES),
)

# Export

TARGET = Option(
    "target",
    "hydrus-table is Mater.in, for any model",
    choices=TARGETS,
    flags=("--to",),
    is_required=True,
    control=Control("File for", offered=_TARGETS),
)
EXPORT = (
    TARGET,
    Option(
        "as_model",
        "convert to the nearest curve of this model first",
        metavar="MODEL",
        flags=("--as",),
        control=Control("Convert to", "keep the model", lambda: _titles(form.model for form in HYDRUS.forms)),
    ),
    KS,
    _number("porosity", "for a curve of degree of saturation", "Porosity", "only for saturation data", metavar="N"),
    Option(
        "length_unit",
        "of suction (cm for HYDRUS, kPa for a table)",
        canonical,
        "UNIT",
        flags=("--unit", "--length-unit", "--report-unit"),
        control=Control("Length unit", "cm", ("mm", "m"), targets=_FOR_HYDRUS),
    ),
    Option(
        "time_unit",
        "for HYDRUS (d)",
        choices=TIMES,
        control=Control("Time unit", "d", ("s", "min", "h", "yr"), targets=_FOR_HYDRUS),
    ),
    Option("k_unit", "of conductivity in a table, such as cm/d (m/s)", metavar="UNIT"),
)
