"""The closed forms that `sum` gives, where they are cheap and lose no special case."""

from __future__ import annotations

import math
from functools import lru_cache

import sympy as sp
from flint import fmpq

from ...engine.evidence import Evidence
from ...errors import ZudilinError
from ...notes import note, notes_to
from ...symbolic.calculus.substitution import substitute
from ...symbolic.checks.typed_terms import MisreadError, TypedFormula
from ...symbolic.expressions.atoms import Binomial, Cases, Rising
from ...symbolic.expressions.conversion import from_sympy, has_decimals, to_sympy
from ...symbolic.expressions.inert import BoundForm, as_inert, has_forms
from ...symbolic.expressions.printing import describe
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity
from ...symbolic.reading.domains import IndexDomain
from ...symbolic.reading.factors import FACTORIAL_CALLS
from ..recurrences.parts.first_terms import rewritten_sequence
from ..recurrences.parts.settings import Setting
from ..recurrences.records import Recurrence
from .closed_forms import closed_form

_MOST_WORK = 12
_LARGEST_CONSTANT = 20
_LARGEST_OPERATOR = 36
"""Its order times its degree."""
_COMPARED_TERMS = 6
_SHIFT = sp.Symbol("the shift")


def with_closed_sums(value: Quantity) -> Quantity:
    """With a closed form for each waiting sum that has a cheap one, and stands in no function or other form."""
    expression = to_sympy(value)
    if type(expression) is sp.Sum and (found := _closed(expression)) is not None:
        formula, n = found
        note(
            f"the closed form of {describe(expression)} is proved for the integers {describe(n)} >= 0 only; "
            "Sum keeps a sum as it is",
            once=True,
        )
        return from_sympy(formula)
    if (expression.is_Add or expression.is_Mul or expression.is_Pow) and has_forms(expression):
        closed = {part: with_closed_sums(part) for part in expression.args if has_forms(part)}
        if changed := {part: new for part, new in closed.items() if new is not part}:
            return substitute(expression, changed, DEFAULT_DIGITS)
    return value


def _work(part: sp.Expr, indices: set[sp.Symbol]) -> int | None:
    """About the degree of the part's term ratio. None if it is of a kind that is not tried."""
    if part.free_symbols.isdisjoint(indices):
        return 0
    if part.is_Symbol:
        return 1
    if part.is_Pow and part.base.free_symbols.isdisjoint(indices):
        return 0 if _slope(part.exp, indices) is not None else None
    if isinstance(part, (*FACTORIAL_CALLS, sp.harmonic)):
        slopes = [_slope(argument, indices) for argument in part.args]
        if None in slopes:
            return None
        size = max(filter(None, slopes), default=1)
        return size + 1 if isinstance(part, Binomial) else size + 3 if isinstance(part, sp.harmonic) else size
    if part.is_Pow and part.exp.is_Integer:
        if (work := _work(part.base, indices)) is None:
            return None
        return work * abs(int(part.exp)) * (_pole_work(part.base, work, indices) if part.exp < 0 else 1)
    if not (part.is_Add or part.is_Mul) or None in (works := [_work(each, indices) for each in part.args]):
        return None
    return (max if part.is_Add and part.is_polynomial(*indices) else sum)([0, *filter(None, works)])


def _pole_work(divisor: sp.Expr, degree: int, indices: set[sp.Symbol]) -> int:
    """A polynomial costs more in a denominator, and more still if it is steep or holds both indices."""
    if not divisor.is_polynomial(*indices):
        return 1
    weights = (term.as_coeff_Mul()[0] for term in sp.Add.make_args(divisor) if term.free_symbols & indices)
    return 1 + math.ceil(math.pow(sum(abs(float(x)) for x in weights), 1 / degree))


def _slope(line: sp.Expr, indices: set[sp.Symbol]) -> int | None:
    """The largest multiple of an index, if the numbers in the line are small and those multiples are whole."""
    weights = line.as_coefficients_dict()
    if any(x not in indices and not x.free_symbols.isdisjoint(indices) for x in map(sp.S, weights)):
        return None
    slopes = [sp.S(weights.get(index, 0)) for index in indices]
    is_small = all(max(abs(x.p), x.q) <= _LARGEST_CONSTANT for x in line.atoms(sp.Rational))
    return max(abs(int(x)) for x in slopes) if is_small and all(x.is_Integer for x in slopes) else None


