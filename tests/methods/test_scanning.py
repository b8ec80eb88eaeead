"""Scanning curves, records in time order, Kool and Parker's prediction, and the export of a loop."""

import numpy as np
import pytest
from scipy import optimize

import airentry
from airentry import hysteresis
from airentry.generated._method_hysteresis import USUAL_ACCURACY
from benchmarks.methods import prediction_errors

from ..support.logistic import CM
from ..support.outputs import axes, line, numbers
from .test_hysteresis import SUCTION, satyanaga


def drying(psi):
    return satyanaga(np.asarray(psi, dtype=float), 6.2, 269)


def wetting(psi, saturated=0.407):
    return satyanaga(np.asarray(psi, dtype=float), 2.5, 130, saturated)


def van_genuchten(psi, alpha=0.1, saturated=0.4):
    return 0.05 + (saturated - 0.05) * (1 + (alpha * np.asarray(psi)) ** 2) ** -0.5


@pytest.fixture(scope="module")
def loop():
    return hysteresis.analyse((SUCTION, drying(SUCTION)), (SUCTION, wetting(SUCTION)))


@pytest.fixture(scope="module")
def with_trapped_air():
    return hysteresis.analyse((SUCTION, drying(SUCTION)), (SUCTION, wetting(SUCTION, 0.35)))


@pytest.fixture(scope="module")
def predicted():
    return hysteresis.analyse((SUCTION, van_genuchten(SUCTION)))


@pytest.fixture(params=["loop", "with_trapped_air", "predicted"])
def any_loop(request):
    return request.getfixturevalue(request.param)


def test_a_path_follows_the_stretched_main_curves(loop):
    at_10 = drying(60) + (0.407 - drying(60)) * (wetting(10) - wetting(60)) / (0.407 - wetting(60))
    at_40 = at_10 + (drying(60) - at_10) * (drying(40) - drying(10)) / (drying(60) - drying(10))
    expected = [0.407, drying(60), at_10, at_40, drying(100)]
    assert loop.scan([0, 60, 10, 40, 100]) == pytest.approx(expected, abs=1e-6)
    assert loop.scan(np.array([0, 60, 10, 40, 100]) / CM, unit="cm") == pytest.approx(expected, abs=1e-6)


def test_cycles_close_and_do_not_drift(any_loop):
    water = any_loop.scan([60, *[10, 40] * 30, 60, 0, 60, 0])
    assert np.ptp(water[1:61:2]) == np.ptp(water[2:61:2]) == pytest.approx(0, abs=1e-14)
    assert water[[-4, -2, -1]] == pytest.approx(water[[0, 0, -3]], abs=1e-14)


def test_any_path_stays_between_the_main_curves_and_moves_against_suction(any_loop):
    path = np.exp(np.random.default_rng(0).normal(0, 0.7, 3000).cumsum() % 12 - 3)
    water, curves = any_loop.scan(path), any_loop._main_curves
    assert np.all(water <= curves.drying(path) + 1e-14)
    assert np.all(water >= np.minimum(curves.drying(path), curves.wetting(path)) - 1e-14)
    assert np.all(np.diff(water) * np.diff(path) <= 1e-12)


def test_the_steps_of_a_path_do_not_matter(any_loop):
    corners = [0.1, 300, 2, 80, 9, 30, 1, 500]
    fine = np.exp(np.interp(np.arange(71) / 10, np.arange(8), np.log(corners)))
    assert any_loop.scan(fine)[::10] == pytest.approx(any_loop.scan(corners), abs=1e-12)


def test_air_is_trapped_in_proportion_to_the_water_that_drained(with_trapped_air):
    share = (0.407 - drying(40)) / (0.407 - drying(SUCTION[-1]))
    assert with_trapped_air.levels == "trapped"
    assert with_trapped_air.scan([40, 0, 1e4, 0])[1::2] == pytest.approx([0.407 - share * 0.057, 0.35], abs=1e-6)


@pytest.mark.parametrize("path", [[1, -2], [1, np.nan], [[1, 2]], ["a"]])
def test_a_bad_path_is_refused(loop, path):
    with pytest.raises(airentry.InputError, match="path"):
        loop.scan(path)


def test_the_branches_are_fitted_together():
    chance = np.random.default_rng(1)
    measured = np.array([drying(SUCTION), wetting(SUCTION)]) + chance.normal(0, 0.004, (2, 24))

    def misfit(p):
        return np.ravel([satyanaga(SUCTION, *p[:2], *p[4:]), satyanaga(SUCTION, *p[2:])] - measured)

    peer = optimize.least_squares(misfit, [6.2, 269, 2.5, 130, 0.407, 0.131], x_scale="jac", ftol=1e-14)
    result = hysteresis.analyse(*((SUCTION, own) for own in measured), levels="together")
    errors = np.sqrt(np.diag(np.linalg.inv(peer.jac.T @ peer.jac)) * 2 * peer.cost / (48 - 6))
    assert result.drying.sse + result.wetting.sse == pytest.approx(2 * peer.cost, rel=1e-6)
    assert result.wetting.parameters["saturated"] == result.drying.parameters["saturated"] == pytest.approx(peer.x[4])
    assert result.drying.standard_errors["saturated"] == pytest.approx(errors[4], rel=0.1)


def test_three_wetting_points_do_not_drag_the_drying_curve():
    few = SUCTION[[2, 8, 12]]
    result = hysteresis.analyse((SUCTION, drying(SUCTION)), (few, wetting(few, 0.3)))
    assert (result.levels, result.drying.parameters["psi_aev"]) == ("shared", pytest.approx(6.2))


