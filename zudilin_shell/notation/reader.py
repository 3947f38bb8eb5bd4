"""Formulas from text in Maple notation. It can only build a formula: nothing is assigned, run or read."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NoReturn

import sympy as sp

from ..errors import ZudilinError
from ..names import KEYWORDS
from ..symbolic.algebra.manipulation import root_of
from ..symbolic.calculus.analysis import waiting_derivative
from ..symbolic.calculus.substitution import activated, coefficient_at, form_over
from ..symbolic.expressions.atoms import ALIASES, ARITIES, CALLS
from ..symbolic.expressions.conversion import exactly
from ..symbolic.expressions.inert import FORMS, INERT
from ..symbolic.expressions.printing import describe
from ..symbolic.functions import building
from ..symbolic.functions.hypergeometric import agm, hypergeometric, meijer_g
from ..symbolic.functions.implicit import checked_solution
from ..symbolic.numbers import DEFAULT_DIGITS, Quantity, are_integers, number_from
from .tokens import TOKEN, mend

_LOOPS = {"add": "sum", "mul": "product"}


@dataclass(frozen=True)
class Equation:
    left: Quantity
    right: Any
    """A Quantity, or the Interval of a record's range."""

    def __str__(self) -> str:
        return f"{describe(self.left)} = {describe(self.right)}"


def read_formula(text: str) -> Quantity | Equation:
    """Its names stand for themselves.

    >>> describe(read_formula("binomial(5, 2)*x^2/4!"))
    '5*x^2/12'
    """
    reader = _Reader(text)
    left = reader.sum()
    formula = Equation(left, reader.sum()) if reader.take("=") else left
    reader.take(";", ":")
    reader.expect("")
    return formula


