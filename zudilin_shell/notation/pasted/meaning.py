"""From a tree to a value."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import sympy as sp
from flint import fmpq

from ...errors import ZudilinError
from ...symbolic.calculus.analysis import differentiated
from ...symbolic.calculus.substitution import form_over, substitute
from ...symbolic.expressions.atoms import ARITIES, CALLS
from ...symbolic.expressions.conversion import exactly, to_sympy
from ...symbolic.expressions.local_symbols import symbol_for
from ...symbolic.expressions.printing import describe
from ...symbolic.functions import building
from ...symbolic.functions.cases import piecewise
from ...symbolic.functions.hypergeometric import agm, hypergeometric
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity, is_integer, number_from
from . import series_forms
from .cited import Sequences, cited_value
from .definitions import definition
from .ranges import MAX_INDICES
from .remarks import Remarks
from .summation_limits import Ranges, direction, is_never_negative, rounded_limit
from .trees import INFINITY, Tree, call

MAX_BITS, MAX_EXPONENT, MAX_ARGUMENT = 2000, 1000, 200
"""A formula is read at once, so it may not ask for huge numbers."""
_GROWS_SLOWLY = {"floor", "ceil", "abs", "sqrt", "ln"}


class Meaning:
    """`bound` holds the names that stand for themselves even if they are e or i, and `ranges` those of the sums."""

    def __init__(self, remarks: Remarks, bound: frozenset[str], sequences: Sequences, ranges: Ranges = ()) -> None:
        self._remarks, self._bound, self._sequences, self._ranges = remarks, bound, sequences, ranges

    def of(self, tree: Tree) -> Quantity:
        try:
            value = self._built(tree)
        except (TypeError, ValueError):  # SymPy's answers to the likes of 1/2 < sqrt(-1).
            raise ZudilinError("a part of the formula has no value") from None
        if any(max(abs(x.p), x.q).bit_length() > MAX_BITS for x in to_sympy(value).atoms(sp.Rational)):
            raise _too_large()
        if to_sympy(value).has(sp.nan, sp.zoo):
            raise ZudilinError("a part of the formula has no value")
        return value

    def _all(self, trees: Sequence[Tree]) -> list[Quantity]:
        return [self.of(tree) for tree in trees]

    def _limit(self, tree: Tree) -> Quantity:
        if tree.bare.kind == "neg":
            return building.negate(self._limit(tree.bare.parts[0]), DEFAULT_DIGITS)
        return sp.oo if tree.bare == INFINITY else self.of(tree)

    def _built(self, tree: Tree) -> Quantity:
        parts = tree.parts
        match tree.kind:
            case "number":
                return number_from(tree.text)
            case "name" if tree.text in ("e", "i") and tree.text not in self._bound:
                self._remarks.add(f"{tree.text} was taken to be {'exp(1)' if tree.text == 'e' else 'sqrt(-1)'}")
                return sp.E if tree.text == "e" else sp.I
            case "constant" if tree == INFINITY:
                raise ZudilinError("infinity can only be a limit of a sum, a product or an integral")
            case "name" | "constant":
                return building.named(tree.text)
            case "group":
                return self.of(parts[0])
            case "add":
                return building.add(self._all(parts), DEFAULT_DIGITS)
            case "neg":
                return building.negate(self.of(parts[0]), DEFAULT_DIGITS)
            case "mul":
                above = self._all([part for part in parts if part.kind != "inverse"])
                below = self._all([part.parts[0] for part in parts if part.kind == "inverse"])
                return building.multiply(above, below, DEFAULT_DIGITS)
            case "power":
                return _power(*self._all(parts))
            case "call":
                return self._call(tree.text, parts)
            case "unknown" if parts:
                return building.unknown_function(tree.text, self._all(parts))
            case "if" if parts[0].kind == "relation" and len(parts[0].parts) == 2:
                left, right = self._all(parts[0].parts)
                case = ((left, parts[0].text.replace("!=", "<>"), right), partial(self.of, parts[1]))
                return piecewise([case], partial(self.of, parts[2]))
            case "Sum" | "Product":
                return self._sum(tree)
            case "Int" | "coeftayl":
                ends = [*map(self._limit if tree.kind == "Int" else self.of, parts[1:])]
                _require_small(ends if tree.kind == "coeftayl" else [])
                return form_over(tree.kind, self._inside(tree), [tree.text], ends, DEFAULT_DIGITS)
            case "CT":
                return form_over("CT", self.of(parts[0]), [part.text for part in parts[1:]], [], DEFAULT_DIGITS)
            case "cited" if any(part.names & {*"xz"} for part in parts):
                raise ZudilinError(f"{tree.text}(x) stands for a generating function: write that in its place")
            case "cited":
                return cited_value(tree.text, self._all(parts), self._sequences, self._remarks)
            case "middle":
                return series_forms.middle_degree(exactly(self.of(parts[0])), symbol_for(tree.text))
            case "elliptic":
                argument = series_forms.modulus(tree.text, exactly(self.of(parts[0])), self._remarks)
                return building.apply(tree.text, [argument], DEFAULT_DIGITS)
            case "root":
                equation, first = exactly(self._inside(tree)), dict(enumerate(map(exactly, self._all(parts[2:]))))
                unknown, x = symbol_for(tree.text), symbol_for(parts[1].bare.text)
                return series_forms.solution(equation, unknown, x, first, self._remarks)
            case "composed":
                return series_forms.composed(
                    exactly(self._inside(tree)), symbol_for(tree.text), exactly(self.of(parts[1]))
                )
            case "let":
                value = {building.named(tree.text): self.of(parts[1])}
                _require_small([*value.values()])
                return substitute(to_sympy(self._inside(tree)), value, DEFAULT_DIGITS)
        what = {"differential": f"d{tree.text}", "if": "a condition", "unknown": f"{tree.text}()"}
        raise ZudilinError(f"{what.get(tree.kind, f'a {tree.kind}')} cannot stand where it does in the formula")

    def _inside(self, binder: Tree, *ranges: tuple[sp.Expr, sp.Expr, sp.Expr]) -> Quantity:
        inner = Meaning(self._remarks, self._bound | {binder.text}, self._sequences, (*self._ranges, *ranges))
        return inner.of(binder.parts[0])

    def _of_series(self, name: str, parts: tuple[Tree, ...]) -> Quantity:
        """A reversion or a derivative, whose variable may be left out."""
        if len(parts) not in (1, 2) or any(part.bare.kind != "name" for part in parts[1:]):
            raise ZudilinError(f"a {name} takes a function, and perhaps its variable")
        function = exactly(self.of(parts[0]))
        x = symbol_for(parts[1].bare.text) if parts[1:] else series_forms.only_variable(function, f"a {name}")
        if name == "reversion":
            return series_forms.reversion(function, x)
        if x not in function.free_symbols or any(other.name not in "nkj" for other in function.free_symbols - {x}):
            raise ZudilinError(f"the line does not say how {describe(function)} depends on {x}")
        return differentiated(function, [x], DEFAULT_DIGITS)

    def _sum(self, tree: Tree) -> Quantity:
        if len(self._ranges) == MAX_INDICES:
            raise ZudilinError(f"sums and products can be nested at most {MAX_INDICES} deep")
        low, high = map(rounded_limit, ("ceil", "floor"), map(self._limit, tree.parts[1:]))
        course = direction(exactly(low), exactly(high), self._ranges)
        if course == "often backwards":
            high = building.add([_larger(building.add([high, fmpq(1)], DEFAULT_DIGITS), low), fmpq(-1)], DEFAULT_DIGITS)
        elif course == "seldom backwards":
            self._remarks.has_backward_range = True
            self._remarks.add(
                f"where {tree.text} = {describe(low)}..{describe(high)} runs backwards, Rec takes it as empty, "
                "as the text does; value and evalf follow Maple's rule, and may differ there"
            )
        body = self._inside(tree, (building.named(tree.text), exactly(low), exactly(high)))
        return form_over(tree.kind, body, [tree.text], [low, high], DEFAULT_DIGITS)

    def _symmetric_binomial(self, top: Tree, bottom: Tree) -> Quantity:
        """Mathematica's differs from ours at integers bottom <= top < 0, where it is binomial(top, top - bottom)."""
        a, b = self.of(top), self.of(bottom)
        _require_small([a, b])
        gap = building.add([a, building.negate(b, DEFAULT_DIGITS)], DEFAULT_DIGITS)
        if not any(is_never_negative(x, self._ranges) for x in (exactly(a), exactly(b), -exactly(gap) - 1)):
            if is_never_negative(exactly(gap), self._ranges):
                return building.apply("binomial", [a, gap], DEFAULT_DIGITS)
            self._remarks.add(
                f"binomial({describe(a)},{describe(b)}) is 0 here at integers b <= a < 0, unlike Binomial[a, b]"
            )
        return building.apply("binomial", [a, b], DEFAULT_DIGITS)

    def _ending(self, name: str, parts: tuple[Tree, ...]) -> str:
        """These are read only where they are finite sums."""
        first = exactly(self.of(parts[0]))
        degree = first - 1 if name == "GAMMA" else -first
        if degree.is_negative or rounded_limit("floor", degree) != degree or degree.could_extract_minus_sign():
            raise ZudilinError(f"{name} with {len(parts)} arguments is read only where it is a finite sum")
        if not is_never_negative(degree, self._ranges):
            self._remarks.add(f"{name} was written as a sum, which is right only where {describe(degree)} >= 0")
        return f"{name} that ends"

    def _call(self, name: str, parts: tuple[Tree, ...]) -> Quantity:
        if name == "hypergeom":
            if [part.kind == "list" for part in parts] != [True, True, False]:
                raise ZudilinError("hypergeom takes two lists of parameters and an argument")
            upper, lower, z = self._all(parts[0].parts), self._all(parts[1].parts), self.of(parts[2])
            _require_small([*upper, *lower])
            return hypergeometric(upper, lower, z, DEFAULT_DIGITS, is_formula=True)
        if name in ("reversion", "derivative"):
            return self._of_series(name, parts)
        if name == "GaussAGM" and len(parts) == 2:
            return agm(self.of(parts[0]), self.of(parts[1]), DEFAULT_DIGITS)
        if (name, len(parts)) in (("GAMMA", 2), ("KummerU", 3)):
            name = self._ending(name, parts)
        if name in ("whole part", "whole above"):
            return rounded_limit("floor" if name == "whole part" else "ceil", self.of(parts[0]))
        if name == "symmetric binomial":
            return self._symmetric_binomial(*parts)
        if name == "Fibonacci" and len(parts) == 1 and is_never_negative(exactly(self.of(parts[0])), self._ranges):
            name = "Fibonacci from 0"  # Its values then need no simplifying.
        if (defined := definition(name, parts)) is not None:
            return self.of(defined)
        if name not in CALLS or len(parts) not in ARITIES.get(name, (1,)):
            raise ZudilinError(f"{len(parts)} arguments do not fit {name}")
        arguments = self._all(parts)
        if name == "Psi" and arguments[1:] and not (is_integer(arguments[0]) or exactly(arguments[0]).free_symbols):
            raise ZudilinError("the order of Psi must be an integer")
        _require_small([] if name in _GROWS_SLOWLY else arguments)
        try:
            return building.apply(name, arguments, DEFAULT_DIGITS)
        except ZudilinError:
            if name != "doublefactorial" or not to_sympy(arguments[0]).free_symbols:
                raise
            return self.of(call("doublefactorial of any parity", *parts))


def _larger(a: Quantity, b: Quantity) -> Quantity:
    gap = building.apply("abs", [building.add([a, building.negate(b, DEFAULT_DIGITS)], DEFAULT_DIGITS)], DEFAULT_DIGITS)
    return building.multiply([building.add([a, b, gap], DEFAULT_DIGITS)], [fmpq(2)], DEFAULT_DIGITS)


def _too_large() -> ZudilinError:
    return ZudilinError("a number in the formula is too large: write a name for it, and give its value with eval")


def _require_small(values: Sequence[Quantity], bound: int = MAX_ARGUMENT) -> None:
    for value in map(exactly, values):
        if value.is_number and value.is_finite and not value.atoms(sp.Sum, sp.Product, sp.Integral):
            size = abs(value if value.is_Rational else value.evalf(5))
            if size.is_comparable and size > bound:
                raise _too_large()


def _power(base: Quantity, exponent: Quantity) -> Quantity:
    _require_small([exponent], MAX_EXPONENT)
    return building.power(base, exponent, DEFAULT_DIGITS)
