"""Conjectured closed forms, by integer relations that are confirmed on digits kept from the search."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import combinations

from flint import arb, ctx, fmpq, fmpz, fmpz_mat, fmpz_poly

from ..algebra.algebraic_numbers import Algebraic
from .decimals import bits_for
from .named_constants import ONE, Constant, ConstantSum, Generator, Monomial, logarithm, monomial, monomial_ball, times

ClosedForm = ConstantSum | Algebraic
Basis = tuple[Monomial, ...]
Weighted = tuple[tuple[Monomial, int], ...]

LEAST_DIGITS = 10
MOST_DIGITS = 300
# A relation must be this many digits shorter than the number: some 10^3 bases are tried, and a
# chance hit in any of them should stay rarer than 10^-5.
_MARGIN = 9

_PI, _EULER, _CATALAN, _L3 = (monomial(Constant(name)) for name in ("pi", "euler", "catalan", "l_chi3"))
_LOG = {p: monomial(Constant("log", (p,))) for p in (2, 3, 5, 7)}
_SQRT = {d: monomial(Constant("sqrt", (d,))) for d in (2, 3, 5, 6, 7)}
_ODD_ZETAS: Weighted = tuple((monomial(Constant("zeta", (s,))), s) for s in (3, 5, 7, 9, 11))
_ZETAS: Weighted = ((times(_PI, _PI), 2), *_ODD_ZETAS)
_FAMILIES: tuple[Weighted, ...] = (
    _ZETAS,
    ((_LOG[2], 1), *_ZETAS),
    ((_LOG[3], 1), *_ZETAS),
    ((_EULER, 1), *_ZETAS),
    ((_LOG[2], 1), (_LOG[3], 1), *_ZETAS),
    ((_LOG[2], 1), (_EULER, 1), *_ZETAS),
    ((_PI, 1), (_LOG[2], 1), (_CATALAN, 2), *_ODD_ZETAS),
    ((times(_PI, _SQRT[3]), 1), (_LOG[3], 1), (_L3, 2), *_ODD_ZETAS),
    (*((log, 1) for log in _LOG.values()), (_PI, 1), (_EULER, 1), (_CATALAN, 2), (_L3, 2)),
)


@dataclass(frozen=True)
class Identification:
    form: ClosedForm
    search_digits: int


def _of_weight(generators: Weighted, weight: int) -> list[Monomial]:
    if weight == 0 or not generators:
        return [] if weight else [ONE]
    (first, size), rest = generators[0], generators[1:]
    with_first = [times(first, key) for key in _of_weight(generators, weight - size)] if size <= weight else []
    return with_first + _of_weight(rest, weight)


@cache
def _standard_bases() -> list[Basis]:
    """From the simplest to the largest."""
    common: Weighted = ((_PI, 1), (_LOG[2], 1), (_LOG[3], 1), (_EULER, 1), (_CATALAN, 2), (_L3, 2), *_ODD_ZETAS)
    pi_powers = [frozenset({(Constant("pi"), j)}) for j in (*range(1, 13), -1, -2, -3)]
    fundamental = {2: (fmpq(1), fmpq(1)), 3: (fmpq(2), fmpq(1)), 5: (fmpq(1, 2), fmpq(1, 2))}
    units = [(Constant("log_unit", (a, b, d)), _SQRT[d]) for d, (a, b) in fundamental.items()]
    singles = [
        *pi_powers,
        *(zeta for zeta, _ in _ODD_ZETAS),
        *(key for weight in (1, 2, 3, 4) for key in _of_weight(common, weight)),
        *(times(key, root) for key in (*pi_powers[:6], pi_powers[12], _L3) for root in _SQRT.values()),
        *(
            times(key, frozenset({(Constant("pi"), -j)}))
            for key in (_CATALAN, _LOG[2], _ODD_ZETAS[0][0])
            for j in (1, 2)
        ),
        *(key for unit, root in units for key in (monomial(unit), times(monomial(unit), root))),
        *(frozenset({(Constant("e"), j)}) for j in (1, -1, 2)),
    ]
    bases: list[Basis] = [(key,) for key in singles] + [(ONE, key) for key in singles]
    bases += [pair for weight in (1, 2) for pair in combinations(_of_weight(common, weight), 2)]
    bases += [(ONE, *_LOG.values()), (ONE, *(zeta for zeta, _ in _ZETAS[:3]), pi_powers[3])]
    graded = [basis for family in _FAMILIES for basis in _graded(family, 10 if family is _ZETAS else 6)]
    return list(dict.fromkeys(bases + sorted(graded, key=len)))


def _graded(family: Weighted, top: int) -> Iterator[Basis]:
    mixed: list[Monomial] = [ONE]
    for weight in range(1, top + 1):
        if pure := _of_weight(family, weight):
            mixed += pure
            yield from (tuple(pure), (ONE, *pure), tuple(mixed))


def _user_bases(symbols: Sequence[Generator]) -> list[Basis]:
    if not symbols:
        return []
    own = [monomial(symbol) for symbol in symbols]
    partners = [ONE, *(basis[0] for basis in _standard_bases()[:40])]
    family = tuple((key, 1) for key in own)
    return [
        *((times(key, partner),) for partner in partners for key in own),
        tuple(own),
        *_graded(family, 3),
        *((ONE, partner, *own) for partner in partners[1:]),
    ]


@lru_cache(maxsize=4)
def _standard_values(bits: int) -> dict[Monomial, arb]:
    return _values(_standard_bases(), bits)


def _values(bases: Sequence[Basis], bits: int) -> dict[Monomial, arb]:
    keys = {key for basis in bases for key in basis}
    with ctx.workprec(bits):
        symbols = {symbol: symbol.ball() for symbol in {symbol for key in keys for symbol, _ in key}}
        return {key: monomial_ball(key, symbols) for key in keys}


class _Search:
    def __init__(self, number: arb, digits: int) -> None:
        self.number, self.digits = number, digits
        self.search_digits = digits - max(4, digits // 3)
        self.bits = bits_for(digits) + 64

    def relations(self, target: arb, others: Sequence[arb]) -> Iterator[list[fmpz]]:
        """Short integer vectors, with a first entry that is not 0, that nearly kill [target, *others]."""
        scale = arb(10) ** self.search_digits / abs(target.mid())
        size = len(others) + 1
        column = [(x * scale).mid().floor().unique_fmpz() or fmpz(0) for x in (target, *others)]
        entries = [entry for i, x in enumerate(column) for entry in (*(fmpz(int(i == j)) for j in range(size)), x)]
        # A later row matters only when the basis has relations of its own, which come first.
        row = next((row[:-1] for row in fmpz_mat(size, size + 1, entries).lll().tolist() if row[0]), None)
        if row is not None and sum(math.log10(2 * abs(int(x)) + 1) for x in row) <= self.digits - _MARGIN:
            yield row

    def linear(self, basis: Basis, values: dict[Monomial, arb]) -> Iterator[ClosedForm]:
        for first, *rest in self.relations(self.number, [values[key] for key in basis]):
            if sum((values[key] * x for key, x in zip(basis, rest, strict=True)), self.number * first).contains(0):
                yield ConstantSum.of((key, fmpq(-x, first)) for key, x in zip(basis, rest, strict=True))

    def algebraic(self, degree: int) -> Iterator[ClosedForm]:
        for row in self.relations(self.number**degree, [self.number**j for j in reversed(range(degree))]):
            yield from Algebraic.roots_of(fmpz_poly(row[::-1]))

    def logarithms(self) -> Iterator[ClosedForm]:
        """A small multiple of the logarithm of any fraction."""
        for multiple in (1, 2, 3, 4, fmpq(1, 2)) if abs(self.number) < 30 else ():
            for below, above in self.relations((self.number * multiple).exp(), [arb(1)]):
                if above * below < 0:
                    yield ConstantSum.of((key, weight / multiple) for key, weight in logarithm(fmpq(-above, below)))

    def candidates(self, extra: Sequence[Generator]) -> Iterator[ClosedForm]:
        own = _user_bases(extra)
        values = {**_standard_values(self.bits), **_values(own, self.bits)}
        bases = [basis for basis in (*own, *_standard_bases()) if 2 * len(basis) <= min(60, self.search_digits)]
        yield from self.linear((ONE,), values)
        for basis in bases:
            yield from self.linear(basis, values)
        yield from self.logarithms()
        for degree in range(2, min(8, self.search_digits // 3) + 1):
            yield from self.algebraic(degree)


def identify(number: arb, extra: Sequence[Generator] = ()) -> Identification | None:
    """A closed form inside the ball. The search sees two thirds of its digits; the rest confirm.

    >>> identify(arb("1.64493406684822643647241516665 +/- 1e-29")).form.terms  # pi^2/6
    ((frozenset({(Constant(name='pi', arguments=()), 2)}), 1/6),)
    """
    digits = min(MOST_DIGITS, math.ceil((number.rel_accuracy_bits() + 4) * math.log10(2)))
    if digits < LEAST_DIGITS:
        return None
    search = _Search(number, digits)
    with ctx.workprec(search.bits):
        for form in search.candidates(extra):
            if form.ball(max(search.bits, min(number.rel_accuracy_bits(), number.bits()) + 64)).overlaps(number):
                return Identification(form, search.search_digits)
    return None
