"""The audit reaches the independently computed findings, and no changed claim slips through."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
import sympy as sp
from scipy import integrate

from airentry.derive.audit import casebook, claims, pages, prove, verdicts
from airentry.derive.audit.operators import Operator
from airentry.derive.language import spec
from airentry.derive.language.files import built_in_folder
from airentry.derive.maths.algebra import Power, native
from airentry.derive.symbolic.derivation import derive

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("audit")]  # the built-in claims are checked once for all


class Inquiry:
    """A folder's claims, each with the derivation of its model."""

    def __init__(self, folder):
        self.claims, self.derivations = [], {None: None}
        for dossier in filter(lambda dossier: dossier.claims, casebook.dossiers(folder)):
            model = spec.read(*dossier.model.source) if dossier.model else None
            self.claims += [claims.read(claim, model) for claim in dossier.claims.values()]
            self.derivations |= {model.name: derive(model)} if model else {}

    def derivation(self, model):
        return self.derivations[model and model.name]

    def check(self, claim):
        return verdicts.check(claim, self.derivation(claim.model))


@pytest.fixture(scope="module")
def inquiry():
    return Inquiry(built_in_folder())


@pytest.fixture(scope="module")
def findings(inquiry):
    return {(claim.source.split()[0].rstrip(","), claim.label): inquiry.check(claim) for claim in inquiry.claims}


def test_soltani_has_66_claims_and_those_that_hold_are_proved(findings):
    found = {label: finding.verdict for (paper, label), finding in findings.items() if paper == "Soltani"}
    assert found == {f"Eq. {number}": "differs" if number in (33, 48, 80) else "proved" for number in range(17, 83)}


def test_every_difference_is_recorded(findings):
    assert [key for key, finding in findings.items() if finding.problem] == []
    assert {key for key, finding in findings.items() if finding.literal} == {
        *(("Soltani", f"Eq. {number}") for number in (27, 38, 71)),
        *(("Satyanaga", f"Eq. {number}") for number in (5, 19, 20)),
    }


def test_every_formula_that_holds_is_proved(findings):
    assert [key for key, one in findings.items() if one.verdict == "agrees" and one.claim.tolerance is None] == []


@pytest.mark.parametrize(
    ("key", "derived"),
    [
        (("Dafalla", "Eq. 2, area"), "27488.831"),
        (("Dafalla", "Eq. 2, area on the semi-logarithmic plot"), "109.92363"),
        (("Dafalla", "Section 4.4, inflection"), "2188.8847"),
        (("Dafalla", "Table 4, AEV of 15% B"), "213.12776"),
    ],
)
def test_every_digit_of_the_worked_example(findings, key, derived):
    """From mpmath's quad and findroot on the paper's formula."""
    assert findings[key].counterexample.derived == derived


def test_claims_that_only_restate_their_spec_are_counted_apart(findings):
    restating = {(paper, label.partition(",")[0]) for (paper, label), one in findings.items() if one.restates}
    assert restating == {
        *(("Khalili", f"Eq. {number}") for number in ("4a", "4b", "5a", "5b", "6a", "6b")),
        *(("Satyanaga", f"Eq. {number}") for number in (4, 5, 10, 17)),
        *(("Yan", f"Eq. {number}") for number in (16, 23, 26)),
    }
    records = [findings[key].to_dict() for key in (("Khalili", "Eq. 4a"), ("Soltani", "Eq. 43"))]
    assert verdicts.tally(records) == "2 claims: 1 proved, and 1 only restating their spec"


@pytest.mark.parametrize(
    ("quantity", "exact"),
    [
        ("integral(min(1, 3/psi), psi, 1, 100)", "2 + 3*log(100/3)"),  # over a corner
        ("maximum(exp(-log(psi)^2) + 1.001*exp(-100*log(psi/5e3)^2), psi, 0.01, 1e6)", "1.001"),  # the narrower peak
        ("integral(1/(sqrt(psi)*(1 + psi)), psi, 0, inf)", "pi"),
        ("integral(psi^-1.01, psi, 1, inf)", "100"),  # which has half of its area beyond 1e30
        ("limit(log(psi)/log(3*psi), psi, inf)", "1"),  # which is approached very slowly
    ],
)
def test_numerical_operations_give_all_their_digits(quantity, exact, tmp_path):
    (tmp_path / "claims").mkdir()
    claim = f"{{label: a, quantity: '{quantity}', printed: '{exact}', tolerance: 1e-14}}"
    (tmp_path / "claims" / "a.yaml").write_text(f"source: invented\nclaims: [{claim}]")
    inquiry = Inquiry(tmp_path)
    assert inquiry.check(inquiry.claims[0]).verdict == "agrees"


