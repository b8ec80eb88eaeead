"""Formulas and users' text in LaTeX. The output is plain ASCII, so any engine takes it, and text is never a command."""

import re
import unicodedata
from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy import Expr
from sympy.printing.latex import LatexPrinter

from ..maths.algebra import Power
from ..maths.constants import written_out
from ..maths.operations import with_sympys_integrals
from ..maths.special import Special

_GREEK = (
    *("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu"),
    *("xi", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega"),
    *("Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega"),
)
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))
"""TeX's command for each combining mark."""
_SPECIAL = (
    {mark: f"\\{mark}" for mark in "#%&_{}"}
    | {mark: f"${mark}$" for mark in "<>|"}
    | {"\\": r"$\backslash$", "^": r"\^{}", "~": r"\~{}", '"': "''", "$": r"$\$$", "[": "{[}", "]": "{]}"}
    | {"–": "--", "—": "---", "−": "$-$", "’": "'", "‘": "`", "“": "``", "”": "''"}
    | {"°": r"$^\circ$", "²": "$^2$", "³": "$^3$", "·": r"$\cdot$", "×": r"$\times$", "µ": r"$\mu$"}
    | {"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "æ": r"\ae{}"}
)
_SYMBOL_IN_TEXT = re.compile(rf"\b((?:{'|'.join(_GREEK)})(?:_[A-Za-z0-9]+)?|[A-Za-z]_[A-Za-z0-9]+)\b", re.ASCII)
_NOTATION = {"loggamma": r"\ln\Gamma", "erfinv": r"\operatorname{erf}^{-1}", "erfcinv": r"\operatorname{erfc}^{-1}"}
_DUMMY = sp.Symbol("x")


def tex(formula: Expr) -> str:
    return str(_Printer().doprint(written_out(with_sympys_integrals(formula))))


def symbol(name: str) -> str:
    """What follows the first underscore is a subscript. A word is set upright, and so is a name of several."""

    def word(text: str) -> str:
        if text in _GREEK:
            return f"\\{text}"
        return text if len(text) == 1 or text.isdigit() else rf"\mathrm{{{text}}}"

    head, *subscripts = filter(None, name.split("_"))
    if subscripts and all(len(part) > 2 and part not in _GREEK for part in (head, *subscripts)):
        return word(r"\ ".join([head, *subscripts]))
    return word(head) + (f"_{{{','.join(map(word, subscripts))}}}" if subscripts else "")


def text(words: str) -> str:
    """Names such as psi_1 are set as symbols. A character that TeX lacks is given by its number."""
    parts = _SYMBOL_IN_TEXT.split(unicodedata.normalize("NFC", words))
    return "".join(
        f"${symbol(part)}$" if place % 2 else "".join(map(_character, part)) for place, part in enumerate(parts)
    )


def _character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if character.isascii():
        return character if character.isprintable() else " "
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    *kind, name = unicodedata.name(character, "?").lower().replace("lamda", "lambda").split()
    name = name.capitalize() if "capital" in kind else name
    return f"$\\{name}$" if kind[:1] == ["greek"] and name in _GREEK else f"{{[}}U+{ord(character):04X}{{]}}"


class _Printer(LatexPrinter):
    def __init__(self) -> None:
        super().__init__({"inv_trig_style": "full", "mul_symbol": r" \: "})  # or two words would run together
        self._settings["mul_symbol_latex_numbers"] = r" \cdot "

    def _print(self, node: Any, **options: Any) -> str:
        """sympy goes by a function's name, and has its own betainc with other arguments."""
        return self._print_Function(node, **options) if isinstance(node, Special) else super()._print(node, **options)

    def _print_Symbol(self, node: Expr, style: str = "plain") -> str:
        return symbol(node.name)

    def _print_Add(self, total: Expr, order: str | None = None) -> str:
        """In the order of the plain text: 1 - x, and 1 + x."""
        terms = sorted(total.as_ordered_terms(), key=lambda term: (term.could_extract_minus_sign(), not term.is_number))
        return str(super()._print_Add(sp.Add(*terms, evaluate=False), order="none"))

    def _print_Power(self, power: Expr, exp: str | None = None) -> str:
        base, exponent = power.args
        if base == sp.E:
            printed = rf"\exp\left({self._print(exponent)}\right)"
        elif exponent == sp.S.Half:
            printed = rf"\sqrt{{{self._print(base)}}}"
        else:
            is_bare = base.is_Symbol or (base.is_Number and 0.01 < base < 1000 and (base.is_Integer or base.is_Float))
            shown = self._print(base) if is_bare else rf"\left({self._print(base)}\right)"
            printed = f"{shown}^{{{self._on_one_line(exponent)}}}"
        return printed if exp is None else rf"\left[{printed}\right]^{{{exp}}}"

    def _on_one_line(self, exponent: Expr) -> str:
        """A built-up fraction is too small to read in an exponent."""
        top, bottom = sp.fraction(exponent)
        if exponent.is_Add:
            terms = sorted(exponent.args, key=lambda term: (term.could_extract_minus_sign(), sp.default_sort_key(term)))
            return " + ".join(map(self._on_one_line, terms)).replace("+ -", "-")
        if bottom == 1 or (exponent.is_Rational and bottom >= 100):
            return str(self._print(exponent))
        above = f"({self._print(top)})" if top.is_Add else self._print(top)
        return f"{above}/{self._print(bottom) if bottom.is_Atom else f'({self._print(bottom)})'}"

    def _print_exp(self, power: Expr, exp: str | None = None) -> str:
        return self._print_Power(Power(sp.E, power.args[0], evaluate=False), exp)

    def _print_log(self, logarithm: Expr, exp: str | None = None) -> str:
        name = r"\ln" if exp is None else rf"\ln^{{{exp}}}"
        return rf"{name}\left({self._print(logarithm.args[0])}\right)"

    def _print_Function(self, call: Expr, exp: str | None = None) -> str:
        name = type(call).__name__
        if name == "sqrt":
            return self._print_Power(Power(call.args[0], sp.S.Half, evaluate=False), exp)
        if name == "pores":
            curve, power, start, end = call.args
            of_curve = self.parenthesize(curve, 1000, strict=True)
            integrand = rf"\frac{{-\mathrm{{d}}{of_curve}}}{{{self._print(_DUMMY**power)}}}"
            printed = rf"\int_{{x={self._print(start)}}}^{{{self._print(end)}}} {integrand}"
            return printed if exp is None else rf"\left({printed}\right)^{{{exp}}}"
        arguments = [self._print(argument) for argument in call.args]
        operator = _NOTATION.get(name, r"\operatorname{" + name.replace("_", r"\_") + "}")
        if name == "betainc":
            operator = f"I_{{{self._on_one_line(call.args[-1])}}}"
            del arguments[-1]
        printed = rf"{operator}\left({', '.join(arguments)}\right)"
        return printed if exp is None else f"{printed}^{{{exp}}}"

    def _print_Rational(self, number: Expr) -> str:
        if number.q == 1 and abs(number) < 100_000:
            return str(number.p)
        if 1 < number.q < 100:
            return str(super()._print_Rational(number))
        return self._print_Float(number)

    def _print_Float(self, number: Expr) -> str:
        digits, _, power = f"{float(number):{'.14e' if number.is_Integer else '.15g'}}".partition("e")
        digits = digits.rstrip("0").rstrip(".") if "." in digits else digits
        return rf"{digits}\cdot 10^{{{int(power)}}}".removeprefix(r"1\cdot ") if power else digits

    def _print_Relational(self, relation: Expr) -> str:
        return str(super()._print_Relational(relation.reversed if str(relation.rhs) == "psi" else relation))

    def _print_Piecewise(self, pieces: Expr) -> str:
        def row(value: Expr, when: Any) -> str:
            condition = r"\text{otherwise}" if when == sp.true else rf"\text{{if }} {self._print(when)}"
            return rf"\displaystyle {self._print(value)} & {condition}"

        rows = r" \\[1ex] ".join(row(*piece) for piece in pieces.args)
        return rf"\begin{{cases}} {rows} \end{{cases}}"

    def _print_NaN(self, _: Expr) -> str:
        return r"\text{undefined}"

    _print_ComplexInfinity = _print_NaN


FILTERS: dict[str, Callable[..., str]] = {"tex": tex, "tex_symbol": symbol, "tex_text": text}
