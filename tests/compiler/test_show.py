"""`show` is read as a person would read it: its text, worked out line by line, gives what the modules give."""

import os
import re
import shutil
import subprocess

import mpmath
import pytest
import sympy as sp

from airentry import generated
from airentry.derive.audit import latex, pages, presentation, tidying
from airentry.derive.language import spec
from airentry.derive.symbolic.derivation import derive

from .test_air_entry import PUBLISHED

FUNCTIONS = {
    name: getattr(mpmath, name) for name in ("exp", "log", "sqrt", "erf", "erfc", "loggamma", "e", "pi", "inf")
}
LINE = re.compile(r" +(?:where )?([^ =][^=]*?)? += (.*?)(?:   +(?:if (.*)|otherwise))?")
QUICK = ("van_genuchten", "kosugi", "campbell")
OTHERS = [pytest.param(name, marks=pytest.mark.slow) for name in ("russo", "fredlund_xing_published", "durner")]
EVERY = list(PUBLISHED) if os.environ.get("AIRENTRY_ALL_MODELS") else [*QUICK, *OTHERS]


def derived(name):
    return derive(spec.read(getattr(generated, name).MODEL.spec, name))


class Reader(dict):
    """Works a name out when it is asked for, from the first of its cases that applies."""

    def __init__(self, text, values):
        super().__init__(FUNCTIONS | {re.sub(r"^lambda$", "lambda_", name): value for name, value in values.items()})
        self.cases, name = {}, None
        for found in filter(None, map(LINE.fullmatch, re.sub(r"\blambda\b", "lambda_", text).split("\n"))):
            if found[1]:
                name = found[1] if found[1] not in self.cases else "(said again)"
            self.cases.setdefault(name, []).append((found[2], found[3] or "True"))

    def __missing__(self, name):
        return next(eval(value, {}, self) for value, when in self.cases[name] if eval(when, {}, self))


@pytest.mark.parametrize("name", EVERY)
def test_the_text_gives_the_module_s_values(name):
    module, parameters = getattr(generated, name), PUBLISHED[name][1]
    text = pages.plain(derived(name))
    assert not re.search(r"\b(z?oo|nan|Piecewise)\b", text)
    names = [parameter.name for parameter in module.MODEL.parameters]
    values = dict(zip(names, map(mpmath.mpf, parameters), strict=True))
    for psi in (0.7, 47.0):
        read = Reader(text, values | {"psi": mpmath.mpf(psi)})
        read |= {"abs": abs, "min": min, "max": max}
        printed = ["F", *(f"dF/d{own}" for own in names), "dF/dpsi", "d2F/dpsi2"]
        expected = [*module.value_and_gradient(psi, *parameters), *module.derivatives(psi, *parameters)[1:]]
        assert [float(read[left]) for left in printed] == pytest.approx(expected, rel=1e-8, abs=1e-13)
    if "psi_1" in read.cases:
        assert float(read["AEV"]) == pytest.approx(module.air_entry_value(*parameters), rel=1e-10)


def test_van_genuchten_reads_as_in_a_paper(run):
    lines = [line.strip() for line in run("show", "van_genuchten").out.splitlines()]
    assert "AEV = psi_1*exp((1 - (1 + 1/m)**m)*(1 + m)/(m*n))" in lines
    assert lines.count("where u = (alpha*psi)**n") == 1 and "dF/dln(psi) = -F*m*n*u/(1 + u)" in lines


def test_a_tidying_that_changes_the_value_is_not_shown(monkeypatch):
    derivation = derived("brutsaert")
    monkeypatch.setattr(tidying.Tidier, "__call__", lambda self, formula: formula * sp.Rational(10**20 + 1, 10**20))
    [entry] = [one.equation for one in presentation.of(derivation) if one.step.name == "AEV"]
    assert entry.value == derivation.inflection.air_entry


def test_records_name_their_parts_and_keep_the_whole_expression(run):
    records = run("show", "kosugi", "--json").records
    [first] = [record for record in records if record["name"] == "dF/dpsi"]
    parts = {record["name"]: sp.sympify(record["expression"]) for record in records if record["title"] == "Where"}
    assert sp.simplify(sp.sympify(first["text"], parts) - sp.sympify(first["expression"])) == 0
    assert "v" in first["text"]


def test_a_user_s_text_stays_text_in_latex():
    assert latex.text(r"\input{x} 5% & é θ 土") == r"$\backslash$input\{x\} 5\% \& \'{e} $\theta$ {[}U+571F{]}"


@pytest.mark.slow
@pytest.mark.parametrize("name", ["van_genuchten", "fredlund_xing_published", "dexter_s", "own"])
def test_the_latex_compiles_within_the_margins(run, tmp_path, name):
    if not shutil.which("pdflatex"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("pdflatex is not installed")
    own = tmp_path / "own.yaml"
    own.write_text(
        "name: own\ntitle: '100% #1 ~ {Müller} $ \\end{document} θ_s ^ <土>'\nformula: 1/(1 + (psi/a_b_c)^lambda)\n"
        "parameters: {a_b_c: {unit: kPa, above: 0, description: '[x] _ & \\'}, lambda: {above: 0}}",
        "utf-8",
    )
    (tmp_path / "steps.tex").write_text(run("show", own if name == "own" else name, "--latex").out, "ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "steps.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60, check=False)
    assert (done.returncode, "Overfull" in done.stdout) == (0, False), done.stdout[-800:]
    assert "Output written" in done.stdout