def test_differences_in_the_other_papers(findings):
    assert {
        label
        for (paper, label), one in findings.items()
        if one.verdict == "differs" and paper not in ("Soltani", "Dafalla", "Zhai")
    } == {
        "Eq. 5c",
        "Eq. 6c, continuity at air entry",
        "Table 4, chi_r",
        "Russo (1988), as Mualem's integral with the tortuosity n",
        "Morel-Seytoux et al. (1996), the capillary length",
    }


def test_only_the_short_formula_with_k_equal_to_n_gives_the_twelve_values_of_tang(findings):
    tables = {label.split(", ")[-1]: one for (_, label), one in findings.items() if label.startswith("Table E-3")}
    assert [how for how, one in tables.items() if one.verdict == "agrees"] == ["by the short formula with k = n"]
    exact = tables["as the air-entry value"]
    assert len(exact.claim.cases) == 12
    assert (exact.size.least, exact.size.most) == pytest.approx((0.52, 1.45), abs=0.005)  # by mpmath


def test_the_size_of_morel_seytoux_s_error_is_that_of_scipy_s_integral(findings):
    def ratio(n):
        m = 1 - 1 / n

        def height(x):
            power = np.exp(n * x)
            return np.exp(x) * (1 + power) ** (-m / 2) * np.expm1(-m * np.log1p(1 / power)) ** 2

        exact, _ = integrate.quad(height, -40, 40, points=[-10, 0, 10], limit=200)
        return (0.046 * m + 2.07 * m**2 + 19.5 * m**3) / (1 + 4.7 * m + 16 * m**2) / exact

    ratios = [ratio(n) for n in np.geomspace(1.1, 4, 12)]
    size = findings["Closed", "Morel-Seytoux et al. (1996), the capillary length"].size
    assert (size.least, size.median, size.most) == pytest.approx((min(ratios), np.median(ratios), max(ratios)))


def test_the_size_of_a_slip_is_given_over_usual_parameters(findings):
    size = findings["Soltani", "Eq. 33"].size  # it lacks a factor of 1/alpha
    assert (size.least, size.most) == pytest.approx(size.ranges["alpha"])
    assert size.least < 2 and size.most > 200


@pytest.mark.parametrize(
    ("claim", "verdict", "said"),
    [
        ("model: brooks_corey, quantity: 'limit(effective_saturation, psi, inf)', printed: 0", "proved", ""),
        ("model: brooks_corey, quantity: 'limit(effective_saturation, psi, 0)', printed: 0", "differs", ""),
        ("model: vgm, quantity: 'limit(air_entry_value, n, inf)', printed: 1/alpha", "proved", ""),
        ("model: vgm, quantity: 'limit(air_entry_value, n, inf)', printed: 1/alpha, at: {n: 2}", "proved", ""),
        ("model: vgm, quantity: 'limit(air_entry_value, n, 1)', printed: 0", "uncheckable", "only at 0 or at inf"),
        (
            "model: fredlund_xing, quantity: 'limit(inflection, n, inf)', printed: alpha",
            "uncheckable",
            "numerical root",
        ),
        ("quantity: 'integral(psi, psi, 0, psi)', printed: psi^2/2", "agrees", "at 12 seeded points"),
        ("quantity: 'integral(1/psi, psi, 0, 1)', printed: 1", "uncheckable", "diverges"),
        (
            "model: fredlund_xing, quantity: relative_conductivity, printed: 0, tolerance: 1, "
            "at: {psi: 20, alpha: 10, n: 1, m: 1}",
            "uncheckable",
            "without a cut-off",
        ),
    ],
)
def test_limits_and_integrals_in_a_user_s_claim(inquiry, tmp_path, claim, verdict, said):
    (tmp_path / "claims").mkdir()
    (tmp_path / "claims" / "a.yaml").write_text(f"source: invented\nclaims: [{{label: a, {claim}}}]")
    [dossier] = casebook.dossiers(tmp_path)
    model = dossier.model and inquiry.derivations[dossier.model.name].spec
    finding = inquiry.check(claims.read(dossier.claims[0], model))
    assert (finding.verdict, said in finding.detail) == (verdict, True)