def _is_cheap(form: BoundForm, n: sp.Symbol) -> bool:
    indices = {form.variable, n}
    ends = [end.args[0] * end.args[0].as_numer_denom()[1] if isinstance(end, sp.floor) else end for end in form.ends]
    slopes = [_slope(sp.expand(end), {n}) for end in ends]
    periods = [x.q for end in form.ends for x in end.atoms(sp.Rational)]
    far = (x for add in form.body.atoms(sp.Add) if add.free_symbols & indices for x in add.atoms(sp.Rational))
    if None in slopes or any(abs(x) > _LARGEST_CONSTANT for x in far) or (work := _work(form.body, indices)) is None:
        return False
    work += 2 * max([1, *filter(None, slopes), *periods]) - 2
    names = len(form.body.free_symbols - indices)
    return (2 * (work + names) if names else work) <= _MOST_WORK


def _is_polynomial(part: sp.Expr, names: set[sp.Symbol], domain: IndexDomain) -> bool:
    """Whether it is one in those names at each point of the domain."""
    if part.is_Symbol or part.free_symbols.isdisjoint(names):
        return True
    if part.is_Add or part.is_Mul:
        return all(_is_polynomial(each, names, domain) for each in part.args)
    if not (part.is_Pow or isinstance(part, (Binomial, Rising))):
        return False
    base, count = part.args
    is_count = domain.is_whole(count) and (isinstance(part, Binomial) or domain.is_nonnegative(count))
    return is_count and _is_polynomial(base, names, domain)


def _is_empty_where_backwards(form: BoundForm, n: sp.Symbol, domain: IndexDomain) -> bool:
    """Whether Maple's rule for a range that runs backwards gives 0, as Rec's does, for every n >= 0."""
    low, high = form.ends
    if (first := domain.nonnegative_from(high - low + 1)) is None or first > _LARGEST_CONSTANT:
        return False
    return all(substitute(form.written(), {n: fmpq(i)}, DEFAULT_DIGITS) == 0 for i in range(int(first)))


@lru_cache(maxsize=64)
def _closed(waiting: sp.Expr) -> tuple[sp.Expr, sp.Symbol] | None:
    """The formula, and the name in the limits. Two polynomials in the other names that agree generically are equal."""
    form = BoundForm.of(waiting)
    if len(free := sp.Tuple(*form.ends).free_symbols) != 1 or has_forms(form.body) or has_decimals([waiting]):
        return None
    (n,) = free
    form, domain, names = form.apart_from([n]), IndexDomain.starting(n, 0), waiting.free_symbols - free
    if not (all(map(domain.is_whole, form.ends)) and _is_cheap(form, n)):
        return None
    if not _is_polynomial(form.body, names, domain.within(form.variable, *form.ends)):
        return None
    try:
        with notes_to(lambda _: None):
            formula = _proved(as_inert(waiting), n, names) if _is_empty_where_backwards(form, n, domain) else None
    except MisreadError:
        raise
    except (ZudilinError, ZeroDivisionError):
        return None
    return (formula, n) if formula is not None and _is_polynomial(formula, names, domain) else None


def _proved(inert: sp.Expr, n: sp.Symbol, names: set[sp.Symbol]) -> sp.Expr | None:
    """Nothing is guessed. A form in cases, products or radicals is no simpler than the sum."""
    setting, total = Setting(n, 0, tuple(sorted(names, key=sp.default_sort_key))), sp.S.Zero
    found = rewritten_sequence(setting, inert)
    most = _LARGEST_OPERATOR // (4 if names else 1)
    if found.doubts or any(u.operator.order * u.operator.degree > most for _, u in found.parts):
        return None
    for constant, sequence in found.parts:
        closed = closed_form(Recurrence(sequence, setting.variables, _SHIFT, Evidence.PROVED))
        if closed is None or (part := to_sympy(closed)).has(Cases, sp.Product, sp.I, sp.cos, sp.sin):
            return None
        if any(power.exp.is_Rational and not power.exp.is_Integer for power in part.atoms(sp.Pow)):
            return None
        total += constant * part
    TypedFormula(inert).require(({n: fmpq(i)}, total) for i in range(_COMPARED_TERMS))
    return total
