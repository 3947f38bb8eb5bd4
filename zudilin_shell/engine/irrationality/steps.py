"""The exponent of a large prime p in D(n), as a step function of n/p. The samples vote on each step."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import groupby, product
from typing import NamedTuple, TypeVar

from flint import fmpq

from ..algebra.valuations import primes_to, valuations
from .landmarks import Landmarks
from .laws import Law, Lcm, NoLawError, Residue, Window, in_order, units

_CLEAR_VOTE = 20
_QUORUM = 3
_MAJORITY = 0.75
_LARGEST_MODULUS = 40
_PRIMES_PAST_N = 200
_PRIMES_IN_A_STEP = 4
_SHAPES = sorted(product((1, 2, 3, 4, 6), (1, 2, 3, 4, 6)), key=sum)

Model = TypeVar("Model")
Cell = tuple[int, int, int]
"""p's residue, the whole part of n/p, and the number of the cut that its fractional part follows."""
Tally = dict[int, int]
"""The votes for each exponent. A Counter is far slower to make."""
Votes = Mapping[Cell, Tally]


class _Fit(NamedTuple):
    """From n/p = start on, the exponent is factorial * floor(n/(period p)) plus a function with that period."""

    period: int
    start: int
    factorial: int
    votes: Votes


def step_law(denominators: Mapping[int, fmpq], marks: Landmarks) -> Law:
    """The law without its powers of small primes."""
    by_prime = _votes(denominators, marks)
    modulus = _simplest(_moduli(marks), partial(_dissent_by_class, _contested(by_prime))) or 1
    votes = _by_class(by_prime, modulus)
    fits = (_folded(votes, period, start) for period, start in _SHAPES)
    clear = (fit for fit in fits if _doubtful_step(fit, modulus, marks) is None)
    if (fit := _simplest(clear, lambda fit: _dissent(fit.votes))) is None:
        raise NoLawError(f"up to n = {max(denominators):,}, {_doubt(_folded(votes, *_SHAPES[0]), modulus, marks)}")
    return _as_law(fit, modulus, marks.cuts)


def _votes(denominators: Mapping[int, fmpq], marks: Landmarks) -> Votes:
    """A sample that lies close to a cut may be on its wrong side, and counts for little.

    A narrow step has no others. So they are placed by the offset of n with which they agree best.
    """
    cuts, votes = [float(cut) for cut in marks.cuts], defaultdict[Cell, Tally](dict)
    close: list[tuple[int, int, int]] = []

    def place(n: int, p: int) -> tuple[int, int]:
        return n // p, bisect_right(cuts, n % p / p) - 1

    def add_close(into: defaultdict[Cell, Tally], offset: int, modulus: int | None) -> Votes:
        for n, p, exponent in close:
            tally = into[(p % modulus if modulus else p, *place(n - offset, p))]
            tally[exponent] = tally.get(exponent, 0) + 1
        return into

    for i, (n, denominator) in enumerate(denominators.items()):
        voters = [p for p in _voters(n, i, cuts, marks.reach) if not marks.is_small(p, n)]
        low, high = n - marks.offsets[0], n - marks.offsets[-1]
        for p, exponent in zip(voters, valuations(denominator, voters), strict=True):
            if (cell := place(low, p)) == place(high, p):
                tally = votes[(p, *cell)]
                tally[exponent] = tally.get(exponent, 0) + _CLEAR_VOTE
            else:
                close.append((n, p, exponent))
    pooled = _by_class(votes, 1)
    best = min(sorted(marks.offsets, key=abs), key=lambda offset: _dissent(add_close(_by_class(pooled, 1), offset, 1)))
    return add_close(votes, best, None)


