"""Read series in a rational function of the index, their derivatives, and Barnes integrals."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from math import factorial

import sympy as sp
from flint import fmpq, fmpq_poly

from ...engine.algebra.rings import K, N, variable
from ...engine.algebra.series import divide_dense_series
from ...engine.evidence import NoProofError
from ...engine.summation.rational.bands import Mark
from ...engine.summation.rational.tails import RationalTail
from ...engine.summation.summands import Linear, Term, merge_similar
from ..checks.typed_terms import TypedFormula
from ..expressions.atoms import Differentiated
from ..expressions.conversion import rational
from ..expressions.inert import BoundForm, is_form
from ..expressions.printing import describe
from .factors import linear_parts
from .summands import summands_by_constant

_MOST_COMPARED_FACTORS = 5000


@dataclass(frozen=True)
class ReadTail:
    """The sum, over the orders j in `weights`, of the weight times the tail's sum with the j-th derivative.

    That is so from n = `since` on. With `is_barnes`, it is also a constant times a Barnes integral.
    """

    tail: RationalTail
    weights: tuple[tuple[int, sp.Expr], ...]
    since: int
    is_barnes: bool = False


def vertical_line(form: BoundForm) -> tuple[sp.Expr, int] | None:
    """The real part of a path from c - I*infinity to c + I*infinity, and -1 if it runs downwards."""
    if form.name.lower() != "int" or not form.ends:
        return None
    (low, down), (high, up) = (end.as_independent(sp.oo, -sp.oo, as_Add=True) for end in form.ends)
    ways = {(-sp.I * sp.oo, sp.I * sp.oo): 1, (sp.I * sp.oo, -sp.I * sp.oo): -1}
    return (low, ways[down, up]) if low == high and (down, up) in ways else None


def needs_partial_fractions(part: sp.Expr) -> bool:
    """Whether it is a series of derivatives or a Barnes integral, which no other reader takes."""
    if not is_form(part):
        return False
    form = BoundForm.of(part)
    is_series = form.name.lower() == "sum" and form.ends[1] is sp.oo
    return bool(form.body.has(Differentiated) if is_series else vertical_line(form))


def read_tails(form: BoundForm, n: sp.Symbol, factor: sp.Expr) -> list[ReadTail]:
    """Of the form times a factor that is free of its variable."""
    form = form.apart_from({n, *factor.free_symbols})
    body, k = form.body * factor, form.variable
    if stray := sorted(body.free_symbols - {n, k}, key=str):
        raise NoProofError(f"it holds {describe(stray[0])}: give that a value first")
    if (line := vertical_line(form)) is not None:
        return [_barnes(body * line[1], n, k, line[0])]
    if form.name.lower() != "sum" or form.ends[1] is not sp.oo:
        raise NoProofError(f"{describe(form.written())} is no sum up to infinity")
    start = _mark(form.ends[0], n)
    terms = sp.Add.make_args(sp.expand_mul(body, deep=False)) if body.has(Differentiated) else [body]
    return [_series(term, n, k, start) for term in terms]


def _mark(place: sp.Expr, n: sp.Symbol) -> Mark:
    line = linear_parts(place, n, sp.Dummy())
    if line is None or not all(part.is_Integer for part in line):
        raise NoProofError(f"{describe(place)} is not a*{n} + b with integers a and b")
    return Mark(int(line[0]), int(line[2]))


def one_term(body: sp.Expr, n: sp.Symbol, k: sp.Symbol, start: Mark | None) -> tuple[sp.Expr, Term, int]:
    """A constant, factorials, and the n from which they equal the body: for k >= start, or else for generic k."""
    summands, since = summands_by_constant(body, n, k, is_steep=True), 0
    products = [product for summand in summands.values() for product in summand]
    for atom in (atom for product in products for atom in product.atoms):
        is_polynomial = atom.kind != "factorial" and not atom.second.b and atom.first.b
        tops = [atom.first] * (atom.power > 0) if atom.kind == "factorial" else [atom.switch]
        tops += [atom.first + atom.second - 1] * (atom.kind == "rising" and atom.first.is_integral)
        for top in () if is_polynomial else filter(None, tops):
            if top.is_integral and (start is not None or not top.b):
                since = max(since, _nonnegative_from(top, start or Mark(0, 0), atom.text))
    terms = merge_similar(product.with_forms(atom.direct() for atom in product.atoms) for product in products)
    if len(terms) != 1 or len(summands) != 1:
        raise NoProofError(f"{describe(body)} is not one product of factorials and a rational function")
    return next(iter(summands)), terms[0], since


def _nonnegative_from(top: Linear, start: Mark, text: str) -> int:
    slope, offset = top.a + top.b * start.slope, top.count(0, start.offset)
    if top.b < 0 or (slope, offset) < (0, 0):
        raise NoProofError(f"{text} has a negative argument in the range")
    return -(offset // slope) if slope else 0


def _rising(term: Term) -> tuple[Term, int]:
    """With (m - k)! as (-1)^m Pi/sin(Pi k) over (k - m - 1)!, and the power of Pi/sin(Pi k) that is left out."""
    powers, sign, sines = Counter[Linear](), Linear(), 0
    for line, power in term.factorials:
        if line.b == -1 and line.is_integral:
            sign, sines = sign + (line if power % 2 else Linear()), sines + power
            line, power = -line - 1, -power
        powers[line] += power
    factorials = tuple(item for item in powers.items() if item[1])
    return Term(
        term.rational * (-1) ** (sign.count(0, 0) % 2), term.x, term.y * (-1) ** (sign.a % 2), factorials
    ), sines


def _series(body: sp.Expr, n: sp.Symbol, k: sp.Symbol, start: Mark) -> ReadTail:
    calls = [part for part in sp.Mul.make_args(body) if isinstance(part, Differentiated) and part.variables == {k}]
    order, inside, inner_base = 0, sp.S.One, sp.S.One
    if calls:
        order, inside = len(calls[0].args) - 1, calls[0].args[0]
        body, inner = body / calls[0], one_term(inside, n, k, start)[1]
        outside = one_term(body, n, k, start)[1]
        if outside.quotient(K) != outside.x or outside.rational.derivative(K):
            raise NoProofError(f"only a power such as z^{k} may stand beside the derivative")
        if not (inner_base := rational(inner.x.as_number() or fmpq(0))) > 0:
            raise NoProofError(f"a power with a negative base has no real derivative in {k}")
    constant, term, since = one_term(body * inside, n, k, start)
    term, sines = _rising(term)
    if sines:
        raise NoProofError(f"the term is not a rational function of {k}")
    tail = RationalTail(term, start)
    first = max(since, tail.function.settled_from(start), 1)
    points = [fmpq(start.at(first) + i) for i in range(3)] + [fmpq(max(x.at(first) for x in _marks(tail)))]
    _require_as_typed(body * inside / constant, n, k, first, [(x, tail.z ** int(x)) for x in points], tail)
    shares = (factorial(order) * sp.log(inner_base) ** (order - j) / factorial(order - j) for j in range(order + 1))
    weights = tuple((j, constant * share) for j, share in enumerate(shares) if share != 0)
    return ReadTail(tail, weights, since, order == 1 and inner_base == rational(tail.z))


def _marks(tail: RationalTail) -> list[Mark]:
    return [tail.start, *(mark for mark, _ in tail.function.jumps)]


def _barnes(body: sp.Expr, n: sp.Symbol, t: sp.Symbol, line: sp.Expr) -> ReadTail:
    """Closing the contour to the right leaves minus the residues at the integers there."""
    sine, typed = sp.sin(sp.pi * t), body
    body = body.xreplace({sp.csc(sp.pi * t): 1 / sine})
    if not (power := body.as_powers_dict().get(sine, sp.S.Zero)).is_Integer:
        raise NoProofError(f"the power of {describe(sine)} must be an integer")
    constant, term, since = one_term(body / sine**power, n, t, None)
    constant *= sp.pi**power
    offset, slope = line.as_coeff_Add(rational=True)
    if offset.is_Integer:
        raise NoProofError("the contour must pass between two integers")
    start, side = _mark(slope + sp.ceiling(offset), n), 1
    term, sines = _rising(term)
    sines -= int(power)
    poles = RationalTail(term, start).function.poles
    if poles and poles[0].low >= start:
        factorials = tuple((replace(x, b=-x.b), e) for x, e in term.factorials)
        mirrored = term.rational.substituted({K: -variable(term.ring, K), N: variable(term.ring, N)})
        term, start, side = (
            _rising(Term(mirrored * (-1) ** sines, term.x**-1, term.y, factorials))[0],
            start.mirrored,
            -1,
        )
    base = term.x.as_number() or fmpq(0)
    if sines < 1 or not base > 0:
        raise NoProofError(
            f"a Barnes integral needs a power of Pi/sin(Pi*{t}), and a positive base under the power {t}"
        )
    tail = RationalTail(replace(term, x=term.x * (-1) ** sines), start, is_continued=True)
    first = max(since, tail.function.settled_from(start), 1)
    point = fmpq(2 * start.at(first) - 1, 2)
    kernel = (sp.pi / sp.sin(sp.pi * rational(point))) ** sines * rational(base) ** rational(point)
    _require_as_typed(typed.xreplace({t: side * t}) / constant, n, t, first, [(point, kernel)], tail)
    weights = ((j, -2 * sp.pi * sp.I * constant * _kernel_term(sines, base, sines - 1 - j)) for j in range(sines))
    return ReadTail(tail, tuple(item for item in weights if item[1] != 0), since, is_barnes=True)


def _kernel_term(sines: int, base: fmpq, power: int) -> sp.Expr:
    """The coefficient of u^power in (Pi u/sin(Pi u))^sines base^u."""
    sinc = fmpq_poly([fmpq((-1) ** (i // 2) * (1 - i % 2), factorial(i + 1)) for i in range(power + 1)])
    series = divide_dense_series(fmpq_poly([1]), sinc**sines, power + 1)
    terms = (sp.pi**i * sp.log(rational(base)) ** (power - i) / factorial(power - i) for i in range(power + 1))
    return sp.Add(*(rational(series[i]) * term for i, term in enumerate(terms)))


def _require_as_typed(
    typed: sp.Expr, n: sp.Symbol, k: sp.Symbol, at: int, points: list[tuple[fmpq, sp.Expr | fmpq]], tail: RationalTail
) -> None:
    """At each point, the typed term is the kernel's value there times the engine's term."""
    if tail.function.factor_count * at > _MOST_COMPARED_FACTORS or (scale := tail.scale(at)) is None:
        return
    fraction = tail.fraction(at)
    claims = (
        ({n: fmpq(at), k: x}, rational(scale * value) * (rational(kernel) if isinstance(kernel, fmpq) else kernel))
        for x, kernel in points
        if (value := fraction.at(x)) is not None
    )
    TypedFormula(typed).require(claims)
