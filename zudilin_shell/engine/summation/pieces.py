"""Split a sum, for large n, into pieces on which the summand is one product of factorials.

A binomial with a negative top is not the limit of its three factorials, so the range is cut where
a top changes sign. On each piece the summand is the t-transform of the piece's term at t = 0.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ...errors import ZudilinError
from ..algebra.polynomials import degree, factors_of, names_in, past_roots
from ..algebra.rings import K, N
from .ranges import Cutter, Span, solutions
from .reduction import is_integer_linear
from .summands import Atom, Form, Linear, Product, Summand, Term, is_fixed_negative, merge_similar, transform_form

_SCANNED_FOR_POLES = 10_000


@dataclass(frozen=True)
class Piece:
    """An `endless` one goes on past its span, to infinity."""

    term: Term
    span: Span
    endless: bool = False


class PoleError(ZudilinError):
    def __init__(self, cause: str, n: int, k: int, names: tuple[str, str] = (N, K)) -> None:
        super().__init__(cause, n, k, names, place=(names[0], n))
        self.cause, self.n, self.k, self.names = cause, n, k, names

    def __str__(self) -> str:
        point = f"{self.names[0]} = {self.n}, {self.names[1]} = {self.k}"
        return f"the summand has a pole inside the range, at {point}: it comes from {self.cause}"


@contextmanager
def poles_spelled(n: str, k: str) -> Iterator[None]:
    """With the user's names for n and k in the error for a pole."""
    try:
        yield
    except PoleError as pole:
        raise PoleError(pole.cause, pole.n, pole.k, (n, k)) from None


def pieces_of_sum(summand: Summand, span: Span, cutter: Cutter) -> list[Piece]:
    """Pieces that add up to the sum for n >= cutter.since."""
    found: dict[Span, list[Term]] = {}
    whole = cutter.proper(span)
    for product in summand if whole else ():
        assert whole
        choices: list[tuple[Span, list[Form]]] = [(whole, [])]
        for atom in product.atoms:
            choices = [
                (part, [*forms, form])
                for outer, forms in choices
                for form, conditions in _cases(atom)
                if (part := cutter.where(outer, *conditions, *_fixed_arguments(form)))
            ]
        for part, forms in choices:
            found.setdefault(part, []).append(product.with_forms(forms))
    return [Piece(term, part) for part, terms in found.items() for term in merge_similar(terms)]


def pieces_of_transform(summand: Summand, span: Span, cutter: Cutter) -> list[Piece]:
    """Pieces that add up to the sum of the t-transform for n >= cutter.since."""
    whole = cutter.proper(span)
    if whole is None:
        return []
    terms = []
    for product in summand:
        forms = [transform_form(atom, None) for atom in product.atoms]
        for atom, form in zip(product.atoms, forms, strict=True):
            if atom.switch is not None and atom.switch.b == 0:
                cutter.where(whole, atom.switch)
            if any(power > 0 and is_fixed_negative(x, None) for x, power in form.factorials):
                raise ZudilinError(f"the t-transform of {atom.text} is undefined: it holds a negative factorial")
        if cutter.where(whole, *(x for form in forms for x in _fixed_arguments(form))):
            terms.append(product.with_forms(forms))
    return [Piece(term, whole) for term in merge_similar(terms)]


def _cases(atom: Atom) -> Iterator[tuple[Form, list[Linear]]]:
    """Each form of an atom, with the conditions under which it holds. Elsewhere the atom is 0."""
    if atom.switch is None:
        yield atom.direct(), []
        return
    yield atom.direct(), [atom.switch]
    needs_bottom = atom.kind == "binomial" and atom.power > 0
    yield atom.reflected(), [-atom.switch - 1, *([atom.second] if needs_bottom else [])]


def _fixed_arguments(form: Form) -> list[Linear]:
    return [argument for argument, _ in form.factorials if argument.b == 0 and argument.is_integral]


def refuse_poles(summand: Summand, span: Span, start: int, cutter: Cutter) -> None:
    """Raise if the summand has a pole in the range for some n >= start."""
    for product in summand:
        for text, conditions in _pole_conditions(product, cutter):
            local = Cutter(start)
            part = local.where(local.proper(span), *conditions)
            cutter.since = max(cutter.since, local.since)
            # Past local.since the answer is periodic in n; before it, each n is tried.
            late = range(local.since, local.since + 2 * part.period + 1) if part else ()
            for n in (*range(start, min(local.since, start + _SCANNED_FOR_POLES)), *late):
                if poles := solutions(span.at(n), conditions, n):
                    raise PoleError(text, n, poles[0])


def _pole_conditions(product: Product, cutter: Cutter) -> Iterator[tuple[str, list[Linear]]]:
    for atom in product.atoms:
        for form, conditions in _cases(atom):
            for argument, power in form.factorials:
                if power > 0 and argument.is_integral:
                    yield atom.text, [*conditions, -argument - 1]
    for factor, _ in factors_of(product.rational.den):
        text = next((text for divisor, text in product.divisors if (divisor.num % factor).is_zero()), "a denominator")
        if degree(factor, K) == 0:
            cutter.since = past_roots(factor, N, cutter.since)
        elif not is_integer_linear(factor, K, N):
            raise ZudilinError(
                f"the summand is not a proper hypergeometric term: {text} is not a polynomial "
                "in one combination a*n + b*k with integers a and b"
            )
        # An irreducible polynomial of higher degree in one combination has no integer zero.
        if factor.total_degree() == 1 and names_in(factor) <= {N, K}:
            line = Linear.of(factor)
            yield text, [line, -line]