def _voters(n: int, turn: int, cuts: list[float], reach: int) -> Iterator[int]:
    """The many primes past n take turns, but only within a step that has some to spare."""
    primes = primes_to(reach * n)
    below = bisect_right(primes, n)
    yield from primes[:below]
    widest = 1 + (len(primes) - below) // _PRIMES_PAST_N
    for _, run in groupby(primes[below:], lambda p: bisect_right(cuts, n / p)):
        step = list(run)
        stride = min(widest, 1 + len(step) // _PRIMES_IN_A_STEP)
        yield from step[turn % stride :: stride]


def _moduli(marks: Landmarks) -> list[int]:
    common = math.lcm(24, *marks.slopes)
    return [q for q in range(1, _LARGEST_MODULUS + 1) if q % 4 != 2 and (common % q == 0 or q in (5, 7))]


def _contested(by_prime: Votes) -> Votes:
    """Of the steps below n/p = 2, those with a dissent that classes of primes could explain."""
    early = {cell: tally for cell, tally in by_prime.items() if cell[1] < 2}
    pooled = _by_class(early, 1)
    return {cell: tally for cell, tally in early.items() if len(pooled[(0, *cell[1:])]) > 1}


def _dissent_by_class(by_prime: Votes, modulus: int) -> float:
    return _dissent(_by_class(by_prime, modulus))


def _by_class(by_prime: Votes, modulus: int) -> defaultdict[Cell, Tally]:
    votes = defaultdict[Cell, Tally](dict)
    for (p, whole, cut), counts in by_prime.items():
        tally = votes[p % modulus, whole, cut]
        for exponent, count in counts.items():
            tally[exponent] = tally.get(exponent, 0) + count
    return votes


def _winner(counts: Tally) -> int:
    return max(counts, key=counts.__getitem__, default=0)


def _dissent(votes: Votes) -> float:
    return sum(sum(counts.values()) - max(counts.values()) for counts in votes.values()) / _CLEAR_VOTE


def _simplest(models: Iterable[Model], dissent: Callable[[Model], float]) -> Model | None:
    """A later model must explain much more than chance would. Single primes cancel by chance in any of them."""
    best, least = None, math.inf
    for model in models:
        if (count := dissent(model)) < min(least - 8, 0.7 * least):
            best, least = model, count
        if least <= 8:
            break
    return best


def _folded(votes: Votes, period: int, start: int) -> _Fit:
    rises: Counter[int] = Counter()
    for (residue, whole, cut), counts in votes.items():
        if whole >= start and (later := votes.get((residue, whole + period, cut))):
            rises[_winner(later) - _winner(counts)] += sum(later.values())
    factorial, folded = _winner(rises), defaultdict[Cell, Tally](dict)
    for (residue, whole, cut), counts in votes.items() if rises else ():
        tally = folded[residue, whole if whole < start else start + (whole - start) % period, cut]
        for exponent, count in counts.items():
            level = exponent - factorial * (whole // period)
            tally[level] = tally.get(level, 0) + count
    return _Fit(period, start, factorial, dict(folded))


def _doubtful_step(fit: _Fit, modulus: int, marks: Landmarks) -> Cell | None:
    """The first that has no clear winner. Before the first cut, p is too large to occur."""
    for cell in product(units(modulus), range(fit.start + fit.period), range(len(marks.cuts))):
        counts = fit.votes.get(cell, {})
        if cell[1:] != (0, 0) and (
            sum(counts.values()) < _QUORUM or max(counts.values()) < _MAJORITY * sum(counts.values())
        ):
            return cell
    return None


def _doubt(fit: _Fit, modulus: int, marks: Landmarks) -> str:
    """Why the simplest fit failed. Neither cause shows that there is no law."""
    cell = _doubtful_step(fit, modulus, marks)
    if cell is None or sum(fit.votes.get(cell, {}).values()) >= _QUORUM:
        return "none of the step functions of n/p that were tried fits the exponents of the primes p"
    low, high = (cell[1] + end for end in [*marks.cuts, Fraction(1)][cell[2] : cell[2] + 2])
    return f"too few primes p have n/p between {low} and {high} to tell their exponent"


def _as_law(fit: _Fit, modulus: int, cuts: list[Fraction]) -> Law:
    """A factor that all classes of primes share is written once."""
    classes = [set(_factors(fit, residue, cuts)) for residue in units(modulus)]
    shared = set.intersection(*classes)
    factors = [*shared]
    for residue, own in zip(units(modulus), classes, strict=True):
        factors += [factor._replace(primes=Residue(residue, modulus)) for factor in own - shared]
    lcms, windows = in_order(factors)
    return Law(lcms, windows, (), fit.factorial, fit.period if windows or fit.factorial else 1)


def _factors(fit: _Fit, residue: int, cuts: list[Fraction]) -> Iterator[Lcm | Window]:
    """The windows make the periodic part. What is left changes only finitely often, and each change is an lcm."""

    def value(whole: int, cut: int) -> int:
        return _winner(fit.votes[residue, whole, cut]) if whole or cut else 0

    def periodic(whole: int, cut: int) -> int:
        return value(fit.start + (whole - fit.start) % fit.period, cut) - value(fit.start + -fit.start % fit.period, 0)

    ends = [*cuts[1:], Fraction(1)]
    for power, run in groupby(product(range(fit.period), range(len(cuts))), lambda cell: periodic(*cell)):
        cells = list(run)
        if power:
            yield Window(cells[0][0] + cuts[cells[0][1]], cells[-1][0] + ends[cells[-1][1]], power)
    level = 0
    for whole, cut in product(range(fit.start + 1), range(len(cuts))):
        if rise := value(whole, cut) - periodic(whole, cut) - level:
            yield Lcm(1 / (whole + cuts[cut]), rise)
            level += rise
