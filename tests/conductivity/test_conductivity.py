"""Fits of conductivity, against scipy's fits of the textbook formulas and against published results."""

import csv
import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import optimize

import airentry
from airentry.conductivity import analyse, analyse_many
from airentry.generated import pdi
from airentry.generated import van_genuchten_mualem as vg
from benchmarks.conductivity import soils

from ..support.mualem import K_SUCTION, K_WATER, NAMES, SUCTION, TRUTH, WATER, K, k_at, k_at_water, measured, water_at

CM = 0.0980665


def by_scipy(k_of, weight=0.001):
    def misfit(x):
        soil = (*x[:4], 10 ** x[4], x[5])
        return np.concatenate([water_at(SUCTION, *soil) - WATER, np.sqrt(weight) * np.log10(k_of(*soil) / K)])

    found = optimize.least_squares(misfit, [*TRUTH[:4], -5.5, -1], ftol=1e-14, xtol=1e-14, x_scale="jac")
    return [*found.x[:4], 10 ** found.x[4], found.x[5]], 2 * found.cost


def test_two_steps_keep_the_curve_and_solve_a_straight_line():
    result, plain = analyse(SUCTION, WATER, K_SUCTION, K), airentry.fit(SUCTION, WATER)
    curve = list(plain.parameters.values())
    saturation = (water_at(K_SUCTION, *curve) - curve[1]) / (curve[0] - curve[1])
    slope, intercept = np.polyfit(np.log10(saturation), np.log10(K / k_at(K_SUCTION, *curve, 1, 0)), 1)
    assert list(result.parameters) == list(NAMES)
    assert list(result.parameters.values()) == pytest.approx([*curve, 10**intercept, slope], rel=1e-8)
    assert (result.sse, result.air_entry_interval) == (plain.sse, plain.air_entry_interval)
    assert result.standard_errors["n"] == pytest.approx(plain.standard_errors["n"])
    assert result.rmse_log10_k == pytest.approx(np.std(np.log10(result.conductivity(K_SUCTION) / K)))


@pytest.mark.parametrize("weight", [0.001, 0.05])
@pytest.mark.parametrize("against", ["suction", "water"])
def test_a_joint_fit_reaches_scipy_s_optimum(against, weight):
    if against == "suction":
        result = analyse(SUCTION, WATER, K_SUCTION, K, joint=True, joint_weight=weight)
        soil, least = by_scipy(lambda *soil: k_at(K_SUCTION, *soil), weight)
    else:
        result = analyse(SUCTION, WATER, k=K, k_water=K_WATER, joint=True, joint_weight=weight)
        soil, least = by_scipy(lambda *soil: k_at_water(K_WATER, *soil), weight)
    assert result.objective == pytest.approx(least, rel=1e-6)
    assert list(result.parameters.values()) == pytest.approx(soil, rel=2e-3)


@pytest.mark.parametrize("joint", [False, True])
def test_standard_errors_are_the_scatter_of_repeated_experiments(joint):
    samples = {seed: (SUCTION, water, K_SUCTION, k) for seed in range(300) for water, k in [measured(seed)]}
    results = analyse_many(samples, joint=joint).values()
    for name in NAMES:
        scatter = np.std([result.parameters[name] for result in results])
        assert np.median([result.standard_errors[name] for result in results]) == pytest.approx(scatter, rel=0.2), name


def test_units_fixed_values_and_bounds():
    usual = analyse(SUCTION, WATER, K_SUCTION, K)
    other = analyse(SUCTION / CM, WATER, -K_SUCTION / CM, K * 8.64e6, unit="cm", k_unit="cm/d")
    assert other.parameters == pytest.approx(usual.parameters, rel=1e-8)
    assert usual.to_dict("cm", "cm/d")["parameters"]["k_s"] == pytest.approx(usual.parameters["k_s"] * 8.64e6)
    held = analyse(
        SUCTION, WATER, K_SUCTION, K * 8.64e6, k_unit="cm/d", ks=25, bounds={"tortuosity": (0, 3)}, joint=True
    )
    assert (held.parameters["k_s"], held.parameters["tortuosity"]) == pytest.approx((25 / 8.64e6, 0))
    assert any("tortuosity ended on its lower bound" in warning for warning in held.warnings)


def test_without_measurements_it_is_predicted():
    relative, scaled = analyse(SUCTION, WATER), analyse(SUCTION, WATER, ks=2e-6)
    expected = k_at(K_SUCTION, *list(relative.parameters.values())[:4], 1, 0.5)
    assert (relative.k_unit, scaled.k_unit) == ("relative", "m/s")
    assert relative.conductivity(K_SUCTION) == pytest.approx(expected)
    assert scaled.conductivity(K_SUCTION) == pytest.approx(2e-6 * expected)


