"""Ways of writing a term that are usual in the OEIS, put in the equal forms that Rec can work on."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from ...symbolic.calculus.substitution import substitute
from ...symbolic.expressions.atoms import Binomial, Cases
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.inert import BoundForm, with_forms
from ...symbolic.functions import building
from ...symbolic.numbers import DEFAULT_DIGITS

_MOST_FACTORS = 6


def in_plain_forms(term: sp.Expr) -> sp.Expr:
    """Its ranges must not run backwards."""
    return with_forms(term.replace(_is_short_binomial, _multiplied_out).replace(Cases, _spike), _plain)


def runs_forward(term: sp.Expr, n: sp.Symbol, first: int) -> bool:
    """Whether each range is sure not to run backwards from n = `first` on."""
    for form in term.atoms(sp.Sum, sp.Product):
        for _, low, high in form.limits:
            count = high - low + 1
            slope, at_first = count.diff(n), count.xreplace({n: sp.Integer(first)})
            if not (slope.is_Integer and at_first.is_Integer and slope >= 0 and at_first >= 0):
                return False
    return True


def _spike(*parts: sp.Expr) -> sp.Expr:
    """[n = 3] is binomial(0, n - 3)."""
    test, *values = parts
    if values == [1, 0] and isinstance(test, sp.Eq) and test.lhs.is_Symbol and test.rhs.is_Integer:
        return Binomial(sp.S.Zero, test.lhs - test.rhs)
    return Cases(*parts)


def _multiplied_out(binomial: sp.Expr) -> sp.Expr:
    top, bottom = binomial.args
    return building.rising_product(top - bottom + 1, int(bottom)) / sp.factorial(bottom)


def _is_short_binomial(part: sp.Expr) -> bool:
    """binomial(n^2, 2) is a polynomial."""
    if not (isinstance(part, Binomial) and part.args[1].is_Integer and 0 < part.args[1] <= _MOST_FACTORS):
        return False
    top = part.args[0]
    return bool(top.is_polynomial()) and any(top.diff(name).free_symbols for name in top.free_symbols)


def _plain(form: BoundForm) -> sp.Expr:
    found = None
    if form.name in ("Product", "Sum") and not any(end.is_infinite for end in form.ends):
        found = _rising(form) if form.name == "Product" else _every_other_term(form)
    return form.written() if found is None else found


def _rising(product: BoundForm) -> sp.Expr | None:
    """A product that splits into linear factors."""
    k, (low, high) = product.variable, product.ends
    count, total = high - low + 1, sp.S.One
    for factor in (part for each in sp.Mul.make_args(product.body) for part in _factors(each, k)):
        base, exponent = factor.as_base_exp()
        if k not in factor.free_symbols:
            total *= factor**count
        elif exponent.is_Integer and base.is_polynomial(k) and (slope := base.diff(k)).is_Rational:
            first = sp.expand(base.xreplace({k: low}) / slope)
            total *= (slope**count * to_sympy(building.apply("RF", [first, count], DEFAULT_DIGITS))) ** exponent
        else:
            return None
    return total


def _factors(factor: sp.Expr, k: sp.Symbol) -> tuple[sp.Expr, ...]:
    base, exponent = factor.as_base_exp()
    is_small = all(abs(power.exp) <= _MOST_FACTORS for power in base.atoms(sp.Pow) if power.exp.is_Integer)
    if exponent.is_Integer and is_small and base.is_rational_function() and not base.diff(k).is_Rational:
        return tuple(part**exponent for part in sp.Mul.make_args(sp.factor(base)))
    return (factor,)


def _every_other_term(total: BoundForm) -> sp.Expr | None:
    """The factor 1 + (-1)^k picks the even k, at which halves of k in the other factors are whole."""
    k, (low, high) = total.variable, total.ends
    for factor in sp.Mul.make_args(total.body):
        constant, rest = factor.as_coeff_Add()
        weight, sign = rest.as_coeff_Mul()
        if not (sign.is_Pow and sign.base == -1 and constant and abs(weight) == abs(constant)):
            continue
        if not sign.exp.is_polynomial() or sign.exp.diff(k) not in (1, -1):
            continue
        for end, step in ((low, 2), (high, -2)):
            offset, names = sp.expand(sign.exp.xreplace({k: end})).as_coeff_Add()
            multiples = [each.as_coeff_Mul() for each in sp.Add.make_args(names) if each != 0]
            if offset.is_Integer and all((c / 2).is_Integer and name.is_Symbol for c, name in multiples):
                skipped = int(weight * (-1) ** offset != constant)
                index = end + step * k + skipped * step // 2
                body = substitute(total.body / factor, {k: index}, DEFAULT_DIGITS)
                last = to_sympy(building.apply("floor", [(high - low - skipped) / 2], DEFAULT_DIGITS))
                return replace(total, body=2 * constant * to_sympy(body), ends=(sp.S.Zero, last)).written()
    return None
