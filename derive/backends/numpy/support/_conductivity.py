"""Relative conductivity: a theory's formula, applied to a model's curve."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _pores, _safe
from ._arguments import if_ordinary, least
from ._evaluate import BLOCK, check_suction, evaluated, finished
from ._falling import Falling
from ._flags import STRICT, run
from ._model import Parameter
from ._types import Floats, Kernel, Outputs, Values

TORTUOSITY = Parameter("tortuosity", fit=(-10, 10))
CUTOFF = Parameter("cutoff", fit=(0, 1e6), lower=0, closed=(True, False), unit="kPa", power=1)

_TINY = 1e-290  # a smaller saturation is near to losing digits as a float


class Integral(NamedTuple):
    """Of x**-power * -d(curve**exponent)/dx. Curve 0 is the saturation."""

    power: float
    moves: bool
    """Whether it starts at psi."""
    curve: int = 0
    exponent: int = 1


@dataclass(frozen=True)
class Theory:
    """Its kernels take psi, the tortuosity and the cut-off first, and last the parameters that its formula may use."""

    name: str
    title: str
    tortuosity: float | None
    """The usual value, or None if the formula has none."""
    integrals: tuple[Integral, ...]
    limits: Kernel
    """Gives the start and the end of each integral."""
    log_value: Kernel
    """ln(K/Ks), given the logarithms of the saturation and of each integral."""
    first: Kernel
    """d(K/Ks)/dpsi, given the same, and then the derivatives of the saturation and of each integral that moves."""
    aliases: tuple[str, ...] = ()
    is_linear: bool = False
    """Whether ln(K/Ks) is linear in the tortuosity."""
    starts_at_air_entry: bool = False
    is_own: bool = False
    parameters: tuple[Parameter, ...] = ()
    """Those that the retention curve does not have."""
    formula: str = ""
    """Of K/Ks, as its spec has it."""


@dataclass(frozen=True)
class Conductivity:
    """All that one model knows of conductivity. `parameters` are its own, followed by those of the theory."""

    default: str
    theories: tuple[Theory, ...]
    curves: tuple[Falling, ...]
    declared: tuple[Parameter, ...]
    air_entry_value: Callable[..., Values]
    usual: Kernel | None = None
    """K/Ks by the default theory with no cut-off, in one pass. It takes psi, the tortuosity and the parameters."""

    def theory(self, name: str) -> Theory:
        for theory in self.theories:
            if theory.name == name:
                return theory
        spelling = str(name).lower().replace("-", "_")
        for theory in self.theories:
            if spelling in (theory.name, *theory.aliases):
                return theory
        raise ValueError(f"the theory is one of {', '.join(theory.name for theory in self.theories)}, not {name!r}")

    def relative(
        self,
        psi: ArrayLike,
        *parameters: ArrayLike,
        theory: str,
        tortuosity: ArrayLike | None,
        cutoff: ArrayLike,
        further: Sequence[ArrayLike] | Mapping[str, Sequence[ArrayLike]] = (),
        derivative: bool = False,
    ) -> Values:
        """K/Ks or its derivative, with every argument checked. `further` are the theory's parameters, or each one's."""
        chosen = self.theory(theory)
        if tortuosity is None:
            tortuosity = chosen.tortuosity or 0.0
        elif chosen.tortuosity is None:
            raise ValueError(f"{chosen.title} has no tortuosity; choose another theory")
        if chosen.parameters:
            parameters += tuple(further[chosen.name] if isinstance(further, Mapping) else further)
        is_usual = chosen.name == self.default and not derivative and isinstance(cutoff, int | float) and not cutoff
        if self.usual and is_usual:
            return self._usually(chosen, psi, (tortuosity, *parameters))
        declared = (TORTUOSITY, CUTOFF, *self.declared, *chosen.parameters)
        given = (tortuosity, cutoff, *parameters)
        if (ordinary := if_ordinary(declared, psi, given, BLOCK)) is not None:
            try:
                if outputs := STRICT.copy().run(self._in_closed_form, chosen, derivative, *ordinary):
                    return finished(outputs, ordinary[0])[0]
            except FloatingPointError:
                pass
        return evaluated(partial(self._of_block, chosen, derivative), declared, given, ("psi", psi))[0]

    def cutoff(self, theory: Theory, given: Floats, *parameters: Floats) -> Floats:
        """The one that applies: zero stands for the theory's own."""
        if not theory.starts_at_air_entry or np.all(given):
            return given
        air_entry = self.air_entry_value(*parameters[: len(self.declared)])
        return given + np.equal(given, 0) * air_entry

    def log_relative(
        self, theory: Theory, psi: Floats, tortuosity: Floats, cutoff: Floats, *parameters: Floats
    ) -> Floats:
        """ln(K/Ks) with nothing checked, and NaN where an integral diverges. `tortuosity` may have further axes."""
        logs = self.logs(theory, psi, cutoff, parameters)
        return self._log_relative(theory, psi, tortuosity, cutoff, logs, parameters)

    def diverges(self, theory: Theory, *parameters: Floats) -> Any:
        """Where the theory needs a cut-off."""
        own = parameters[: len(self.declared)]
        found = np.zeros(np.broadcast_shapes(*map(np.shape, parameters)), dtype=bool)
        starts = self._limits(theory, np.float64(1), np.float64(theory.starts_at_air_entry), parameters)[::2]
        for integral, start in zip(theory.integrals, starts, strict=True):
            curve = self.curves[integral.curve]
            if np.any(start == 0) and np.isnan(run(curve.wet_end, *own)[1]).any():
                return found | _is_infinite(self.logs(theory, np.float64(1), np.float64(0), parameters))
            found |= _pores.diverges(curve, integral.power, start, own)
        return found

    def logs(self, theory: Theory, psi: Floats, cutoff: Floats, parameters: Sequence[Floats]) -> list[Floats]:
        """Of the saturation and of each integral. Integrals that differ only in their start are taken in one pass."""
        own = parameters[: len(self.declared)]
        limits = self._limits(theory, psi, cutoff, parameters)
        starts, ends = limits[::2], limits[1::2]
        passes: dict[tuple[Any, ...], list[int]] = {}
        for number, (power, _, curve, exponent) in enumerate(theory.integrals):
            same_end = next(other for other, end in enumerate(ends) if other == number or np.all(end == ends[number]))
            passes.setdefault((power, curve, exponent, same_end), []).append(number)

        logs: dict[int, Floats] = {}
        for (power, curve, exponent, end), numbers in passes.items():
            falling = self.curves[curve].raised_to(exponent)
            found = _pores.log_pores(falling, power, [starts[number] for number in numbers], ends[end], cutoff, own)
            logs.update(zip(numbers, found, strict=True))
        return [self._log_saturation(psi, own), *(logs[number] for number in sorted(logs))]

    def _usually(self, theory: Theory, psi: ArrayLike, given: Sequence[ArrayLike]) -> Values:
        """By the one kernel, wherever suctions are positive and the floats suffice."""
        declared = (TORTUOSITY, *self.declared, *theory.parameters)
        if (ordinary := if_ordinary(declared, psi, given, 2 * BLOCK)) is not None:
            return finished(self._usual_block(theory, *ordinary), ordinary[0])[0]

        def block(psi: Floats, tortuosity: Floats, *parameters: Floats) -> Outputs:
            if least(psi) > 0:
                return self._usual_block(theory, psi, tortuosity, *parameters)
            return self._of_block(theory, False, psi, tortuosity, np.float64(0), *parameters)

        return evaluated(block, declared, given, ("psi", psi), plain=self.usual)[0]

    def _usual_block(self, theory: Theory, psi: Floats, tortuosity: Floats, *parameters: Floats) -> Outputs:
        assert self.usual is not None
        try:
            return STRICT.copy().run(self.usual, psi, tortuosity, *parameters)
        except FloatingPointError:
            return self._of_block(theory, False, psi, tortuosity, np.float64(0), *parameters)

    def _in_closed_form(
        self, theory: Theory, derivative: bool, psi: Floats, tortuosity: Floats, cutoff: Floats, *parameters: Floats
    ) -> Outputs | None:
        """What `_of_block` comes to where closed forms hold and the floats suffice, in a tenth of its time."""
        if cutoff or theory.starts_at_air_entry or theory.is_own or theory.parameters:
            return None
        curve = self.curves[0]
        limits = theory.limits(psi, tortuosity, cutoff)
        logs: list[Floats] = []
        for integral, start, end in zip(theory.integrals, limits[::2], limits[1::2], strict=True):
            tail = curve.tails.get(integral.power) if integral.exponent == 1 and end == np.inf else None
            if tail is None or (tail.needs and not min(tail.needs(*parameters)) > 0):
                return None
            is_whole = not integral.moves and start == 0
            logs += tail.log_from_zero(*parameters) if is_whole else tail.log_from_suction(start, *parameters)
        [saturation] = curve.value(psi, *parameters)
        if not (least(saturation) > _TINY and logs[-1] < np.inf):
            return None
        logs.insert(0, np.log(saturation))
        relative = np.exp(theory.log_value(psi, tortuosity, cutoff, *logs)[0])
        return (self._first(theory, psi, tortuosity, cutoff, logs, parameters) if derivative else relative,)

    def _of_block(
        self, theory: Theory, derivative: bool, psi: Floats, tortuosity: Floats, cutoff: Floats, *parameters: Floats
    ) -> Outputs:
        check_suction(psi)
        cutoff = self.cutoff(theory, cutoff, *parameters)
        logs = self.logs(theory, psi, cutoff, parameters)
        self._refuse_divergence(theory, logs, parameters)
        with np.errstate(all="ignore"):
            relative = np.exp(self._log_relative(theory, psi, tortuosity, cutoff, logs, parameters))
        if derivative:
            relative = np.where(relative == 0, 0.0, self._first(theory, psi, tortuosity, cutoff, logs, parameters))
        return (np.where(np.isnan(psi), np.nan, relative),)

    def _limits(self, theory: Theory, psi: Floats, cutoff: Floats, parameters: Sequence[Floats]) -> Outputs:
        return run(theory.limits, psi, np.float64(0), cutoff, *_passed(theory, parameters))

    def _log_saturation(self, psi: Floats, parameters: Sequence[Floats]) -> Floats:
        saturation = _pores.value_of(self.curves[0], psi, parameters)
        with np.errstate(all="ignore"):
            log = np.log(np.maximum(saturation, 0))
        if np.any(is_tiny := (saturation < _TINY) & (psi > 0)):

            def beyond_floats(*arguments: Floats) -> Outputs:
                return (np.log(self.curves[0].value(*arguments)[0]),)

            log = np.array(log)
            own = (np.broadcast_to(argument, log.shape)[is_tiny] for argument in (psi, *parameters))
            log[is_tiny] = np.fmax(run(beyond_floats, *own)[0], -np.inf)
        return log

    def _log_relative(
        self,
        theory: Theory,
        psi: Floats,
        tortuosity: Floats,
        cutoff: Floats,
        logs: list[Floats],
        parameters: Sequence[Floats],
    ) -> Floats:
        [log] = run(theory.log_value, psi, tortuosity, cutoff, *logs, *_passed(theory, parameters))
        # A negative tortuosity makes infinity times zero of a soil that is dry.
        is_dry = (logs[0] == -np.inf) & ~(log < np.inf)
        return np.where(_is_infinite(logs), np.nan, np.where(is_dry, -np.inf, log))

    def _first(
        self,
        theory: Theory,
        psi: Floats,
        tortuosity: Floats,
        cutoff: Floats,
        logs: list[Floats],
        parameters: Sequence[Floats],
    ) -> Floats:
        ends = self._limits(theory, psi, cutoff, parameters)[1::2]
        moving = [integral for integral in theory.integrals if integral.moves]  # which come first

        def kernel(psi: Floats, tortuosity: Floats, cutoff: Floats, *rest: Floats) -> Outputs:
            ends_start, values_start = len(logs), len(rest) - len(parameters)
            given, own_ends, values = rest[:ends_start], rest[ends_start:values_start], rest[values_start:]
            own = values[: len(self.declared)]
            slopes = [self.curves[0].first(psi, *own)[0]]
            for (power, _, curve, exponent), end in zip(moving, own_ends, strict=True):
                [slope] = self.curves[curve].raised_to(exponent).first(psi, *own)
                slopes.append(np.where(psi < end, slope * np.exp(-power * np.log(np.maximum(psi, cutoff))), 0))
            return theory.first(psi, tortuosity, cutoff, *given, *slopes, *_passed(theory, values))

        arguments = (tortuosity, cutoff, *logs, *ends[: len(moving)], *parameters)
        [first] = run(kernel, psi + (psi == 0), *arguments)
        if np.any(psi == 0):
            psi, first, *columns = np.broadcast_arrays(psi, first, *arguments)
            first = np.array(first)
            [first[psi == 0]] = _safe.trend_limit(kernel, *(column[psi == 0] for column in columns))
        return first

    def _refuse_divergence(self, theory: Theory, logs: list[Floats], parameters: Sequence[Floats]) -> None:
        if np.any(is_infinite := _is_infinite(logs)):
            is_infinite, *columns = np.broadcast_arrays(is_infinite, *parameters)
            values = zip(self.declared, columns, strict=False)
            where = ", ".join(f"{parameter.name} = {column[is_infinite][0]:g}" for parameter, column in values)
            raise ValueError(
                f"the integral of the theory '{theory.name}' diverges at zero suction for {where}; give a cutoff, the "
                "suction in kPa below which all pores conduct alike, such as cutoff=0.588 for 6 cm"
            )


def _passed(theory: Theory, parameters: Sequence[Any]) -> Sequence[Any]:
    """A built-in theory knows nothing of the model's own."""
    return parameters if theory.is_own else parameters[len(parameters) - len(theory.parameters) :]


def _is_infinite(logs: Sequence[Floats]) -> Any:
    is_infinite: Any = False
    for log in logs[1:]:
        is_infinite = is_infinite | (log == np.inf)
    return is_infinite
