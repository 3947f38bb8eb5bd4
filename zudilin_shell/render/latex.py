"""Values in LaTeX, written so that TeX can break a long formula across lines."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from flint import fmpq

from ..engine.constants.decimals import DecimalFloat
from ..language.late import bridge, printing
from ..language.notation import to_text
from ..language.values import DEFAULT_DIGITS, List, Range, Record, Relation, Sequence, Set, Truth, Value, is_symbolic

_SPECIAL = {
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "|": r"\textbar{}", "`": r"\textasciigrave{}", **{c: "\\" + c for c in "#$%&_{}"},
}  # fmt: skip
_GREEK = re.compile("alpha|beta|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega")
_RELATIONS = {"<=": r"\le", ">=": r"\ge", "<>": r"\ne"}
_CONSTANTS = {"Pi": r"\pi", "gamma": r"\gamma", "I": "i", "exp(1)": "e", "infinity": r"\infty", "-infinity": r"-\infty"}
_FUNCTIONS = {
    "GAMMA": r"\Gamma",
    "Zeta": r"\zeta",
    **{f: "\\" + f for f in ["ln", "exp", "sin", "cos", "tan", "arctan", "sinh", "cosh", "tanh"]},
}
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
_LONGEST_LINE = 80


def escape(text: str) -> str:
    """Text that pdflatex sets as it stands. Characters beyond Latin-1 are given by their code."""

    def one(character: str) -> str:
        if character in _SPECIAL:
            return _SPECIAL[character]
        is_safe = character.isascii() or (ord(character) < 256 and len(unicodedata.normalize("NFD", character)) == 2)
        return character if is_safe and character.isprintable() else f"[U+{ord(character):04X}]"

    return "".join(map(one, text))


def _name(name: str) -> str:
    if _GREEK.fullmatch(name):
        return "\\" + name
    return name if re.fullmatch("[A-Za-z]", name) else rf"\textit{{{escape(name)}}}"


def _digits(text: str) -> str:
    if len(text) <= _LONGEST_NUMBER:
        return text
    return r"\allowbreak ".join(text[i : i + 10] for i in range(0, len(text), 10))


def _visible_length(latex: str) -> int:
    return len(re.sub(r"\\[a-zA-Z]+|[{}^_\\, ]", "", latex))


def fits_on_line(latex: str) -> bool:
    """Whether a formula fits across an article's page. TeX sets wide spaces around signs."""
    return _visible_length(latex) + 1.4 * len(re.findall("[-+=]", latex)) <= _LONGEST_LINE


def _bracketed(latex: str) -> str:
    is_tall = re.search(r"\\(frac|binom|sum)", latex) and _visible_length(latex) <= _LONGEST_FRACTION
    return rf"\left({latex}\right)" if is_tall else f"({latex})"


def to_latex(value: Value, digits: int = DEFAULT_DIGITS) -> str:
    def joined(values: Iterable[Value]) -> str:
        return r",\allowbreak ".join(to_latex(item, digits) for item in values)

    match value:
        case fmpq():
            above, below = _digits(str(abs(value.p))), _digits(str(value.q))
            return "-" * (value < 0) + (above if value.q == 1 else _fraction([above], [below]))
        case DecimalFloat():
            mantissa, _, exponent = str(value).partition("e")
            return _digits(mantissa) + (rf"\times 10^{{{exponent}}}" if exponent else "")
        case str():
            return rf"\text{{{escape(value)}}}"
        case Truth():
            return rf"\mathrm{{{value.value}}}"
        case Sequence():
            return joined(value.items)
        case List():
            return f"[{joined(value.items)}]"
        case Set():
            return rf"\{{{joined(value.items)}\}}"
        case Range():
            return rf"{to_latex(value.low, digits)}\mathbin{{..}}{to_latex(value.high, digits)}"
        case Relation():
            sides = (to_latex(side, digits) for side in (value.left, value.right))
            return f" {_RELATIONS.get(value.operator, value.operator)} ".join(sides)
        case Record():
            rows = (
                rf"\text{{{escape(name)}}} &= {to_latex(x, digits)}{_evidence(value, name)}"
                for name, x in value.fields(digits).items()
            )
            return r"\begin{aligned}" + r" \\ ".join(rows) + r"\end{aligned}"
    return _expression(value) if is_symbolic(value) else rf"\texttt{{{escape(to_text(value, digits))}}}"


def _evidence(record: Record, name: str) -> str:
    how = record.evidence(name).value
    return rf"\quad\text{{({how})}}" if how else ""


def _fraction(above: list[str], below: list[str]) -> str:
    top, bottom = (r"\,".join(factors) for factors in (above or ["1"], below))
    if max(map(_visible_length, (top, bottom))) <= _LONGEST_FRACTION:
        return rf"\frac{{{top}}}{{{bottom}}}"
    return rf"{top}\allowbreak\big/\allowbreak " + (bottom if len(below) == 1 else rf"\bigl({bottom}\bigr)")


def _product(expression: Any) -> str:
    negative, above, below = printing.fraction_parts(expression)

    def factors(parts: list[Any], bare: bool) -> list[str]:
        texts = [_bracketed(_expression(x)) if x.is_Add and not bare else _expression(x) for x in parts]
        return [rf"\cdot {text}" if i and text[0].isdigit() else text for i, text in enumerate(texts)]

    top, bottom = factors(above, False), factors(below, False)
    if not below:
        return "-" * negative + r"\,".join(top)
    if max(_visible_length("".join(side)) for side in (top, bottom)) <= _LONGEST_FRACTION:
        top, bottom = factors(above, len(above) == 1), factors(below, len(below) == 1)
    return "-" * negative + _fraction(top, bottom)


def _tight(expression: Any) -> str:
    latex = _expression(expression)
    is_loose = expression.is_Add or expression.is_Mul or expression.is_Pow or latex.startswith(("-", r"\frac", r"\sum"))
    has_mark = expression.is_Function and re.search(r"^\\psi\^|!$", latex)
    return _bracketed(latex) if is_loose or has_mark or r"\times" in latex else latex


def _expression(expression: Any) -> str:
    if expression.is_Rational or expression.is_Float:
        return to_latex(bridge.from_sympy(expression))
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


def _call(expression: Any) -> str:
    name = printing.function_name(expression)
    if name == "sum":
        signs = (r"\sum_{{{}={}}}^{{{}}} ".format(*map(_expression, limit)) for limit in reversed(expression.limits))
        body = expression.function
        return "".join(signs) + (_bracketed(_expression(body)) if body.is_Add else _expression(body))
    if name == "factorial":
        return _tight(expression.args[0]) + "!"
    parts = [_expression(x) for x in (expression.args[:1] if name == "O" else expression.args)]
    if name in _LAYOUTS:
        return _LAYOUTS[name].format(*parts)
    if name == "Psi":
        return r"\psi" + ("" if parts[0] == "0" else f"^{{({parts[0]})}}") + _bracketed(parts[1])
    head = _FUNCTIONS.get(name) or (_name(name) if len(name) == 1 else rf"\text{{{escape(name)}}}")
    return head + _bracketed(",".join(parts))