def mutants(expression):
    """Every single change of a sign, an exponent or a constant."""
    yield -expression
    if isinstance(expression, Operator):
        return  # what it holds is derived, not printed
    if expression.is_Rational or expression in (sp.E, sp.pi):
        yield expression * sp.Rational(101, 100)
    if expression.is_Symbol:
        yield expression**2
    for index, argument in enumerate(expression.args):
        for changed in mutants(argument):
            arguments = (*expression.args[:index], changed, *expression.args[index + 1 :])
            yield (Power if expression.is_Pow else expression.func)(*arguments)


def test_every_mutation_is_caught(inquiry, findings):
    caught = 0
    for finding in (one for one in findings.values() if one.verdict == "proved"):
        claim, [case] = finding.claim, finding.claim.cases
        comparison = verdicts._Comparison(claim, inquiry.derivation(claim.model))
        for mutant in set(mutants(case.printed)) - {case.printed}:
            if comparison.compare(replace(case, printed=mutant))[0]:
                caught += 1
            else:  # only a change to a term that is zero where the claim is made, or to a sign in a square, can pass
                change = native((mutant - case.printed).xreplace(comparison.forms).xreplace(case.at))
                is_zero = sp.expand(mutant - case.printed) == 0 or sp.simplify(change) == 0
                assert is_zero, (claim.label, mutant)
    assert caught > 2000


def test_a_changed_number_is_caught(inquiry, findings):
    for claim in (one.claim for one in findings.values() if one.verdict == "agrees"):
        change = sp.Rational(1, 20 if claim.tolerance < 0.05 else 10)  # which passes the rounding
        case = replace(claim.cases[-1], printed=claim.cases[-1].printed + change)
        assert inquiry.check(replace(claim, cases=(case,))).verdict == "differs", claim.label


def test_the_prover_does_not_prove_what_is_false(findings):
    for finding in (
        one for one in findings.values() if one.claim.source.startswith("Soltani") and one.verdict == "proved"
    ):
        assert not prove.equal(finding.derived, finding.derived * sp.Rational(1000001, 1000000), finding.claim.domain)
    for label in ("Eq. 33", "Eq. 80"):
        finding = findings["Soltani", label]
        assert not prove.equal(finding.derived, finding.claim.cases[0].printed, finding.claim.domain)


def test_the_report_is_typeset_and_offline(inquiry, findings):
    records = [finding.to_dict() for finding in findings.values()]
    page = pages.report(
        records, list(map(pages.sides, findings.values())), [pages.typeset(inquiry.derivations["russo"])]
    )
    assert page.count("<math") > 170
    assert not any(word in page for word in ("<script", "src=", "http://", "https://"))


@pytest.mark.parametrize(
    ("printed", "more", "verdict", "status"),
    [
        ("a*exp((1 - e)/k)", "", "proved", 0),
        ("a*exp((1 - e)/k)*(1 + 1e-45)", "", "differs", 1),
        ("a", ", known_difference: <b>known</b>", "differs", 0),
        ("a*exp((1 - e)/k)", ", known_difference: mended since", "proved", 1),
        ("a*exp((1 - e)/k)*(sin(k)**2 + cos(k)**2)", "", "agrees", 0),
    ],
)
def test_exit_status(run, examples, tmp_path, printed, more, verdict, status):
    shutil.copytree(examples / "my_specs", tmp_path, dirs_exist_ok=True)
    claim = f"{{label: L, model: weibull, quantity: air_entry_value, printed: {printed}{more}}}"
    (tmp_path / "claims" / "worked_example.yaml").write_text(f"source: S\nclaims: [{claim}]\n")
    outcome = run("audit", tmp_path, "--json", "--report", tmp_path / "audit.html")
    assert (outcome.records[0]["verdict"], outcome.status) == (verdict, status)
    assert "<b>known" not in (tmp_path / "audit.html").read_text("utf-8")


def test_the_audit_can_be_limited_to_a_model_or_a_paper(run, findings):
    of_tani = {one.claim.label for one in findings.values() if one.claim.model and one.claim.model.name == "tani"}
    assert {record["label"] for record in run("audit", "--model", "tani", "--json").records} == of_tani != set()
    records = run("audit", "--paper", "Soltani", "--model", "russo", "--json").records
    assert {(record["source"].split()[0].rstrip(","), record["model"]) for record in records} == {("Soltani", "russo")}
    assert "the papers are" in run("audit", "--paper", "nobody").err
    assert "did you mean 'tani'" in run("audit", "--model", "tany").err
