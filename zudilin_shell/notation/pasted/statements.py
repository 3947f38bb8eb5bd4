"""Formula: a pasted line as an expression or an equation."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp

from ...errors import ZudilinError
from ...names import shortened
from ...notes import note
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.printing import describe
from ...symbolic.functions.standard import to_standard
from ...symbolic.numbers import Quantity
from ..reader import Equation
from .cleaning import Notation, cleaned
from .definitions import require_few_copies
from .glossary import explained
from .handwritten import Context
from .layout import PastedLine, line_of
from .mathematica import MathematicaParser
from .meaning import Meaning
from .oeis import OeisParser
from .precedence import Precedence
from .remarks import Remarks
from .tex import TexParser
from .trees import BINDERS, Tree

MAX_LENGTH = 5000
_PARSERS: dict[Notation, Callable[[str, Context], Precedence]] = {
    "OEIS": OeisParser,
    "Mathematica": MathematicaParser,
    "LaTeX": TexParser,
}
_SERIES_LETTERS = "xztqyuvws"
_FROM = re.compile(r"(?<![\w*+/-])n ?>(=?) ?(\d{1,4})(?! ?[-+*/^\w]?[\d(]|[-+*/^\w])")
_DEFINED = re.compile(r"([A-Za-z]|A\d{6})(?:\s*[(\[]|_\{?)\s*([a-z](?:\s*,\s*[a-z])*)\s*[)\]}]?")
"""A left side such as a(n), T[n, k] or u_n."""


@dataclass(frozen=True)
class _Side:
    tree: Tree
    value: Quantity
    remarks: Remarks

    @property
    def functions(self) -> set[str]:
        return {part.text for part in self.tree.walk() if part.kind == "unknown"}


def formula(text: str) -> sp.Expr | sp.Equality:
    """Formula: the expression or the equation that a text in the notation of the OEIS, Mathematica or LaTeX means."""
    if not isinstance(text, str):
        raise ZudilinError(f"the formula must be a string, not {describe(text)}")
    found = read(text)
    if isinstance(found, Equation):
        return sp.Eq(to_standard(to_sympy(found.left)), to_standard(to_sympy(found.right)), evaluate=False)
    return found


def read(text: str) -> Quantity | Equation:
    """
    >>> describe(read("a(n) = Sum_{k=0..n} 2k C(n,k)."))
    'Sum(2*k*binomial(n,k), k = 0 .. n)'
    """
    if len(text) > MAX_LENGTH:
        raise ZudilinError(f"the text is too long: a formula is limited to {MAX_LENGTH:,} characters")
    notation, text = cleaned(text)
    line = line_of(text, is_program=notation == "Mathematica")
    try:
        found, remarks = _statement(line, notation)
    except ZeroDivisionError:
        raise ZudilinError("division by zero") from None
    if left_out := _without_definitions(line.left_out, remarks.written_in):
        remarks.add(f"this was left out: {shortened(left_out, 200)}")
    bound = None if isinstance(found, Equation) else _FROM.search(line.conditions)
    if bound and (first := int(bound[2]) + (not bound[1])):
        remarks.add(f"the formula is stated from n = {first} on: give Rec the option start = {first}")
    if line.series_label and not isinstance(found, Equation):
        remarks.add(_generating_function(found, line))
    for remark in dict.fromkeys(remarks.texts):
        note(remark, once=True)
    return found


def _generating_function(function: Quantity, line: PastedLine) -> str:
    """Its variable is the parameter of a left side such as A(z), or else one of the usual letters."""
    names = {symbol.name for symbol in to_sympy(function).free_symbols}
    defined = _DEFINED.fullmatch(line.sides[0]) if line.sides[1:] else None
    candidates = {*re.findall("[a-z]", defined[2])} if defined else names & {*_SERIES_LETTERS} or names or {"x"}
    variable, *others = sorted(candidates, key=lambda name: ((_SERIES_LETTERS + name).index(name), name))
    index = next((name for name in "nmj" if name not in names), "n1")
    scale = f"{index}!*" if line.series_label.lower().startswith("e") else ""
    terms = f"coefficients in {variable}" if others else "terms"
    return f"this is the generating function F; its {terms} are {scale}coeftayl(F, {variable} = 0, {index})"


def _without_definitions(left_out: str, clauses: list[str]) -> str:
    for clause in clauses:
        left_out = re.sub(rf"[,;]? ?(?:(?:where|with|and) )?{re.escape(clause)}", "", left_out, count=1)
    return left_out.strip(" ,;.")


def _statement(line: PastedLine, notation: Notation) -> tuple[Quantity | Equation, Remarks]:
    first, *others = line.sides
    defined = _DEFINED.fullmatch(first) if others and not re.match(r"C\(.*,|H[(_]", first) else None
    parameters = frozenset(re.findall("[a-z]", defined[2]) if defined else ())
    if notation == "Mathematica":
        parameters |= {"e", "i"}
    right = _first_readable(others or [first], line, notation, parameters)
    if not others or (defined and defined[1] not in right.functions):
        right.remarks.add(*_unknown(right.functions))
        return right.value, right.remarks
    left = _side(first, line, "OEIS" if defined and "(" in first else notation, parameters)
    functions = left.functions | right.functions
    left.remarks.include(right.remarks)
    left.remarks.add(*_unknown(functions if len(functions) > 1 else set()))
    return Equation(left.value, right.value), left.remarks


def _unknown(functions: set[str]) -> list[str]:
    return [f"{name} was taken to be an unknown function" for name in sorted(functions)]


def _first_readable(texts: list[str], line: PastedLine, notation: Notation, parameters: frozenset[str]) -> _Side:
    """The members of a chain are equal, so any will do."""
    errors = []
    for text in texts:
        try:
            side = _side(text, line, notation, parameters)
        except ZudilinError as error:
            errors.append(error)
            continue
        if len(texts) > 1:
            side.remarks.add(f"of the members of the chain, this one was taken: {shortened(text)}")
        return side
    raise errors[0]


def _explained(tree: Tree, line: PastedLine, parameters: frozenset[str], remarks: Remarks) -> Tree:
    """The left side and its parameters keep their meaning, whatever the words say of them."""

    def parse(text: str) -> Tree:
        parser = OeisParser(text, Context(text, line.left_out))
        body = parser.whole()
        remarks.include(parser.remarks)
        return body

    defined = _DEFINED.fullmatch(line.sides[0]) if line.sides[1:] else None
    tree, clauses = explained(tree, line.left_out, parse, parameters | {*"aein", *([defined[1]] if defined else [])})
    remarks.written_in += clauses
    remarks.add(*(f"this was written into the formula: {clause}" for clause in clauses))
    return tree


def _side(text: str, line: PastedLine, notation: Notation, parameters: frozenset[str]) -> _Side:
    parser = _PARSERS[notation](text, Context(" = ".join(line.sides), line.left_out))
    tree = parser.whole()
    if notation == "OEIS":
        tree = _explained(tree, line, parameters, parser.remarks)
    require_few_copies(tree)
    indices = {part.text for part in tree.walk() if part.kind in BINDERS} - tree.names - parameters
    words = line.conditions
    if parser.remarks.indices_run_from_zero:  # They may say just that.
        words = re.sub(r"(?:\b[a-z], ?)*\b[a-z] ?>= ?0\b", "", words)
    if restricted := sorted(indices & {*re.findall(r"\b[a-z]\b", words)}):
        raise ZudilinError(f"the words around the formula speak of {restricted[0]}: put that into its range")
    redefined = {*re.findall(r"\b([ei])\s*(?:=|is\b)(?!\s*(?:sqrt\(-1\)|the imaginary|exp\(1\)))", line.left_out)}
    return _Side(tree, Meaning(parser.remarks, parameters | redefined).of(tree), parser.remarks)
