"""Formulas in LaTeX, written so that TeX can break a long one across lines."""

from __future__ import annotations

import re
from collections import Counter

import sympy as sp
from flint import fmpq

from ..engine.constants.decimals import DecimalFloat
from ..symbolic.expressions import printing
from ..symbolic.expressions.atoms import Cases, Differentiated, Hypergeom, MeijerG, relation_sign
from ..symbolic.expressions.conversion import from_sympy
from ..symbolic.expressions.inert import BoundForm, is_form
from ..symbolic.expressions.unknowns import unknown_parts
from ..symbolic.numbers import Quantity
from .documents.latex_text import RELATIONS, escape, visible_length

_GREEK = re.compile("alpha|beta|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega")
_CONSTANTS = {"Pi": r"\pi", "gamma": r"\gamma", "I": "i", "exp(1)": "e", "infinity": r"\infty", "-infinity": r"-\infty"}
_FUNCTIONS = {
    "GAMMA": r"\Gamma",
    "Zeta": r"\zeta",
    **{f: "\\" + f for f in ["ln", "exp", "sin", "cos", "tan", "arctan", "sinh", "cosh", "tanh"]},
    **{f: "\\" + f for f in ["cot", "sec", "csc", "coth", "arcsin", "arccos"]},
    **{f: rf"\mathrm{{{f}}}" for f in ["Ei", "erf", "erfc"]},
    "EllipticK": "K",
    "EllipticE": "E",
}
# These take their first argument as a subscript.
_INDEXED = {"polylog": r"\mathrm{Li}", "Ei": "E", **{f"Bessel{kind}": kind for kind in "JYIK"}}
_LAYOUTS = {
    "binomial": r"\binom{{{0}}}{{{1}}}",
    "RF": "({0})_{{{1}}}",
    "abs": r"\lvert {0}\rvert",
    "floor": r"\lfloor {0}\rfloor",
    "ceil": r"\lceil {0}\rceil",
}
# Past these lengths a number or a fraction might not fit on a line.
_LONGEST_NUMBER = 40
_LONGEST_FRACTION = 60


def _name(name: str) -> str:
    if _GREEK.fullmatch(name):
        return "\\" + name
    return name if re.fullmatch("[A-Za-z]", name) else rf"\textit{{{escape(name)}}}"


def _digits(text: str) -> str:
    if len(text) <= _LONGEST_NUMBER:
        return text
    return r"\allowbreak ".join(text[i : i + 10] for i in range(0, len(text), 10))


def _bracketed(latex: str) -> str:
    is_tall = re.search(r"\\(frac|binom|sum|prod|int)", latex) and visible_length(latex) <= _LONGEST_FRACTION
    return rf"\left({latex}\right)" if is_tall else f"({latex})"


def quantity_latex(value: Quantity) -> str:
    if isinstance(value, fmpq):
        above, below = _digits(str(abs(value.p))), _digits(str(value.q))
        return "-" * (value < 0) + (above if value.q == 1 else _fraction([above], [below]))
    if isinstance(value, DecimalFloat):
        mantissa, _, exponent = str(value).partition("e")
        return _digits(mantissa) + (rf"\times 10^{{{exponent}}}" if exponent else "")
    return _expression(value)


def _fraction(above: list[str], below: list[str]) -> str:
    top, bottom = (r"\,".join(factors) for factors in (above or ["1"], below))
    if max(map(visible_length, (top, bottom))) <= _LONGEST_FRACTION:
        return rf"\frac{{{top}}}{{{bottom}}}"
    return rf"{top}\allowbreak\big/\allowbreak " + (bottom if len(below) == 1 else rf"\bigl({bottom}\bigr)")


def _product(expression: sp.Expr) -> str:
    negative, above, below = printing.fraction_parts(expression)

    def factors(parts: list[sp.Expr], bare: bool) -> list[str]:
        # The sign of a sum would take in the factors after it.
        loose = [(x.is_Add and not bare) or (is_form(x) and i < len(parts)) for i, x in enumerate(parts, 1)]
        texts = [_bracketed(_expression(x)) if wrap else _expression(x) for x, wrap in zip(parts, loose, strict=True)]
        return [rf"\cdot {text}" if i and text[0].isdigit() else text for i, text in enumerate(texts)]

    top, bottom = factors(above, False), factors(below, False)
    if not below:
        return "-" * negative + r"\,".join(top)
    if max(visible_length("".join(side)) for side in (top, bottom)) <= _LONGEST_FRACTION:
        top, bottom = factors(above, len(above) == 1), factors(below, len(below) == 1)
    return "-" * negative + _fraction(top, bottom)


def _tight(expression: sp.Expr) -> str:
    latex = _expression(expression)
    is_loose = expression.is_Add or expression.is_Mul or expression.is_Pow or is_form(expression)
    has_mark = latex.startswith(("-", r"\frac")) or (expression.is_Function and re.search(r"^\\psi\^|!$", latex))
    return _bracketed(latex) if is_loose or has_mark or r"\times" in latex else latex


