"""A basis for the rational span of some numbers, modulo 1, with as many named members as can be found."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import arb, ctx, fmpq, fmpq_mat, fmpz_mat

from .decimals import log2_of
from .forms import ClosedForm
from .identification import identify
from .named_constants import Constant, ConstantSum, Monomial, monomial
from .relations import confirmed_relations
from .shapes import MonomialBalls

_MOST_BITS = 8000
_IDENTIFIED_BITS = 400
_LEAST_BITS = 200


@dataclass(frozen=True)
class Member:
    """weights[0] + weights[1] * the first number + ..., and what it is conjectured to be."""

    weights: tuple[fmpq, ...]
    form: ClosedForm | None


def _families() -> Iterator[list[Monomial]]:
    """Single constants, and then sets of them, whose combinations may occur where no single one does."""
    pi, zeta3, zeta5 = Constant("pi"), Constant("zeta", (3,)), Constant("zeta", (5,))
    logs, roots = ([Constant(name, (p,)) for p in (2, 3, 5, 7)] for name in ("log", "sqrt"))
    zetas = [[pi] * 2, [zeta3], [pi] * 4, [zeta5], [pi] * 6, [Constant("zeta", (7,))], [pi] * 8]
    characters = [[Constant("catalan")], [Constant("l_chi3")], [pi], [pi] * 3]
    twisted = [[root, *[pi] * power] for power in range(5) for root in roots]
    products = [[logs[0]] * 2, [logs[1]] * 2, [pi, pi, logs[0]], [pi, pi, zeta3], [zeta3] * 2]
    groups = [zetas, characters, [[log] for log in logs], twisted, products]
    yield from ([monomial(*factors)] for group in groups for factors in group)
    for count in range(1, len(groups) + 1):
        yield [monomial(*factors) for group in groups[:count] for factors in group]


def spanning_members(numbers: Sequence[arb]) -> list[Member]:
    """Independence and names are conjectured. The named members come first.

    >>> with ctx.workprec(600):
    ...     x, y = arb.pi() ** 2, arb(1).sin().sin()
    ...     [member.weights for member in spanning_members([x / 6 + y + 1, 2 * y, y - 1])]
    [(-1, 1, -1/2, 0), (0, 1, 0, 0)]
    """
    bits = int(min([_MOST_BITS, *(-log2_of(x.rad()) if x.is_finite() else 0 for x in numbers)]))
    with ctx.workprec(bits + 64 + max((math.ceil(max(0.0, log2_of(x))) for x in numbers), default=0)):
        values = [arb(1), *numbers]
        free = independent(values, bits)
        members: list[Member] = []
        for member in (*_named(values, free, bits), *(_plain(values, i) for i in free[1:])):
            if fmpq_mat([list(each.weights[1:]) for each in (*members, member)]).rank() > len(members):
                members.append(_reduced(member, members) if member.form else _identified(member, values))
    return sorted(members, key=lambda member: member.form is None)


def independent(values: Sequence[arb], bits: int) -> list[int]:
    """The first of them that span all the others."""
    found = confirmed_relations(values, bits) if bits >= _LEAST_BITS else []
    if not found:
        return list(range(len(values)))
    echelon, _, rank = fmpz_mat([row[::-1] for row in found]).rref()
    bound = {len(values) - 1 - next(j for j, x in enumerate(row) if x) for row in echelon.tolist()[:rank]}
    return [i for i in range(len(values)) if i not in bound]


def _named(values: Sequence[arb], free: Sequence[int], bits: int) -> Iterator[Member]:
    """Each is scaled so that the first number in it has weight 1."""
    known = MonomialBalls()
    for family in _families() if bits >= _LEAST_BITS and len(free) > 1 else ():
        for row in confirmed_relations([*(values[i] for i in free), *(known[key] for key in family)], bits):
            own, others = dict(zip(free, row, strict=False)), row[len(free) :]
            if lead := next((own[i] for i in free[1:] if own[i]), None):
                weights = tuple(fmpq(own.get(i, 0), lead) for i in range(len(values)))
                yield Member(weights, ConstantSum.of((k, fmpq(-x, lead)) for k, x in zip(family, others, strict=True)))


def _reduced(member: Member, earlier: Sequence[Member]) -> Member:
    """Without the constants that earlier members are multiples of."""
    for other in earlier:
        if isinstance(member.form, ConstantSum) and isinstance(other.form, ConstantSum) and len(other.form.terms) == 1:
            ((key, coefficient),) = other.form.terms
            times = dict(member.form.terms).get(key, fmpq(0)) / coefficient
            weights = tuple(x - times * y for x, y in zip(member.weights, other.weights, strict=True))
            member = Member(weights, ConstantSum.of([*member.form.terms, (key, -times * coefficient)]))
    return member


def _plain(values: Sequence[arb], index: int) -> Member:
    return Member(tuple(fmpq(i == index) for i in range(len(values))), None)


def _identified(member: Member, values: Sequence[arb]) -> Member:
    value = sum((x * weight for x, weight in zip(values, member.weights, strict=True)), arb(0))
    found = identify(value * arb(1, arb(2) ** -_IDENTIFIED_BITS))
    return Member(member.weights, found.form if found else None)
