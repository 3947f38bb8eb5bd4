"""Mathematica's notation, in which nothing is ambiguous."""

from __future__ import annotations

import re

from ...errors import ZudilinError
from .cursor import SIGNS, lexemes
from .handwritten import Context
from .precedence import Precedence
from .ranges import IndexRange, nested
from .trees import ONE, ZERO, Tree, call, minus, number, over, quotient
from .vocabulary import NAMED_CONSTANTS, function_named

_PATTERN = re.compile(rf"(?P<number>[0-9]+(?:\.[0-9]+)?)|(?P<word>[A-Za-z][A-Za-z0-9]*)|{SIGNS}")
_ITERATED = {"Sum": "Sum", "NSum": "Sum", "Product": "Product", "Integrate": "Int", "NIntegrate": "Int"}
_SAME_VALUE = {"Simplify", "FullSimplify", "Expand", "FunctionExpand", "Factor", "Together", "Evaluate", "Flatten"}
_CONSTANTS = {
    **{name: Tree("constant", NAMED_CONSTANTS[name]) for name in ("Pi", "Infinity", "EulerGamma", "Catalan")},
    "I": Tree("constant", "I"),
    "E": call("exp", ONE),
    "GoldenRatio": quotient(over("add", ONE, call("sqrt", number(5))), number(2)),
}


class MathematicaParser(Precedence):
    def __init__(self, text: str, context: Context) -> None:
        super().__init__(text, lexemes(_PATTERN, text))
        self._is_prose = re.match(r"\s*\w\([\w, ]+\)\s*=", context.equation) is not None
        """Some OEIS formulas only borrow its brackets."""
        self._has_general_entry = False
        """Whether the last thing remarked on is a list that was read as its general entry."""

    def _remark(self, text: str, *, on_general_entry: bool = False) -> None:
        self.remarks.add(text)
        self._has_general_entry = on_general_entry

    def may_follow_divisor(self) -> bool:
        return not self._is_prose

    def postfixed(self) -> Tree:
        base = self.with_factorial(self.atom())
        return over("power", base, self.factor()) if self.take("^") else base

    def atom(self) -> Tree:
        if self.sees("("):
            return self.enclosed(self.relation)
        if self.sees("{"):
            return over("list", *self.listed(self.relation))
        if self.peek().kind not in ("number", "word"):
            self.fail()
        kind, word, _, _ = self.advance()
        if kind == "number":
            return Tree("number", word)
        if self.sees("["):
            return self._call(word, self.listed(self.relation))
        if word in _CONSTANTS:
            return _CONSTANTS[word]
        is_call = self.sees("(") and (len(word) > 1 or (self._is_prose and word in "aCH") or word == "C")
        if is_call or (len(word) > 1 and word[0].isupper()) or word == "gamma":
            raise ZudilinError(f"{word} has no meaning here: in Mathematica's notation, a call has square brackets")
        return Tree("name", word)

    def _call(self, word: str, arguments: tuple[Tree, ...]) -> Tree:
        match word, arguments:
            case _, (body, _, *_) if word in _ITERATED:
                for iterator in reversed(arguments[1:]):
                    body = _iterated(_ITERATED[word], body, iterator)
                return body
            case "Table", (body, *iterators) if iterators and all(each.kind == "list" for each in iterators):
                self._remark("this is the general entry of the Table, without its range", on_general_entry=True)
                return body
            case "Rest", (inner,) if self._has_general_entry:
                self._remark("Rest was left out, so the first entry is kept")
                return inner
            case _, (inner,) if word in _SAME_VALUE:
                return inner
            case "SeriesCoefficient", (body, *points) if points:
                for point in points:
                    body = _coefficient(body, point)
                return body
            case "Coefficient", (body, Tree("name", x), order):
                return Tree("coeftayl", x, (body, order))
            case "Coefficient", (body, Tree("power", _, (Tree("name", x), order))):
                return Tree("coeftayl", x, (body, order))
            case "Series", (body, Tree("list", _, (Tree("name", x), Tree("number", "0"), _))):
                return Tree("series", x, (body,))
            case "CoefficientList", (Tree("series", x, (body,)), Tree("name", y)) if x == y:
                self._remark(f"this is the coefficient of {x}^n in the series", on_general_entry=True)
                return Tree("coeftayl", x, (body, Tree("name", "n" if "n" not in body.names else "n_1")))
            case "If", (Tree("relation", "<", (Tree("name", n), Tree("number", "0"))), _, value):
                self._remark(f"the case {n} < 0 was left out")
                return value
            case "If", (_, _, _):
                return over("if", *arguments)
            case "Boole", (test,):
                return over("if", test, ONE, ZERO)
        return _function(word, arguments)


def _function(word: str, arguments: tuple[Tree, ...]) -> Tree:
    if (pfq := re.fullmatch(r"Hypergeometric(\d)F(\d)", word)) and len(arguments) == int(pfq[1]) + int(pfq[2]) + 1:
        p = int(pfq[1])
        return call("hypergeom", over("list", *arguments[:p]), over("list", *arguments[p:-1]), arguments[-1])
    match word, arguments:
        case "Log", (base, x):
            return quotient(call("ln", x), call("ln", base))
        case "Binomial", (_, _):
            return call("symmetric binomial", *arguments)
        case "Power", (_, _):
            return over("power", *arguments)
        case "Quotient", (a, b):
            return call("floor", quotient(a, b))
        case "Mod", (a, b):
            return minus(a, over("mul", b, call("floor", quotient(a, b))))
        case "EllipticK" | "EllipticE", (m,):  # They take the square of the modulus.
            return call(word, call("sqrt", m))
        case "Multinomial", _:
            return call("multinomial", over("add", *arguments), *arguments)
    if (name := function_named(word)) and name != "round":
        return call(name, *arguments)
    if len(word) > 2 or word in ("N", "D", "C", "If", "Do"):
        raise ZudilinError(f"{word}[...] with {len(arguments)} arguments is no function that Formula knows")
    return Tree("unknown", word, arguments)


def _iterated(head: str, body: Tree, iterator: Tree) -> Tree:
    match iterator.parts if iterator.kind == "list" else ():
        case (Tree("name", index), high) if head != "Int":
            return nested(head, body, [IndexRange(index, ONE, high)])
        case (Tree("name", index), low, high) if head == "Int" or not low.has("inverse") or low.kind == "call":
            return nested(head, body, [IndexRange(index, low, high)])
        case (Tree("name", index), low, high, *steps) if head != "Int" and len(steps) < 2:
            step = steps[0] if steps else ONE
            if index not in low.names | step.names:
                value = over("add", low, over("mul", step, Tree("name", index)))
                count = IndexRange(index, ZERO, quotient(minus(high, low), step))
                return nested(head, body, [count, IndexRange(index, value, None)])
    raise ZudilinError(f"the range of {head} must have the form {{k, a, b}}")


def _coefficient(body: Tree, point: Tree) -> Tree:
    match point.parts if point.kind == "list" else ():
        case (Tree("name", x) as variable, centre, order):
            return Tree("coeftayl", x, (Tree("let", x, (body, over("add", variable, centre))), order))
    raise ZudilinError("SeriesCoefficient takes a function and {x, 0, n}")
