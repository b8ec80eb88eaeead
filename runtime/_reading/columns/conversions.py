"""Suction from what was measured in its place. The formulas are in models_spec/methods/suction.yaml."""

import numbers
import re

import numpy as np

from ..._core.errors import InputError
from ..._core.samples import MOST_FRACTION
from ..._core.types import Array, Flags
from ..._core.units import floats, to_celsius
from ..._messages import Message
from ...generated import _method_suction as formulas
from ..headers.parts import temperature_scale
from ..headers.vocabulary import plain, says
from ..options import Options
from ..tables.table import Table
from .questions import Answer, question
from .values import Values

_LIQUID = (0, 100)  # °C
_ROOM = 20  # °C, as an example
_WETTEST_PAPER = 3  # as a fraction; and in percent, a paper is never drier than this throughout a test
_DEGREES = re.compile(r"(\d+(?:[.,]\d+)?) ?(?:°|o|deg\w* ?)?([cfk])\b")


def check_conversions(options: Options) -> None:
    temperature, tension, angle = options.temperature, options.fluid_tension, options.fluid_angle
    if temperature is not None and not _is_within(temperature, *_LIQUID):
        raise InputError.of("unusable_temperature", given=str(temperature))
    if (tension is None) != (angle is None):
        raise InputError.of("half_of_scaling")
    if tension is not None and not (_is_within(tension, 1, 1000) and _is_within(angle, 0, 180) and angle != 90):
        raise InputError.of("unusable_scaling")


def _is_within(given: object, low: float, high: float) -> bool:
    return isinstance(given, numbers.Real) and low <= float(given) <= high


def from_humidity(values: Values, column: int) -> tuple[Array, Message]:
    """Total suction in kPa, and the note that says so."""
    label, written = values.table.label(column), values.without_sentinels(values.numbers(column), column)
    humidity = written / 100 if np.fmax.reduce(written, initial=0) > MOST_FRACTION else written
    values.refuse((humidity < 0) | (humidity > 1), "impossible_humidity", column, written)
    if (is_dry := humidity == 0).any():
        values.warnings.append(Message("humidity_of_zero", rows=values.grid.numbered(values.rows_where(is_dry))))
    humidity = np.where(is_dry, np.nan, humidity)
    celsius, source = _temperatures(values, column, ~np.isnan(humidity))
    suction = np.abs(formulas.total_suction(humidity=humidity, celsius=celsius))  # not -0.0, where it is saturated
    return suction, Message("suction_by_kelvin", column=label, temperature=source)


def _temperatures(values: Values, column: int, is_needed: Flags) -> tuple[Array | float, Message]:
    """In °C, and where they come from: the option, a column, or the words over the table."""
    table = values.table
    if (given := values.options.temperature) is not None:
        return given, Message("one_temperature", celsius=given)
    scales = {own: temperature_scale(header.text) for own, header in enumerate(table.headers)}
    found = [own for own, scale in scales.items() if scale is not None and own != column and table.is_numeric(own)]
    if len(found) == 1:
        written = values.numbers(found[0])
        if len(distinct := np.unique(written[~np.isnan(written)])) == 1:  # it may be written just once
            written = np.full(len(written), distinct[0])
        celsius = to_celsius(written, scales[found[0]] or "")
        is_liquid = (celsius >= _LIQUID[0]) & (celsius <= _LIQUID[1])
        values.refuse(is_needed & ~is_liquid, "impossible_temperature", found[0], written)
        return celsius, Message("temperatures_read", column=table.label(found[0]))
    if (stated := _stated_temperature(table, column)) is not None:
        return stated, Message("one_temperature", celsius=stated)
    answer = Answer({"temperature": _ROOM}, Message("answer_temperature", celsius=_ROOM))
    raise question(values.grid, Message("temperature_needed", column=table.label(column), advice=None), [answer])


def _stated_temperature(table: Table, column: int) -> float | None:
    """As in "RH at 25 °C", or in a row "Temperature (°C), 25" over the header."""
    own = plain(table.headers[column].text)
    stated = set(_DEGREES.findall(own))
    for first, *rest in filter(None, table.preamble if not stated else ()):
        name, _, value = re.sub("=", ":", first).partition(":")
        if (scale := temperature_scale(name)) is not None:
            words = plain(" ".join([value, *rest])).strip()
            stated |= set(_DEGREES.findall(words)) or {(number, scale) for number in re.findall(r"^[\d.,]*\d$", words)}
    if len(stated) != 1:
        return None
    [(number, scale)] = stated
    celsius = float(to_celsius(np.array([float(number.replace(",", "."))]), scale)[0])
    return celsius if _is_within(celsius, *_LIQUID) else None


def from_filter_paper(values: Values, column: int) -> tuple[Array, Message]:
    """Suction in kPa, and the note that says so."""
    table, label = values.table, values.table.label(column)
    texts = [table.headers[column].text, *(" ".join(row) for row in table.preamble if says(" ".join(row), "paper"))]
    if values.options.suction_from is None:
        if any(says(text, "other_paper") for text in texts):
            raise values.grid.error(Message("other_filter_paper", column=label))
        if not any(re.search(r"(?<!\d)42(?!\d)", text) for text in texts):
            values.warnings.append(Message("filter_paper_assumed", column=label))
    written = values.without_sentinels(values.numbers(column), column)
    values.refuse(written < 0, "negative_paper", column, written)
    percent = written if np.fmax.reduce(written, initial=0) > _WETTEST_PAPER else 100 * written
    wet, dry = formulas.suction_of_wet_paper(paper=percent), formulas.suction_of_dry_paper(paper=percent)
    suction = floats(np.where(percent < formulas.WET_PAPER, dry, wet))
    return suction, Message("suction_by_filter_paper", column=label)


def for_air_and_water(values: Values, column: int, pressure: Array) -> tuple[Array, list[Message]]:
    """The capillary pressure that would drain the same pores of water, and a note if that is another."""
    tension, angle = values.options.fluid_tension, values.options.fluid_angle
    if tension is not None and angle is not None:
        factor = float(formulas.air_water_suction(pressure=1.0, tension=tension, angle=angle))
        return factor * pressure, [Message("pressure_scaled", tension=tension, angle=angle, factor=factor)]
    if _is_of_mercury(values.table, column):
        mercury = {"tension": f"{formulas.MERCURY_TENSION:g}", "angle": f"{formulas.MERCURY_ANGLE:g}"}
        values.warnings.append(Message("mercury_not_scaled", **mercury))
    elif values.options.non_wetting:
        values.warnings.append(Message("fluids_not_scaled"))
    return pressure, []


def _is_of_mercury(table: Table, column: int) -> bool:
    own = table.headers[column].text
    if says(own, "mercury"):
        return True
    is_scaled_already = re.search(r"\b(water|brine|oil|suction)\b", plain(own))
    others = [own for own, header in enumerate(table.headers) if header.role != "suction" and table.is_numeric(own)]
    texts = [table.title, *(table.headers[own].text for own in others)]
    return not is_scaled_already and any(says(text, "mercury") for text in texts)
