"""A soil as every export sees it, and whether a flow code can take it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._core.errors import InputError
from .._core.results import model_of
from .._core.types import Array
from .._core.units import RELATIVE, metres_per_second
from .._messages import Message
from ..conductivity import ConductivityResult
from ..generated._exports import Form, Target
from ..generated._model import LEVELS
from .spacing import WATER_TOLERANCE, Curves

Tell = Callable[[Message], None]


class Wetting(NamedTuple):
    """A wetting branch in Kool and Parker's form, which has the drying curve's n and residual."""

    alpha_ratio: float
    saturated: float


@dataclass(frozen=True)
class Soil:
    """A result, with what an export was told besides."""

    name: str
    result: ConductivityResult
    k_s: float | None
    """In m/s."""
    porosity: float | None
    """Only for a curve of degree of saturation."""
    wetting: Wetting | None = None
    omitted: str = ""
    """A sentence on the points that were left out of the fit."""

    @property
    def scale(self) -> float:
        """What the fitted water content is multiplied by in a file."""
        return self.porosity or 1.0

    def water(self, suction: Any) -> Any:
        return self.scale * self.result.predict(suction)

    def relative_k(self, suction: Any) -> Any:
        return self.result.conductivity(suction, k_unit=RELATIVE)

    def k_s_in(self, unit: str) -> float:
        if self.k_s is None:
            raise InputError.of("export_needs_ks", place=self.name)
        return self.k_s / metres_per_second(unit)

    def curves(self, k_s: float, least_k: float) -> Curves:
        """For a table, with K in the unit of the two arguments."""
        return lambda suction: np.array([self.water(suction), np.maximum(k_s * self.relative_k(suction), least_k)])

    def fitted_capacity(self, suction: Array) -> Array:
        """-d(fitted water content)/d(suction), in 1/kPa. Subtracting from 0.0 keeps -0.0 out of the files."""
        model, parameters = model_of(self.result), self.result.parameters
        return 0.0 - model.span(parameters) * model.call("first_derivative", parameters, suction)

    def parameters_in(self, unit: str, scale: float) -> dict[str, float]:
        """For suction in `unit`, and with the levels of water content multiplied by `scale`."""
        parameters = model_of(self.result).converted(self.result.parameters, unit)["parameters"]
        return parameters | {name: scale * parameters[name] for name in LEVELS if name in parameters}

    def check_falls(self, water: Array, k: Array, code: str) -> None:
        """For the columns of a table, from wet to dry. A very small rise is lost in the table's own error."""
        rise = water - np.minimum.accumulate(water)
        if np.any(rise > WATER_TOLERANCE / 10) or not np.isfinite([water, k]).all():
            raise InputError.of("export_rising_curve", place=self.name, code=code)

    def check_volumetric(self, code: str) -> None:
        if self.result.kind == "gravimetric":
            raise InputError.of("export_needs_volumes", place=self.name, code=code)
        if self.result.kind == "saturation" and self.porosity is None:
            raise InputError.of("export_needs_porosity", place=self.name, code=code)

    def is_known_to(self, code: Target) -> bool:
        try:
            self.form_in(code, "")
        except InputError:
            return False
        return True

    def form_in(self, code: Target, table: str) -> Form:
        """The code's own form of this soil's curves. `table` is the export to advise where it has none."""
        result = self.result
        about = {"place": self.name, "code": code.title, "table": table}
        forms = [form for form in code.forms if form.model == result.model and model_of(result).built_in]
        if not forms:
            models = list(dict.fromkeys(form.model for form in code.forms))
            raise InputError.of("code_lacks_model", **about, model=result.model, models=models, usual=models[0])
        form = next((form for form in forms if form.theory == result.theory), None)
        if form is None:
            raise InputError.of("code_lacks_theory", **about, theory=forms[0].theory)
        if result.cutoff:
            raise InputError.of("code_lacks_cutoff", **about)
        for name, held in form.needs.items():
            fitted = float(result.parameters[name])
            if not math.isclose(fitted, held, rel_tol=1e-6):  # the remedy gives the value to six digits
                raise InputError.of("code_holds_parameter", **about, name=name, held=held, fitted=fitted)
        return form
