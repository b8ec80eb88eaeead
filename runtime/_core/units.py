"""Units of suction and of conductivity. Everything inside the package is in kPa and in m/s."""

import re
import tomllib
from importlib import resources
from typing import Any

import numpy as np

from .errors import InputError
from .types import Array

_CENTIMETRE = 0.0980665
_FREEZING = 273.15  # K
_PSI = 6.894757293168361
_MM_OF_MERCURY = 0.133322387415
KILOPASCALS = {
    "kPa": 1.0,
    "Pa": 1e-3,
    "hPa": 0.1,
    "MPa": 1e3,
    "bar": 100.0,
    "mbar": 0.1,
    "cbar": 1.0,
    "atm": 101.325,
    "psi": _PSI,
    "psf": _PSI / 144,
    "ksf": _PSI / 0.144,
    "kg/cm2": _CENTIMETRE * 1000,
    "mmHg": _MM_OF_MERCURY,
    "cmHg": _MM_OF_MERCURY * 10,
    "inHg": _MM_OF_MERCURY * 25.4,
    "J/kg": 1.0,
    "mm": _CENTIMETRE / 10,
    "cm": _CENTIMETRE,
    "m": _CENTIMETRE * 100,
    "inH2O": _CENTIMETRE * 2.54,
    "ft": _CENTIMETRE * 30.48,
}
UNITS = (*KILOPASCALS, "pF")
LENGTHS = ("mm", "cm", "m", "inH2O", "ft")
"""Of a column of water. A header may mean any other length by them."""

SPELLINGS = tomllib.loads(resources.files(__package__).joinpath("spellings.toml").read_text("utf-8"))
_SUCTION_SPELLINGS = {word: unit for unit in UNITS for word in (unit.lower(), *SPELLINGS["suction"].get(unit, ()))}
RELATIVE = "relative"
"""The unit of K/Ks."""
_METRES = {"um": 1e-6, "mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, "ft": 0.3048}
_SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86400, "yr": 365.25 * 86400}
TIMES = tuple(_SECONDS)
_TIME_SPELLINGS = {word: time for time in TIMES for word in (time, *SPELLINGS["time"][time])}
_VELOCITY = re.compile(
    r"(?P<length>[umc]?m|in|ft)(?P<between>\s*/\s*| per |[\s.·*]+)?(?P<time>[a-z]+)(?P<power>\s*\^?-1)?"
)
_OF_MERCURY = re.compile(r"(of)?(hg|mercury)$")
_OF_WATER = re.compile(r"(of)?(h2o|water(column)?|wc|ws|head)$")


def recognise(text: str) -> str | None:
    """The unit that `text` spells, such as "cm" for "cm H2O"."""
    compact = re.sub(r"[\s_.^·*]", "", text.lower().replace("₂", "2").replace("²", "2").replace("⁻¹", "-1"))
    compact = _OF_MERCURY.sub("hg", compact)
    length = _OF_WATER.sub("", compact)
    singular = length.removesuffix("s") if len(length) > 3 else length
    return next(filter(None, map(_SUCTION_SPELLINGS.get, (compact, length, singular))), None)


def recognise_velocity(text: str) -> str | None:
    """The unit of conductivity that `text` spells, such as "cm/d" for "cm day-1"."""
    found = _VELOCITY.fullmatch(text.lower().replace("µ", "u").replace("μ", "u").replace("⁻¹", "-1").strip())
    if not found or not (found["between"] or found["power"]) or found["time"] not in _TIME_SPELLINGS:
        return None
    return f"{found['length']}/{_TIME_SPELLINGS[found['time']]}"


def metres_per_second(unit: str) -> float:
    """For a unit as `recognise_velocity` gives it."""
    length, time = unit.split("/")
    return _METRES[length] / _SECONDS[time]


def conductivity_unit(text: str) -> str:
    """A unit as `recognise_velocity` gives it, or RELATIVE."""
    found = RELATIVE if text == RELATIVE else recognise_velocity(text) if isinstance(text, str) else None
    if found is None:
        raise InputError.of("unknown_conductivity_unit", unit=text)
    return found


def canonical(unit: str) -> str:
    found = recognise(unit) if isinstance(unit, str) else None
    if found is None:
        raise InputError.of("unknown_unit", unit=unit, units=UNITS)
    return found


def floats(values: Any) -> Array:
    """A masked value becomes NaN."""
    if isinstance(values, np.ma.MaskedArray):
        return np.ma.filled(values.astype(float), np.nan)
    return np.asarray(values, dtype=float)


def to_kilopascals(suction: Any, unit: str) -> Any:
    values = floats(suction)
    if (unit := canonical(unit)) == "pF":
        with np.errstate(over="ignore"):
            return _CENTIMETRE * 10.0**values
    return values * KILOPASCALS[unit]


def from_kilopascals(suction: Any, unit: str) -> Any:
    """Floats and lists of them, with None left as it is."""
    if suction is None:
        return None
    values = np.asarray(suction, dtype=float) / KILOPASCALS[linear(unit)]
    with np.errstate(divide="ignore"):
        return (np.log10(values) if canonical(unit) == "pF" else values).tolist()


def to_celsius(temperature: Array, scale: str) -> Array:
    """`scale` is "c", "f" or "k". Where it is blank, kelvins are known by their size."""
    if scale == "f":
        return (temperature - 32) / 1.8
    is_kelvin = scale == "k" or (not scale and np.fmax.reduce(temperature, initial=0) > _FREEZING / 2)
    return temperature - _FREEZING if is_kelvin else temperature


def linear(unit: str) -> str:
    """The unit of a parameter that scales with suction: pF is a logarithm, so its parameters are in cm."""
    unit = canonical(unit)
    return "cm" if unit == "pF" else unit
