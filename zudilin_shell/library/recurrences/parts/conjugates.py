"""Finite sums that hold square roots or I, as LegendreP(n, sqrt(2)) does. Each root is a parameter a at first.

With S(a) the sequence, S(a) + S(-a) and (S(a) - S(-a))/a depend only on a^2, and so does their common operator. Each
term and each step of the recurrence is an identity of rational functions, which stays true for a^2 = d.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import sympy as sp
from flint import fmpq

from ....engine.algebra.polynomials import coefficients, in_ring, past_roots, substitute
from ....engine.algebra.rational_functions import Ratio, Scalar, scalar_of
from ....engine.algebra.rings import N, Poly, names_of, variable, without
from ....engine.evidence import NoProofError
from ....engine.sequences.closure import common_operator, unrolled
from ....engine.sequences.operators import Operator
from ....engine.sequences.recurrences import RecurrentSequence, settle
from ....symbolic.expressions.atoms import Hypergeom
from ....symbolic.expressions.conversion import to_fraction
from ....symbolic.expressions.inert import FORM_NAMES, InertSum
from .combinations import Combination
from .settings import Setting

_MOST_ROOTS = 2


def square_roots(formula: sp.Expr, n: sp.Symbol) -> list[sp.Expr]:
    """Those in it, if it is a rational function of them at each n."""
    roots: set[sp.Expr] = {part for part in formula.atoms(sp.Pow) if part.base.is_Integer and part.exp == sp.S.Half}
    roots |= {sp.I} if formula.has(sp.I) else set()
    for part in sp.preorder_traversal(formula):
        if type(part) in FORM_NAMES and (type(part) is not InertSum or part.has(sp.oo, -sp.oo)):
            return []
        if (
            part in roots
            or not part.has(*roots)
            or part.is_Add
            or part.is_Mul
            or isinstance(part, (InertSum, sp.Tuple))
        ):
            continue
        if isinstance(part, Hypergeom) and part.may_end_for_large(n) and not sp.Tuple(*part.args[:-1]).has(*roots):
            continue
        weights = sp.expand(part.exp).as_coefficients_dict().items() if part.is_Pow else None
        if weights is None or not all(c.is_Integer and (x == 1 or x.is_Symbol) for x, c in weights):
            return []
    return sorted(roots, key=sp.default_sort_key) if len(roots) <= _MOST_ROOTS else []


def by_conjugates(
    setting: Setting, formula: sp.Expr, roots: list[sp.Expr], build: Callable[[Setting, sp.Expr], Combination]
) -> Combination:
    if not roots:
        return build(setting, formula)
    (root, *others), a = roots, sp.Dummy("a")
    wider = replace(setting, parameters=(*setting.parameters, a))
    generic = by_conjugates(wider, formula.xreplace({root: a}), others, build)
    return Combination.of(
        (constant.xreplace({a: root}) * weight, part)
        for constant, sequence in generic.parts
        for weight, part in zip((sp.S.One, root), _halves(sequence, to_fraction(root**2)), strict=True)
    )


def _halves(sequence: RecurrentSequence, square: fmpq) -> Iterator[RecurrentSequence]:
    """The u and v of u + a v, where the ring's last variable a has that square."""
    ring = sequence.operator.ring
    name = names_of(ring)[-1]
    a, plain = variable(ring, name), without(ring, name)

    def mirrored(poly: Poly) -> Poly:
        return substitute(poly, {name: -a})

    def parts(poly: Poly) -> list[Poly]:
        return [in_ring(each, plain) for each in [*coefficients(_reduced(poly, name, square), name), a * 0, a * 0][:2]]

    mirror = Operator(tuple(map(mirrored, sequence.operator.coefficients))).primitive()[0]
    even = common_operator([sequence, replace(sequence, operator=mirror)]).coefficients
    special = Operator.one(plain).with_coefficients([parts(poly)[0] for poly in even])
    operator, factor = special.primitive()
    since, term = past_roots(factor.den, N, sequence.regular_from), unrolled(sequence)

    def half(which: int, n: int) -> Scalar:
        value = Ratio.constant(0, ring) + term(n)
        above, below = (parts(poly * mirrored(value.den)) for poly in (value.num, value.den))
        if not below[0]:
            raise NoProofError("a term has a pole at the square root")
        return scalar_of(Ratio.of(above[which], below[0]))

    yield from (settle(operator, since, sequence.start, partial(half, which)) for which in (0, 1))


def _reduced(poly: Poly, name: str, square: fmpq) -> Poly:
    a = variable(poly.context(), name)
    return sum((c * square ** (j // 2) * a ** (j % 2) for j, c in enumerate(coefficients(poly, name))), a * 0)
