"""What a fit returns."""

import os
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _residual
from ._catalogue import Evaluator
from ._fitting.uncertainty import student
from ._output import tables
from ._output.tables import Record
from ._units import canonical, from_kilopascals, to_kilopascals
from .generated._types import Array

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

Path = str | os.PathLike[str]


@dataclass(frozen=True)
class Failure:
    """A sample that gave no result, and why."""

    sample: Hashable
    model: str
    error: str

    def to_dict(self, unit: str = "kPa") -> Record:
        return {"sample": self.sample, "model": self.model, "error": self.error}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FitResult:
    """One fitted curve. Suctions and parameters are in kPa, and water content is a fraction."""

    sample: Hashable
    model: str
    parameters: dict[str, float]
    standard_errors: dict[str, float]
    """Zero for a fixed parameter, and infinite for one that the data do not determine at all."""
    air_entry_value: float
    air_entry_interval: tuple[float, float]
    """95%, by the `interval_method` "linearised" or "bootstrap"."""
    interval_method: str
    sse: float
    rmse: float
    r_squared: float
    aicc: float
    bic: float
    warnings: list[str]
    free: tuple[str, ...]
    """The fitted parameters, in the order of `covariance`."""
    covariance: Array
    suction: Array
    water: Array
    weights: Array | None
    kind: str
    _evaluator: Evaluator
    error: None = field(default=None, init=False)
    """None here, and the reason in a Failure."""

    @property
    def n_points(self) -> int:
        return len(self.suction)

    @property
    def correlations(self) -> dict[str, dict[str, float]]:
        with np.errstate(all="ignore"):
            scale = np.sqrt(np.diag(self.covariance))
            rows = np.clip(self.covariance / scale / scale[:, None], -1, 1).tolist()
        return {name: dict(zip(self.free, row, strict=True)) for name, row in zip(self.free, rows, strict=True)}

    @property
    def inflection(self) -> float:
        """The suction of the first steepest point on the log axis."""
        return float(self._evaluator.call("inflection", self.parameters)) if self._evaluator.has_tangent else np.nan

    def predict(self, suction: ArrayLike, unit: str = "kPa") -> Any:
        """The fitted water content."""
        return self._evaluator.water(to_kilopascals(suction, unit), self.parameters)

    def confidence_band(self, suction: ArrayLike, unit: str = "kPa") -> tuple[Any, Any]:
        """The pointwise 95% limits of the fitted curve."""
        psi = to_kilopascals(suction, unit)
        by_name = self._evaluator.water_gradient(psi, self.parameters)
        gradient = np.reshape([by_name[name] for name in self.free], (len(self.free), *psi.shape))
        variance = np.einsum("i...,ij,j...->...", gradient, self.covariance, gradient)
        reach = student(self.n_points - len(self.free)) * np.sqrt(np.maximum(variance, 0))
        return self.predict(psi) - reach, self.predict(psi) + reach

    def residual_point(self, tangent_at: float | None = None) -> _residual.ResidualPoint:
        """Where the tangent at the inflection meets a second one, drawn at `tangent_at` kPa.

        By default that is where the log-axis slope has fallen to a tenth of its steepest, or else where it is
        flattest short of 1e6 kPa.
        """
        return _residual.intersect(self._evaluator, self.parameters, tangent_at)

    def to_dict(self, unit: str = "kPa") -> Record:
        """The result as plain data, with every suction and parameter converted to `unit`."""
        evaluator = self._evaluator
        factors = evaluator.factors(self.parameters, unit)
        record = {
            "sample": self.sample,
            "model": self.model,
            "unit": canonical(unit),
            "air_entry_value": from_kilopascals(self.air_entry_value, unit),
            "air_entry_interval": from_kilopascals(self.air_entry_interval, unit),
            "interval_method": self.interval_method,
            **evaluator.converted(self.parameters, unit),
            "standard_errors": self._errors_in(unit, factors),
            **{name: getattr(self, name) for name in ("n_points", "sse", "rmse", "r_squared", "aicc", "bic", "kind")},
            "correlations": self.correlations,
            "warnings": list(self.warnings),
        }
        if hasattr(evaluator.module, "approximate_air_entry_value"):
            approximation = evaluator.call("approximate_air_entry_value", self.parameters)
            record["approximate_air_entry_value"] = from_kilopascals(approximation, unit)
        return record

    def _errors_in(self, unit: str, factors: Mapping[str, float]) -> dict[str, float]:
        errors = {name: error * factors.get(name, 1) for name, error in self.standard_errors.items()}
        for one in self._evaluator.declared:
            if callable(one.power) and factors[one.name] != 1 and np.isfinite(errors[one.name]):
                # With a unit such as kPa**(-n), the converted value also carries the error of n.
                def converted(name: str, target: str = one.name) -> complex:
                    moved: dict[str, Any] = self.parameters | {
                        name: self.parameters[name] + 1e-30j * self.parameters[name]
                    }
                    return (
                        moved[target]
                        * self._evaluator.factors(moved, unit)[target]
                        * 1e30
                        / (self.parameters[name] or 1)
                    )

                gradient = np.array([converted(name).imag for name in self.free])
                errors[one.name] = float(np.sqrt(gradient @ self.covariance @ gradient))
        return errors

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the points, the curve with its confidence band, and the tangent construction."""
        from ._output import plots

        return plots.draw_fit(self, ax, unit)

    def save(self, path: Path) -> None:
        """Write versioned JSON, which `airentry.load` reads back."""
        from ._storage import save

        save(self, path)

    def to_dataframe(self, unit: str = "kPa") -> "pandas.DataFrame":
        return tables.dataframe([self.to_dict(unit)])

    def __eq__(self, other: object) -> bool:
        from ._storage import encode

        return isinstance(other, FitResult) and encode(self) == encode(other)

    def __repr__(self) -> str:
        return tables.summary(self.to_dict())

    def _repr_html_(self) -> str:
        return tables.preformatted(repr(self))


class Results(Mapping[Hashable, FitResult | Failure]):
    """What `fit_many` returns: a FitResult or a Failure for each sample, in the order given."""

    def __init__(self, results: Mapping[Hashable, FitResult | Failure]) -> None:
        self._results = dict(results)

    def __getitem__(self, sample: Hashable) -> FitResult | Failure:
        return self._results[sample]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def to_dataframe(self, unit: str = "kPa") -> "pandas.DataFrame":
        """A row for each sample."""
        return tables.dataframe([result.to_dict(unit) for result in self.values()])

    def save(self, path: Path) -> None:
        """Write versioned JSON, which `airentry.load` reads back."""
        from ._storage import save

        save(self, path)

    def __repr__(self) -> str:
        shown = [result.to_dict() for result, _ in zip(self.values(), range(30), strict=False)]
        return tables.fits(shown) + (f"\n... and {len(self) - 30} more" if len(self) > 30 else "")

    def _repr_html_(self) -> str:
        return tables.preformatted(repr(self))
