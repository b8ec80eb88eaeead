"""What is shown, put into the equation that is shown with it, gives the fitted curve."""

import numpy as np
import pytest

import airentry

CM = 0.0980665


def water_by(record, psi):
    """As a reader would work it out, from the last line up."""
    *lines, _ = record["equation"].split("; ")
    names = {"psi": psi, "e": np.e, "log": np.log, **record["parameters"]}
    for line in reversed(lines):
        name, formula = line.split(" = ")
        names[name] = eval(formula, names)
    return names["water"]


@pytest.mark.parametrize("model", ["van_genuchten_mualem", "fredlund_xing_corrected", "fredlund_xing_published"])
def test_the_equation_gives_the_curve_and_says_in_which_unit(examples, model):
    result = airentry.fit(*airentry.read(examples / "loam.csv")["loam"], model=model)
    assert water_by(result.to_dict(), 50) == pytest.approx(result.predict(50))
    in_cm = result.to_dict("cm")
    holds_in_cm = water_by(in_cm, 5000 / CM) == pytest.approx(result.predict(5000))
    assert in_cm["equation"].endswith("psi is suction in cm") == holds_in_cm == (model == "van_genuchten_mualem")


def test_the_terminal_gives_it_once_and_the_report_with_each_sample(run, examples, tmp_path):
    outcome = run("fit", examples / "mixtures.csv", "--report", tmp_path / "fits.html")
    equation = "water = residual + (saturated - residual)*F\nF = (1 + (alpha*psi)**n)"
    assert (outcome.out.count(equation), (tmp_path / "fits.html").read_text("utf-8").count(equation)) == (1, 6)
