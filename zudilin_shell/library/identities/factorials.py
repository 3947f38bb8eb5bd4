"""The factorials and binomials in which a hypergeometric term is best written."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from math import gcd, prod

import sympy as sp
from flint import fmpq

from ...engine.algebra.polynomials import degree
from ...engine.algebra.rational_functions import Ratio
from ...engine.algebra.rings import N, variable
from ...engine.sequences.hypergeometric.shift_classes import Powers, constant_part, drift, normal_form
from ...symbolic.expressions.atoms import Binomial, Rising
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.variables import Variables

_LARGEST_SLOPE = 60
_LARGEST_SLOPE_WITH_PARAMETERS = 6
_COST_OF_A_FACTOR, _COST_OF_A_POLE, _COST_OF_AN_OFFSET = 5, 5, 2


@dataclass(frozen=True)
class Argument:
    """slope * n + offset, under a factorial sign."""

    slope: int
    offset: Ratio

    def __add__(self, other: Argument) -> Argument:
        return Argument(self.slope + other.slope, self.offset + other.offset)

    def moved(self, step: int) -> Argument:
        return Argument(self.slope, self.offset + step)

    @property
    def reduced(self) -> Argument:
        return self.moved(-int(constant_part(self.offset).floor()))

    @property
    def is_whole(self) -> bool:
        return (number := self.offset.as_number()) is not None and number.q == 1

    def is_pole_at(self, n: int) -> bool:
        return self.is_whole and self.slope * n + constant_part(self.offset) < 0

    def rise(self, step: int, power: int) -> Powers:
        """((x + step)!/x!)^power, up to a constant."""
        n, places = variable(self.offset.ring, N), range(min(0, step) + 1, max(0, step) + 1) if self.slope else ()
        return Counter({(self.offset + i) / self.slope + n: power if step > 0 else -power for i in places})

    def written(self, variables: Variables) -> sp.Expr:
        offset = variables.value(self.offset)
        return self.slope * variables.n + to_sympy(offset)


@dataclass(frozen=True)
class Block:
    """The factorial of one argument, or binomial(x + y, x) of two, to the power 1 or -1."""

    parts: tuple[Argument, ...]
    power: int

    @property
    def factorials(self) -> list[tuple[Argument, int]]:
        if len(self.parts) == 1:
            return [(self.parts[0], self.power)]
        return [(self.parts[0] + self.parts[1], self.power), *((part, -self.power) for part in self.parts)]

    @property
    def scale(self) -> fmpq:
        """The constant in the quotient of neighbouring terms."""
        return prod((fmpq(x.slope) ** (x.slope * e) for x, e in self.factorials if x.slope), start=fmpq(1))

    def is_finite_from(self, start: int) -> bool:
        may_vanish = len(self.parts) == 2 and self.power > 0
        return not any(x.is_pole_at(start) for x, _ in self.factorials[: 1 if may_vanish else 3])

    def neighbours(self) -> Iterator[tuple[Block, Powers]]:
        """With offsets one step away, and what the rational factor must then be multiplied by."""
        for steps in filter(any, product((0, -1, 1), repeat=len(self.parts))):
            moved, change = replace(self, parts=tuple(map(Argument.moved, self.parts, steps))), Powers()
            for (argument, power), step in zip(self.factorials, (sum(steps), *steps), strict=False):
                change.update(argument.rise(step, -power))
            yield moved, change

    def written(self, variables: Variables) -> sp.Expr:
        top, first = self.factorials[0][0], self.parts[0]
        if len(self.parts) == 2:
            return Binomial(top.written(variables), first.written(variables)) ** self.power
        if top.is_whole:
            return sp.factorial(top.written(variables)) ** self.power
        return Rising(Argument(0, top.offset + 1).written(variables), top.slope * variables.n) ** self.power


def in_blocks(growths: Powers, rational: Powers, start: int) -> tuple[list[Block], Powers]:
    """Blocks with those growths, which are linear, and the rational factor that goes with them."""
    blocks = _with_binomials(_with_multiples(growths))
    lift = max(0, -start)
    blocks = [replace(b, parts=tuple(x.moved(x.slope * lift * x.is_whole) for x in b.parts)) for b in blocks]
    excess, rational = Counter(growths), Counter(rational)
    for argument, power in (each for block in blocks for each in block.factorials):
        excess.update(argument.rise(argument.slope, -power))
    rational.update(normal_form(excess)[1])
    _absorb(blocks, rational, start)
    if poles := [root for x, e in rational.items() if e < 0 and (root := whole_root(x)) is not None and root >= start]:
        _absorb(blocks, rational, max(poles) + 1)  # Those n need cases of their own anyway.
    return blocks, Counter({factor: power for factor, power in rational.items() if power})


def whole_root(factor: Ratio) -> int | None:
    number = drift(factor).as_number() if degree(factor.num, N) == 1 else None
    return -int(number) if number is not None and number.q == 1 else None


def _with_multiples(growths: Powers) -> Counter[Argument]:
    """By Gauss's formula, which makes (q*n + c)! of q factorials of slope 1."""
    found = Counter({Argument(1, drift(factor)).reduced: power for factor, power in growths.items()})
    for q in range(_LARGEST_SLOPE, 1, -1):
        for seed in [x for x in found if x.slope == 1]:
            number = seed.offset.as_number()
            if (number.q != q) if number is not None else q > _LARGEST_SLOPE_WITH_PARAMETERS:
                continue
            offset = seed.offset * int(number is None)
            members = [Argument(1, offset + fmpq(j, q)).reduced for j in range(q)]
            needed = [found[x] for j, x in enumerate(members) if number is None or gcd(j, q) == 1]
            if power := max(0, min(needed)) + min(0, max(needed)):
                found[Argument(q, offset * q).reduced] += power
                found.subtract(dict.fromkeys(members, power))
    return found


