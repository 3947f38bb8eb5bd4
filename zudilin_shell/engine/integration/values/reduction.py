"""The exact values of an integral for some n."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from flint import fmpq, fmpq_mat

from ...algebra.gaussians import Quadratic
from ...algebra.polynomials import constant_of, lcm, to_univariate
from ...algebra.rational_functions import Ratio
from ...algebra.root_rings import monic_factors_over_root, reduced, square_of, with_root
from ...constants.period_names import number, with_plain_units
from ...constants.periods import Key, Period, values_by_relations
from ...constants.rational_integrals import RationalIntegrals
from ..convergence import total_at
from ..integrands import Integrand, Logarithms, X
from ..paths import Path, PathIntegral
from ..telescoping import added_up, reduce_forms
from .conics import conic_integrals
from .euler import euler_integrals
from .known import IntegralFamily, Known, multiplied_out, whole_product
from .logarithms import logarithmic_integrals

_Split = tuple[Period, dict[Hashable, fmpq]]
"""What has a closed form, and the coordinates of the rest."""


def integral_values(integral: PathIntegral, indices: Sequence[int]) -> list[Period]:
    """Of a convergent integral. What has no closed form is written in the first integrals themselves.

    >>> from ..examples import alladi_robinson
    >>> integral_values(alladi_robinson(), [2])[0].real_parts()
    {(): -9, (Constant(name='log', arguments=(2,)),): 13}
    """
    totals = [total_at(integral, n) for n in indices]
    splitter = _by_partial_fractions if integral.is_rational else _by_known_integrals
    named, unnamed = zip(*splitter(totals, integral.path), strict=True)
    return values_by_relations(
        indices, unnamed, lambda weights: Period.total(named[j] * weight for j, weight in weights.items())
    )


def _by_partial_fractions(totals: Sequence[Integrand], path: Path) -> Iterator[_Split]:
    fractions = [(to_univariate(term.rational.num, X), to_univariate(term.rational.den, X)) for term in totals]
    integrals = RationalIntegrals(path.low, path.high, (below for _, below in fractions))
    return (integrals.split(*fraction) for fraction in fractions)


def _by_known_integrals(totals: Sequence[Integrand], path: Path) -> Iterator[_Split]:
    """Modulo derivatives, each integrand is a combination of known ones and a rest."""
    family, scale, rationals = _family(totals, path)
    shares = _shares(family)
    forms = [{logs: f * weight for logs, weight in share.items()} for f in rationals for share in shares.values()]
    known = list(_known_integrals(family))
    reductions = reduce_forms([*(each.form for each in known), *forms], family.slope)
    rows = [{label: constant_of(c.num) for label, c in each.coordinates.items()} for each in reductions]
    basis, solved = _on_basis(rows, len(known))

    def part(i: int) -> tuple[Period, dict[Hashable, fmpq]]:
        weights, rest = solved[i - len(known)]
        used = [(j, weight) for j, weight in zip(basis, weights, strict=True) if weight]
        terms = [(logs, g * -weight) for j, weight in used for logs, g in reductions[j].certificate.items()]
        exact = family.difference(added_up([*reductions[i].certificate.items(), *terms]))
        return exact + Period.total(known[j].value * weight for j, weight in used), rest

    for first in range(len(known), len(reductions), len(shares)):
        parts = {key: part(i) for i, key in enumerate(shares, first)}
        named = Period.total(value * Period.of(1, *key) for key, (value, _) in parts.items())
        yield (
            with_plain_units(named * scale),
            {(key, label): c for key, (_, rest) in parts.items() for label, c in rest.items()},
        )


def _family(totals: Sequence[Integrand], path: Path) -> tuple[IntegralFamily, Period, list[Ratio]]:
    """With a constant and the rational factors. Fractional powers whose product is rational are taken out of H."""
    if path.square is not None:
        ring = with_root(totals[0].ring, path.square)
        totals = [term.mapped(lambda value: value.in_ring(ring)) for term in totals]
    term, rationals = totals[0], [reduced(each.rational) for each in totals]
    scale, family = Period.of(1), IntegralFamily(term, path, ())
    if term.radicals and (whole := whole_product(family.branches, term.base)) is not None:
        end = family.ends[0]
        scale = family.names.of(end.leading(whole).coefficient ** -1, *end.radical_key(term))
        term, rationals = replace(term, radicals=()), [reduced(each * whole) for each in rationals]
    below = lcm(each.den for each in (*rationals, *(each.derivative for each in term.logarithms)))
    return IntegralFamily(term, path, monic_factors_over_root(below, X)), scale, rationals


def _shares(family: IntegralFamily) -> dict[Key, dict[Logarithms, fmpq]]:
    """The product of the logarithms, as a sum of constants times polynomials in the logarithms of factors."""
    functions, one = family.term.logarithms, family.x**0
    shares: dict[Key, dict[Logarithms, fmpq]] = {}
    for choice in product(*([False, True][: 1 + bool(family.offset(each).terms)] for each in functions)):
        constant, sums = Period.of(1), []
        for each, is_constant in zip(functions, choice, strict=True):
            constant *= family.offset(each) if is_constant else 1
            sums += [] if is_constant else [family.multiples(each)]
        for (key, weight), (logs, times) in product(constant.real_parts().items(), multiplied_out(one, sums).items()):
            share = shares.setdefault(key, {})
            share[logs] = share.get(logs, fmpq(0)) + weight * constant_of(times.num)
    return shares


def _known_integrals(family: IntegralFamily) -> Iterator[Known]:
    """They span a space over the field of the coefficients."""
    term = family.term
    tables = [logarithmic_integrals] if not term.radicals and not term.exponent else []
    tables += [euler_integrals, conic_integrals] if not term.is_rational else []
    for known in (each for table in tables for each in table(family)):
        yield known
        if (square := square_of(term.ring)) is not None:
            root = Quadratic(fmpq(0), fmpq(1), square)
            yield Known({logs: g * family.constant(root) for logs, g in known.form.items()}, known.value * number(root))


def _on_basis(
    rows: Sequence[dict[Hashable, fmpq]], known: int
) -> tuple[list[int], list[tuple[list[fmpq], dict[Hashable, fmpq]]]]:
    """A basis among the first rows. For each later row, its weights on that, and its other coordinates."""
    labels = list(dict.fromkeys(label for row in rows for label in row))
    echelon, rank = fmpq_mat(len(labels), len(rows), [row.get(x, 0) for x in labels for row in rows]).rref()
    pivots = [next(j for j in range(len(rows)) if echelon[i, j]) for i in range(rank)]
    size = sum(pivot < known for pivot in pivots)
    columns = ([echelon[i, j] for i in range(rank)] for j in range(known, len(rows)))
    return pivots[:size], [(each[:size], {i: c for i, c in enumerate(each[size:]) if c}) for each in columns]
