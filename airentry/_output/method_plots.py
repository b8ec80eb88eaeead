"""The plots of the papers' methods."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib import colormaps, ticker
from matplotlib.axes import Axes

from .plots import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PINK,
    RED,
    WATER_LABELS,
    SuctionAxis,
    finish,
    fit_axis,
    new_axes,
    span,
)

if TYPE_CHECKING:
    from ..area import Area, Series
    from ..deformable import Deformable
    from ..hysteresis import Hysteresis
    from ..multimodal import Multimodal


def draw_hysteresis(result: "Hysteresis", ax: Axes | None, unit: str) -> Axes:
    fits = {name: one for name, one in (("drying", result.drying), ("wetting", result.wetting)) if one}
    measured = {name: (one.suction, one.water) for name, one in fits.items()}
    measured |= {"wetting": result._wetting_points} if result._wetting_points else {}
    axis = SuctionAxis(ax, unit, np.concatenate([suction for suction, _ in measured.values()]))
    for name, points in measured.items():
        colour = RED if name == "drying" else BLUE
        axis.points(*points, label=name, colour=colour)
        if name in fits:
            axis.curve(fits[name].predict, color=colour, label=f"{name} fit, R² {fits[name].r_squared:.3f}")
    styles = {
        "proposed": (GREEN, "--", "Eqs. 19 and 20"),
        "soil_type": (ORANGE, "-.", "Table 6"),
        "scaling": (PINK, ":", "scaling"),
    }
    for method, prediction in result.predictions.items():
        colour, dashes, name = styles[method]
        score = f", R² {result.r_squared[method]:.3f}" if method in result.r_squared else ""
        axis.curve(prediction.predict, color=colour, ls=dashes, lw=1.3, label=f"predicted by {name}{score}")
    if result.band:
        ends = (end.predict(axis.grid) for end in result.band)
        axis.ax.fill_between(axis.x(axis.grid), *ends, color=ORANGE, alpha=0.18, lw=0, label="range of Table 6")
    axis.ax.set_ylim(bottom=0)
    return axis.finish(WATER_LABELS[next(iter(fits.values())).kind])


def draw_deformable(result: "Deformable", ax: Axes | None, unit: str) -> Axes:
    reading, net = result.reading, result.reading.parameters["p_net"]
    label = "Suction + net stress, and suction" if net else "Suction"
    axis = SuctionAxis(ax, unit, np.concatenate([result.suction, result.suction + net]), label=label)
    grid = np.union1d(np.geomspace(result.suction[0], result.suction[-1], 300), [reading.air_entry_value])
    entry, at_entry = reading.air_entry_value, reading.predict(reading.air_entry_value)
    axis.points(result.suction + net, result.water, f"linear scale{', against suction + net stress' * bool(net)}", BLUE)
    axis.line(grid + net, reading.predict(grid), color=BLUE)
    axis.mark(entry + net, at_entry, f"air entry, {axis.text(entry)}", size=6)
    if "s_y" in reading.parameters:
        at = reading.parameters["s_y"]
        axis.mark(at + net, reading.predict(at), f"yield, {axis.text(at + net)}", ORANGE, "s", 6)
    if result.conventional:
        wrong = result.conventional.air_entry_value
        axis.ax.axvline(axis.x(wrong), color=GREY, ls=":", label=f"horizontal-tangent AEV, {axis.text(wrong)}")
    axis.ax.set_ylim(0, 1.1 * result.water.max())

    twin = SuctionAxis(axis.ax.twinx(), unit, np.concatenate([result.suction, result.suction + net]), label=label)
    twin.points(result.suction, result.water, None, GREEN)
    twin.line(grid, reading.predict(grid), color=GREEN)
    twin.mark(entry, at_entry, None, size=6)
    twin.ax.set_yscale("log")
    twin.ax.set_ylim(max(result.water.min(), 1e-3) / 2, 1.25 * result.water.max())
    twin.ax.set_ylabel("The same on a logarithmic scale", color=GREEN)
    _plain_log_ticks(twin.ax)
    axis.ax.plot(
        [],
        [],
        color=GREEN,
        marker="o",
        mfc="white",
        ms=4.5,
        label=f"logarithmic scale{', against suction' * bool(net)}",
    )
    return axis.finish(WATER_LABELS["gravimetric"], loc="lower left")


def draw_segments(result: "Multimodal", ax: Axes | None, unit: str) -> Axes:
    curve = result.curve
    axis = SuctionAxis(ax, unit, result.suction, curve.air_entry_value)

    def effective(water: np.ndarray) -> np.ndarray:
        return (water - curve.residual) / (curve.saturated - curve.residual)

    saturation = effective(result.water)
    axis.points(result.suction, saturation)
    axis.curve(curve.effective_saturation, color=BLUE, label=f"paper's procedure, {len(curve.modes)} mode(s)")
    if refined := result.refined:
        axis.curve(lambda psi: effective(refined.predict(psi)), color=GREEN, ls="--", label="refined")
    labels = {True: "segment of a mode", False: "other segment"}
    for segment in result.segments:
        ends, is_mode = np.array([segment.start, segment.end]), segment.role == "mode"
        colour = RED if is_mode else ORANGE
        axis.line(
            ends,
            segment.saturation(ends),
            color=colour,
            lw=4,
            alpha=0.55,
            solid_capstyle="butt",
            label=labels.pop(is_mode, None),
        )
    for number, delimiter in enumerate(result.delimiters):
        axis.ax.axvline(axis.x(delimiter), color=GREY, ls=":", label=None if number else "delimiting suction")
    axis.mark(curve.air_entry_value, 1, f"air-entry value, {axis.text(curve.air_entry_value)}")
    axis.ax.set_yscale("log")
    axis.ax.set_ylim(max(saturation.min(), 3e-3) / 1.3, 1.2)
    _plain_log_ticks(axis.ax)
    return axis.finish("Effective saturation (-)", loc="lower left")


def draw_pore_sizes(result: "Multimodal", ax: Axes | None) -> Axes:
    from ..multimodal import _CAPILLARY

    ax = new_axes(ax)
    radius = _CAPILLARY / np.geomspace(*span(result.suction, result.curve.air_entry_value), 600)
    ax.semilogx(radius, result.curve.pore_size_distribution(radius), color=BLUE, label="paper's procedure")
    if result.refined:
        ax.semilogx(radius, result.refined.pore_size_distribution(radius), color=GREEN, ls="--", label="refined")
    ax.set_xlabel("Equivalent pore radius (µm)")
    ax.set_ylim(bottom=0)
    return finish(ax, "Pore-size density, dSe/dlog₁₀r (-)")


def draw_area(result: "Area", ax: Axes | None, unit: str) -> Axes:
    from ..area import _START

    fit, points, touch = result.fit, result.points, result.residual_tangent_at
    axis = fit_axis(fit, ax, unit, 3 * _START, touch)
    grid = np.geomspace(_START, fit.inflection, 300)
    axis.ax.fill_between(
        axis.x(grid), fit.predict(grid), color=BLUE, alpha=0.12, lw=0, label=f"area, {result.log_area:.4g} % × decade"
    )
    axis.line(
        [fit.inflection, points.residual_suction, touch],
        [fit.predict(fit.inflection), points.residual_water, fit.predict(touch)],
        color=GREEN,
        lw=0.9,
        ls="--",
    )
    label = f"residual point, {axis.text(points.residual_suction)}"
    axis.mark(points.residual_suction, points.residual_water, label, GREEN, "s")
    return axis.finish(WATER_LABELS[fit.kind])


def draw_chart(series: "Series", ax: Axes | None, unit: str, clays: Sequence[float] | None) -> Axes:
    every = list((series.mixtures | series.left_out).values())
    tested = [clay for clay, _ in every]
    axis = SuctionAxis(ax, unit, np.concatenate([one.fit.suction for _, one in every]))
    drawn = sorted({*tested, *(clays or ())}, reverse=True)
    colours = {clay: colormaps["viridis"](0.85 * rank / len(drawn)) for rank, clay in enumerate(drawn)}
    for clay, one in every:
        axis.points(one.fit.suction, one.fit.water, None, colours[clay])
    for clay in drawn:
        label = f"{clay:g}% clay{'' if clay in tested else ', untested'}"
        axis.curve(series.predict(clay).predict, color=colours[clay], ls="-" if clay in tested else "--", label=label)
    axis.ax.set_ylim(bottom=0)
    return axis.finish(WATER_LABELS[every[0][1].fit.kind], "Predicted curves over the measured points")


def draw_trend(series: "Series", ax: Axes | None) -> Axes:
    ax = new_axes(ax)
    for mixtures, marker, label in ((series.mixtures, "o", "mixture"), (series.left_out, "x", "left out")):
        if mixtures:
            sizes = [one._size(series.basis) for _, one in mixtures.values()]
            ax.plot(
                [clay for clay, _ in mixtures.values()], sizes, marker, color=INK, mfc="white", zorder=3, label=label
            )
    ax.plot(*series.trend.linspace(), color=BLUE, label="second-order trend")
    ax.set_xlabel("Clay content (%)")
    return finish(
        ax, f"Area to the inflection (% × {'decade' if series.basis == 'log' else 'kPa'})", "Trend of the area"
    )


def _plain_log_ticks(ax: Axes) -> None:
    low, high = ax.get_ylim()
    ax.yaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high > 5 * low else range(1, 10)))
    ax.yaxis.set_major_formatter(ticker.FormatStrFormatter("%g"))
    ax.yaxis.set_minor_formatter(ticker.NullFormatter())