class _Reader:
    """One method for each level of the operators, from the loosest to the tightest, as in the language's grammar."""

    def __init__(self, text: str) -> None:
        self._text = text
        mended = "".join(mend(token.lastgroup or "", token.group()) for token in TOKEN.finditer(text))
        tokens = TOKEN.finditer(mended.replace("\\\n", "").replace("**", "^"))
        words = [(t.lastgroup, t.group()) for t in tokens if t.lastgroup not in ("space", "comment")]
        self._tokens = [("end", ""), *reversed(words)]

    def _fail(self) -> NoReturn:
        word = self._tokens[-1][1]
        cause = f"unexpected {describe(word)}" if word else "it ends too early"
        raise ZudilinError(f"{describe(self._text)} is not a formula: {cause}")

    def take(self, *words: str) -> str | None:
        return self._tokens.pop()[1] if self._tokens[-1][1] in words else None

    def expect(self, word: str) -> None:
        if self.take(word) is None:
            self._fail()

    def sum(self) -> Quantity:
        terms = [self._term()]
        while self._tokens[-1][1] in ("+", "-"):
            terms.append(self._term())
        return terms[0] if len(terms) == 1 else building.add(terms, DEFAULT_DIGITS)

    def _term(self) -> Quantity:
        if sign := self.take("+", "-"):
            return self._term() if sign == "+" else building.negate(self._term(), DEFAULT_DIGITS)
        factors: dict[str, list[Quantity]] = {"*": [self._power()], "/": []}
        while operator := self.take("*", "/"):
            factors[operator].append(self._power())
        above, below = factors.values()
        return building.multiply(above, below, DEFAULT_DIGITS) if below or above[1:] else above[0]

    def _power(self) -> Quantity:
        if sign := self.take("+", "-"):
            return self._power() if sign == "+" else building.negate(self._power(), DEFAULT_DIGITS)
        base = self._atom()
        while self.take("!"):
            base = building.apply("factorial", [base], DEFAULT_DIGITS)
        return building.power(base, self._power(), DEFAULT_DIGITS) if self.take("^") else base

    def _atom(self) -> Quantity:
        if self.take("("):
            inner = self.sum()
            self.expect(")")
            return inner
        kind, word = self._tokens[-1]
        if kind not in ("number", "name", "quoted") or word in KEYWORDS:
            self._fail()
        self._tokens.pop()
        if kind == "number":
            return number_from(word)
        name = word[1:-1].replace("``", "`") if kind == "quoted" else word
        return self._call(name) if self.take("(") else building.named(name)

    def _parameters(self, following: str = ",") -> list[Quantity]:
        self.expect("[")
        parameters: list[Quantity] = []
        while not self.take("]"):
            if parameters:
                self.expect(",")
            parameters.append(self.sum())
        self.expect(following)
        return parameters

    def _meijer_g(self) -> Quantity:
        groups = []
        for _ in range(2):
            self.expect("[")
            groups += [self._parameters(","), self._parameters("]")]
            self.expect(",")
        call = meijer_g(groups, self.sum())
        self.expect(")")
        return call

    def _variable(self, call: str) -> str:
        found = self.sum()
        if (name := building.symbol_name(found)) is None:
            raise ZudilinError(f"the variable of {call} must be a name, not {describe(found)}")
        return name

    def _range(self, call: str) -> tuple[str, list[Quantity]]:
        variable = self._variable(call)
        if call in ("int", "Int") and self._tokens[-1][1] != "=":
            return variable, []
        self.expect("=")
        low = self.sum()
        self.expect("..")
        return variable, [low, self.sum()]

    def _over_ranges(self, name: str, body: Quantity) -> Quantity:
        """With one range, or with several from the innermost out, which may stand in a list."""
        self.expect(",")
        is_list, ranges = self.take("["), [self._range(name)]
        while self.take(","):
            ranges.append(self._range(name))
        if is_list:
            self.expect("]")
        for variable, ends in ranges:
            head = name
            if name in _LOOPS:
                if are_integers(ends):  # A range that runs backwards is empty.
                    head, ends = _LOOPS[name], [ends[0], max(ends[1], ends[0] - 1)]
                else:
                    head = INERT[_LOOPS[name]]
            body = form_over(head, body, [variable], ends, DEFAULT_DIGITS)
        return body

    def _form(self, name: str) -> Quantity:
        body = self.sum()
        if name == "value":
            return activated(body, DEFAULT_DIGITS)
        if name == "CT":
            variables = []
            while self.take(","):
                variables.append(self._variable(name))
            if not variables:
                return building.unknown_function(name, [body])
            return form_over(name, body, variables, [], DEFAULT_DIGITS)
        if name != "coeftayl":
            return self._over_ranges(name, body)
        self.expect(",")
        variable = self._variable(name)
        self.expect("=")
        centre = self.sum()
        self.expect(",")
        return coefficient_at(body, variable, centre, self.sum(), DEFAULT_DIGITS)

    def _call(self, name: str) -> Quantity:
        if name in FORMS or name in _LOOPS or name == "value":
            form = self._form(name)
            self.expect(")")
            return form
        if name == "MeijerG" and self._tokens[-1][1] == "[":
            return self._meijer_g()
        if name == "hypergeom":
            upper, lower, z = self._parameters(), self._parameters(), self.sum()
            self.expect(")")
            return hypergeometric(upper, lower, z, DEFAULT_DIGITS, is_formula=True)
        arguments = [self.sum()]
        while self.take(",") or (name == "RootOf" and self.take("..")):
            arguments.append(self.sum())
        self.expect(")")
        names = [each for each in arguments[1:] if isinstance(each, sp.Symbol)]
        if name in ("diff", "Diff") and names and names == arguments[1:]:
            return waiting_derivative(arguments[0], names, DEFAULT_DIGITS, is_inert=name == "Diff")
        if name == "GaussAGM" and len(arguments) == 2:
            return agm(arguments[0], arguments[1], DEFAULT_DIGITS)
        if name == "SeriesSolution" and len(arguments) == 4:
            return checked_solution(*map(exactly, arguments))
        if name not in CALLS and name != "RootOf":
            return building.unknown_function(name, arguments)
        name = ALIASES.get(name, name)
        if len(arguments) not in ARITIES.get(name, (1,)):
            raise ZudilinError(f"{describe(self._text)} is not a formula: {len(arguments)} arguments do not fit {name}")
        return root_of(*arguments) if name == "RootOf" else building.apply(name, arguments, DEFAULT_DIGITS)