def test_relative_measurements_and_a_single_one():
    relative = analyse(SUCTION, WATER, K_SUCTION, K / 3e-6, k_unit="relative")
    assert (relative.parameters["k_s"], relative.k_unit) == (1, "relative")
    single = analyse(SUCTION, WATER, [0], [4e-6])
    assert (single.parameters["k_s"], single.parameters["tortuosity"]) == pytest.approx((4e-6, 0.5))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": np.append(K[:-2], [0, -1])}, "2 conductivity value(s) of zero or less were left out"),
        ({"k": K[::-1]}, "rises with suction"),
        ({"k_suction": K_SUCTION * 100}, "times the wettest measurement"),
        ({"k": K * 8.64e6}, "check the unit"),
        ({"model": "fredlund_xing_corrected"}, "a cutoff of 6 cm"),
        ({"k_suction": None, "k_water": np.append(K_WATER[:-1], 0.01)}, "1 conductivity value(s) lie below"),
    ],
)
def test_a_doubtful_fit_warns(options, message):
    assert analyse(SUCTION, WATER, K_SUCTION, K).warnings == []
    assert message in "; ".join(analyse(SUCTION, WATER, **{"k_suction": K_SUCTION, "k": K} | options).warnings)


def test_one_bad_sample_does_not_stop_a_batch():
    samples = {
        "good": (SUCTION, WATER, K_SUCTION, K),
        "predicted": (SUCTION, WATER),
        "uneven": (SUCTION, WATER, K_SUCTION, K[1:]),
        "text": (SUCTION, WATER, K_SUCTION, "many"),
        "few": ([1, 2], [0.4, 0.3], K_SUCTION, K),
    }
    with ThreadPoolExecutor(2) as executor:
        results = analyse_many(samples, executor=executor)
    assert [name for name, result in results.items() if result.error] == ["uneven", "text", "few"]
    assert results["good"].parameters == analyse(*samples["good"]).parameters
    with pytest.raises(airentry.FitError, match="cutoff above 0"):
        analyse(SUCTION, WATER, model="mckee_bumb_exponential", cutoff=0)


@pytest.mark.parametrize("joint", [False, True])
def test_film_flow_is_recovered(joint):
    soil = (0.08, 0.43, 0.2, 2.0)
    psi = np.geomspace(0.3, 1e4, 20)
    k = 1e-5 * airentry.generated.pdi.relative_conductivity(psi, *soil, omega=3e-4, tortuosity=1)
    result = analyse(psi, airentry.generated.pdi.water_content(psi, *soil), psi, k, "pdi", joint=joint)
    assert [result.parameters[name] for name in ("k_s", "tortuosity", "omega")] == pytest.approx(
        [1e-5, 1, 3e-4], rel=1e-3
    )


@pytest.mark.parametrize(("model", "theory"), [("russo", None), ("brooks_corey", "fxh"), ("campbell", None)])
def test_results_are_saved_and_pickled_whole(model, theory, tmp_path):
    result = analyse(SUCTION, WATER, K_SUCTION, K, model, joint=True, theory=theory)
    assert result.rmse_log10_k == pytest.approx(np.sqrt(np.mean(np.log10(result.conductivity(K_SUCTION) / K) ** 2)))
    result.save(tmp_path / "soil.json")
    for copy in (airentry.load(tmp_path / "soil.json"), pickle.loads(pickle.dumps(result))):
        assert copy == result
        assert copy.conductivity(7) == result.conductivity(7)


def test_the_best_known_joint_fits_of_unsoda(shared):
    samples, known = soils()
    results = analyse_many(samples, unit="cm", k_unit="cm/d", joint=True)
    assert np.mean([result.objective < 1.01 * known[name] for name, result in results.items()]) >= 0.99


def test_the_stored_parameters_of_hyprop_fit(shared, run, tmp_path):
    file, page = shared / "lab_files" / "arskeogh02.xlsx", tmp_path / "soil.html"
    options = ("--report-unit", "cm", "--report-k-unit", "cm/d", "--report", page, "--plot", tmp_path / "soil.png")
    [record] = run("conductivity", file, "--joint", "--json", *options).records
    assert list(record["parameters"].values()) == pytest.approx([0.448, 0.068, 0.0175, 1.383, 3.17, -2.03], rel=5e-3)
    assert "Hydraulic conductivity (cm/d)" in page.read_text("utf-8")