def test_kool_and_parker_double_alpha(predicted):
    assert predicted.predictions["kool_parker"].predict(SUCTION) == pytest.approx(van_genuchten(SUCTION, 0.2))


@pytest.mark.parametrize(("suction", "saturated"), [([4], 0.4), ([0.1, 4], 0.36)])
def test_one_or_two_points_calibrate_a_prediction(suction, saturated):
    points = suction, van_genuchten(suction, 0.4, saturated)
    predictions = hysteresis.analyse((SUCTION, van_genuchten(SUCTION)), points).predictions
    truth = van_genuchten(SUCTION, 0.4, saturated)
    assert np.abs(predictions["calibrated"].predict(SUCTION) - truth).max() < 0.01
    assert np.abs(predictions["kool_parker"].predict(SUCTION) - truth).max() > 0.08


@pytest.mark.usefixtures("shared")
def test_the_usual_errors_are_those_of_the_benchmark():
    measured = prediction_errors()
    for name, quoted in USUAL_ACCURACY.items():
        assert quoted == (round(measured[name][0], 2), round(measured[name][1], 3))


def test_hostun_sand(shared):
    [record] = airentry.read(shared / "lab_files" / "hostun_sand.dat", unit="kPa").values()
    result = hysteresis.analyse(record)
    assert (result.drying.n_points, result.wetting.n_points) == (25, 27)
    assert [(scan.direction, scan.start, len(scan.water)) for scan in result.scans] == [
        ("wetting", 2.59, 11),
        ("drying", 0.99, 8),
    ]
    assert max(scan.rmse for scan in result.scans) < 0.04
    assert line(result.plot(axes()), "drying scan")[1, 1:] == pytest.approx(result.scan(record.suction)[28:36])


def is_split(suction, water):
    return "were split" in " ".join(hysteresis.analyse((suction, water)).warnings)


@pytest.mark.parametrize("seed", range(3))
def test_jitter_and_unsorted_rows_are_no_reversal(seed):
    chance, dense = np.random.default_rng(seed), np.geomspace(0.3, 300, 200)
    jittered = np.abs(dense * np.exp(chance.normal(0, 0.04, 200)) + chance.normal(0, 0.1, 200))
    shuffled = chance.permutation(SUCTION)
    assert not is_split(jittered, drying(dense))
    assert not is_split(shuffled, drying(shuffled))
    loop = hysteresis.analyse((np.append(jittered, jittered[::-1]), np.append(drying(dense), wetting(dense[::-1]))))
    assert (loop.drying.n_points, loop.scans) == (pytest.approx(200, abs=3), [])


def test_a_second_instrument_listed_from_its_driest_is_no_reversal():
    suction = np.concatenate([SUCTION[:16], SUCTION[:15:-1]])
    assert not is_split(suction, drying(suction))


def test_a_record_may_start_by_wetting():
    result = hysteresis.analyse(
        (np.append(SUCTION[::-1], SUCTION[1:]), np.append(wetting(SUCTION[::-1]), drying(SUCTION[1:])))
    )
    assert (result.drying.parameters["psi_aev"], result.wetting.parameters["psi_bw"]) == pytest.approx((6.2, 2.5))


def test_a_loop_goes_to_hydrus(run, tmp_path):
    dense = np.geomspace(0.1, 1e4, 200)
    result = hysteresis.analyse((dense, van_genuchten(dense)), (dense, van_genuchten(dense, 0.3, 0.36)))
    result.save(tmp_path / "loop.json")
    outcome = run("export", tmp_path / "loop.json", "--to", "hydrus", "--ks", "25 cm/d")
    *_, heading, row = outcome.out.splitlines()
    saturation = 0.31 / 0.35
    k = 25 * saturation**0.5 * (1 - (1 - saturation**2) ** 0.5) ** 2
    assert heading.split()[6:] == ["thm", "thsW", "AlfaW", "KsW"]
    assert numbers(row) == pytest.approx([0.05, 0.4, 0.1 * CM, 2, 25, 0.5, 0.4, 0.36, 0.3 * CM, k], rel=2e-3)
    assert "iHyst" in outcome.err
    assert "only --to hydrus" in run("export", tmp_path / "loop.json", "--to", "ogs").err


def test_a_record_keeps_its_weights_and_its_kind():
    path = np.concatenate([SUCTION, SUCTION[-2::-1]])
    water = np.concatenate([drying(SUCTION), wetting(SUCTION[-2::-1])])
    spoilt, weights = water.copy(), np.ones(len(path))
    spoilt[4], weights[4] = 0.1, 0
    expected = hysteresis.analyse((np.delete(path, 4), np.delete(water, 4))).drying.air_entry_value
    for record in ((path, spoilt, weights), airentry.Sample(path, spoilt, "gravimetric", weights)):
        loop = hysteresis.analyse(record)
        assert loop.drying.air_entry_value == pytest.approx(expected, rel=1e-6)
    assert loop.drying.kind == "gravimetric"


def test_a_masked_suction_is_missing_from_a_path(loop):
    with pytest.raises(airentry.InputError, match="missing"):
        loop.scan(np.ma.masked_equal([0, 20, 5], 20))


def test_an_exported_loop_repeats_its_warnings(run, tmp_path):
    swapped = hysteresis.analyse((SUCTION, wetting(SUCTION)), (SUCTION, drying(SUCTION)))
    swapped.save(tmp_path / "loop.json")
    assert "swapped" in run("export", tmp_path / "loop.json", "--to", "hydrus", "--ks", "1e-6").err