def _with_binomials(factorials: Counter[Argument]) -> list[Block]:
    blocks, falling = [], sorted(factorials, key=lambda x: -x.slope)
    for top, bottom in product(falling, [x for x in reversed(falling) if x.is_whole]):
        sign, rest = 1 if factorials[top] > 0 else -1, Argument(top.slope - bottom.slope, top.offset)
        if rest.slope < 0 or not (rest.slope or top.offset.as_number() is None):
            continue
        needed = Counter([bottom, rest] if rest.slope else [bottom])
        if not rest.slope and top.offset.num.leading_coefficient() < 0:  # RF(-a, n)/n! is (-1)^n binomial(a, n).
            rest = Argument(-bottom.slope, -top.offset - 1)
        while factorials[top] and all(-sign * factorials[x] >= count for x, count in needed.items()):
            blocks.append(Block((bottom, rest), sign))
            factorials.update({top: -sign, **{x: sign * count for x, count in needed.items()}})
    return blocks + [Block((x,), 1 if e > 0 else -1) for x, e in factorials.items() for _ in range(abs(e))]


def _absorb(blocks: list[Block], rational: Powers, start: int) -> None:
    """Move the blocks' offsets for as long as that shortens the term."""

    def cost(factor: Ratio, power: int) -> int:
        is_pole = power < 0 and (root := whole_root(factor)) is not None and root >= start
        return _COST_OF_A_FACTOR * abs(power) + _COST_OF_A_POLE * is_pole

    def offsets(block: Block) -> int:
        shown = [x.offset + int(len(block.parts) == 1 and not x.is_whole) for x, _ in block.factorials[:2]]
        return _COST_OF_AN_OFFSET * sum(constant_part(offset) != 0 for offset in shown)

    def gains() -> Iterator[tuple[int, int, Block, Powers]]:
        for i, block in enumerate(blocks):
            for moved, change in block.neighbours() if block not in blocks[:i] else ():
                if moved.is_finite_from(start):
                    saved = sum(cost(x, rational[x]) - cost(x, rational[x] + e) for x, e in change.items())
                    yield saved + offsets(block) - offsets(moved), i, moved, change

    while (best := max(gains(), key=lambda each: each[0], default=None)) and best[0] > 0:
        blocks[best[1]] = best[2]
        rational.update(best[3])