def test_the_published_curves_of_hohenbrink(shared):
    def rows(name):
        with (shared / "hohenbrink" / name).open() as file:
            return [row for row in csv.DictReader(file) if row.get("MeasType") != "KSAT"]

    def columns(rows, sample, *keys):
        return np.array([[float(row[key]) for key in keys] for row in rows if row["Sample_ID"] == sample]).T

    retention, conductivity, curves = rows("RetMeas.csv"), rows("CondMeas.csv"), rows("HydCurves.csv")
    published = rows("Param.csv")
    names = {row["Sample_ID"] for row in conductivity}
    samples = {
        name: (*columns(retention, name, "pF", "theta"), *columns(conductivity, name, "pF", "k")) for name in names
    }
    in_water, in_k, objectives = [], [], []
    for name, result in analyse_many(samples, unit="pF", k_unit="cm/d", joint=True).items():
        pf, water, k = columns(curves, name, "pF", "theta_VGM", "k_VGM")
        theirs = columns(published, name, *(f"{key}_VGM" for key in ("ths", "thr", "al", "n", "ks", "lambda")))[:, 0]
        saturated, residual, alpha, n, k_s, tortuosity = theirs
        saturation = vg.effective_saturation(10**pf, alpha, n)
        ours = k_s * vg.relative_conductivity(10**pf, alpha, n, tortuosity=tortuosity)
        in_water += list(residual + (saturated - residual) * saturation - water)
        in_k += list(np.log10(ours[k > 1e-7] / k[k > 1e-7]))  # the file has nine decimals

        at, measured_water, k_at_pf, measured_k = samples[name]
        misfits = water_at(10**at, *theirs) - measured_water, np.log10(k_at(10**k_at_pf, *theirs) / measured_k)
        objectives.append(result.objective / (misfits[0] @ misfits[0] + 0.001 * misfits[1] @ misfits[1]))
    assert np.median(np.abs(in_water)) < 0.001
    assert np.median(np.abs(in_k)) < 0.012
    assert max(objectives) < 1  # their weights are not in the files, so a refit can only be no worse by ours


def test_the_command_reads_ks_with_its_unit(run, examples):
    for options in (["--ks", "25 cm/d"], ["--ks", "25", "--k-unit", "cm/d"], ["--ks", str(25 / 8.64e6)]):
        [record] = run("conductivity", examples / "loam.csv", "--json", *options).records
        assert record["parameters"]["k_s"] == pytest.approx(25 / 8.64e6)
    assert run("conductivity", examples / "loam.csv", "--ks", "fast").status == 2


def test_a_changed_file_is_refused_and_namesakes_stay_apart(tmp_path):
    path = tmp_path / "saved.json"
    shapes = ("exp(-psi/a)", "1/(1 + psi/a)")
    twins = [
        airentry.define(f"name: twin\nformula: {shape}\nparameters: {{a: {{unit: kPa, above: 0}}}}\n")
        for shape in shapes
    ]
    merged = airentry.Results({number: airentry.fit(SUCTION, WATER, twin) for number, twin in enumerate(twins)})
    merged.save(path)
    assert [result.predict(9) for result in airentry.load(path).values()] == [one.predict(9) for one in merged.values()]

    document = json.loads(path.read_text())
    document["results"][0]["parameters"]["a"] *= 2
    path.write_text(json.dumps(document))
    with pytest.raises(airentry.InputError, match="its parameters give"):
        airentry.load(path)


def test_bounds_hold_where_the_tortuosity_is_only_assumed():
    result = analyse(SUCTION, WATER, bounds={"tortuosity": (2, 3), "k_s": (1e-7, 1e-5)})
    assert result.parameters["tortuosity"] == 2
    assert any("assumed tortuosity 2" in remark for remark in result.remarks)
    assert any("k_s has no use for its bounds" in warning for warning in result.warnings)


def test_a_converted_curve_advises_no_measurement():
    assert airentry.convert(analyse(SUCTION, WATER), "kosugi").next_suction is None


def test_the_second_step_keeps_a_curve_that_falls_below_its_residual_level():
    """PDI goes on to zero water, so a K that is measured below `residual` is no reason to move that level."""
    truth = {"saturated": 0.45, "residual": 0.15, "alpha": 0.2, "n": 1.8}
    suction = np.geomspace(0.1, 1e5, 25)
    water = pdi.water_content(suction, **truth)
    k = 1e-6 * pdi.relative_conductivity(suction, **truth, tortuosity=1, omega=1e-4)
    assert water.min() < truth["residual"]
    result = airentry.conductivity.analyse(suction, water, k=k, k_water=water, model="pdi")
    assert result.parameters["tortuosity"] == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("joint", [False, True])
def test_gardners_exponential_beside_another_curve(joint):
    head = np.geomspace(1, 300, 12)  # cm
    water, k = 0.05 + 0.4 * (1 + (0.02 * head) ** 2) ** -0.5, 30 * np.exp(-0.04 * head)
    result = airentry.conductivity.analyse(
        head, water, head, k, unit="cm", k_unit="cm/d", joint=joint, theory="gardner"
    )
    record = result.to_dict("cm", "cm/d")
    assert (record["parameters"]["gardner_alpha"], record["parameters"]["k_s"]) == pytest.approx((0.04, 30), rel=1e-5)
    assert record["parameter_units"]["gardner_alpha"] == "1/cm"
    assert result.conductivity(50, "cm", "cm/d") == pytest.approx(30 * np.exp(-2), rel=1e-5)

    for fixed, kinds in ((None, ["theory_parameter_guessed"]), ({"gardner_alpha": 0.4}, [])):
        predicted = airentry.conductivity.analyse(head, water, unit="cm", theory="gardner", fixed=fixed)
        assert [warning.kind for warning in predicted.warnings] == kinds
