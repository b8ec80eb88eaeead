"""A soil as every export sees it, and whether a flow code can take it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from .._core.errors import InputError
from .._core.results import model_of
from .._core.types import Array
from .._core.units import RELATIVE
from .._messages import Message
from ..conductivity import ConductivityResult
from ..generated._exports import Form, Target
from ..generated._model import LEVELS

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

    def fitted_capacity(self, suction: Array) -> Array:
        """-d(fitted water content)/d(suction), in 1/kPa. Subtracting from 0.0 keeps -0.0 out of the files."""
        model, parameters = model_of(self.result), self.result.parameters
        return 0.0 - model.span(parameters) * model.call("first_derivative", parameters, suction)

    def parameters_in(self, unit: str, scale: float) -> dict[str, float]:
        """For suction in `unit`, and with the levels of water content multiplied by `scale`."""
        parameters = model_of(self.result).converted(self.result.parameters, unit)["parameters"]
        return parameters | {name: scale * parameters[name] for name in LEVELS if name in parameters}

    def check_volumetric(self, code: Target) -> None:
        if self.result.kind == "gravimetric":
            raise InputError.of("export_needs_volumes", place=self.name, code=code.title)
        if self.result.kind == "saturation" and self.porosity is None:
            raise InputError.of("export_needs_porosity", place=self.name, code=code.title)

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