def _expression(expression: sp.Expr) -> str:
    if expression.is_Rational or expression.is_Float:
        return quantity_latex(from_sympy(expression))
    if expression.is_Symbol:
        return _name(expression.name)
    if expression.is_Add:
        first, *rest = map(_expression, printing.ordered_terms(expression))
        return first + "".join(term if term[0] == "-" else "+" + term for term in rest)
    if expression.is_Mul or (expression.is_Pow and printing.is_negative(expression.exp)):
        return _product(expression)
    if expression.is_Pow:
        if 2 * expression.exp == 1:
            return rf"\sqrt{{{_expression(expression.base)}}}"
        return f"{_tight(expression.base)}^{{{_expression(expression.exp)}}}"
    if not expression.args:
        text = printing.expression_text(expression)
        return _CONSTANTS.get(text, rf"\mathrm{{{text}}}")
    return _call(expression)


def _cases(*parts: sp.Expr) -> str:
    signs = [RELATIONS.get(relation_sign(x), relation_sign(x)) for x in parts[:-1:2]]
    tests = [f"{_expression(x.lhs)} {sign} {_expression(x.rhs)}" for x, sign in zip(parts[:-1:2], signs, strict=True)]
    rows = zip((*parts[1::2], parts[-1]), (*tests, r"\text{otherwise}"), strict=True)
    return r"\begin{cases}" + r" \\ ".join(f"{_expression(value)} & {test}" for value, test in rows) + r"\end{cases}"


def _form(form: BoundForm) -> str:
    body = _bracketed(_expression(form.body)) if form.body.is_Add else _expression(form.body)
    x, ends = ",".join(map(_expression, form.variables)), list(map(_expression, form.ends))
    if form.name == "CT":
        return rf"\mathrm{{CT}}_{{{x}}}" + _bracketed(_expression(form.body))
    if form.name == "coeftayl":
        return f"[{x}^{{{ends[0]}}}]" + _bracketed(_expression(form.body))
    body = _bracketed(body) if body[0] == "-" else body
    if form.name in ("int", "Int"):
        return r"\int" + ("_{{{}}}^{{{}}}".format(*ends) if ends else "") + rf" {body}\,d{x}"
    sign = r"\sum" if form.name in ("sum", "Sum") else r"\prod"
    return f"{sign}_{{{x}={ends[0]}}}^{{{ends[1]}}} {body}"


def _call(expression: sp.Expr) -> str:
    if is_form(expression):
        return _form(BoundForm.of(expression))
    if isinstance(expression, Differentiated):
        names = Counter(map(_expression, expression.args[1:]))
        signs = (rf"\frac{{d^{{{j}}}}}{{d{x}^{{{j}}}}}" if j > 1 else rf"\frac{{d}}{{d{x}}}" for x, j in names.items())
        return "".join(signs) + _bracketed(_expression(expression.args[0]))
    if (unknown := unknown_parts(expression)) is not None and unknown[1]:
        primes = "'" * unknown[1] if unknown[1] < 4 else f"^{{({unknown[1]})}}"
        return f"{{{_name(unknown[0])}}}{primes}" + _bracketed(_expression(expression.args[0]))
    if isinstance(expression, Cases):
        return _cases(*expression.args)
    if isinstance(expression, Hypergeom):
        rows = [",".join(map(_expression, each)) or "-" for each in (expression.upper, expression.lower)]
        head = f"{{}}_{{{len(expression.upper)}}}F_{{{len(expression.lower)}}}"
        return head + _bracketed(";".join([*rows, _expression(expression.z)]))
    if isinstance(expression, MeijerG):
        rows = [",".join(map(_expression, each)) or "-" for each in (expression.upper, expression.lower)]
        head = "G^{{{},{}}}_{{{},{}}}".format(*expression.orders, len(expression.upper), len(expression.lower))
        return head + _bracketed(";".join([*rows, _expression(expression.z)]))
    name = printing.function_name(expression)
    if name == "factorial":
        return _tight(expression.args[0]) + "!"
    parts = [_expression(x) for x in (expression.args[:1] if name == "O" else expression.args)]
    if name in _LAYOUTS:
        return _LAYOUTS[name].format(*parts)
    if name == "Psi":
        return r"\psi" + ("" if parts[0] == "0" else f"^{{({parts[0]})}}") + _bracketed(parts[1])
    if name in _INDEXED and len(parts) == 2:
        return f"{_INDEXED[name]}_{{{parts[0]}}}" + _bracketed(parts[1])
    if name == "DirichletL":
        s, label = (parts[0], parts[1]) if len(parts) == 2 else (parts[2], ",".join(parts[:2]))
        return "L" + _bracketed(rf"{s},\chi_{{{label}}}")
    head = _FUNCTIONS.get(name) or (_name(name) if len(name) == 1 else rf"\text{{{escape(name)}}}")
    return head + _bracketed(",".join(parts))
