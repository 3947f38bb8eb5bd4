"""The law for a recurrence whose forms are the integral of a rational function."""

from __future__ import annotations

from flint import fmpq

from ..evidence import NoProofError
from ..integration.paths import PathIntegral
from .integrals.pieces import FactoredIntegrand, IntegralPiece, Leg
from .integrals.savings import pieces_law
from .laws import Law
from .prefactors import Prefactor


def integral_law(integral: PathIntegral) -> Law | None:
    """None unless the poles and the ends lie in one field of degree at most 2.

    >>> from ..algebra.rational_functions import Ratio
    >>> from ..algebra.rings import ring_of
    >>> from ..integration.integrands import Integrand
    >>> from ..integration.paths import Path
    >>> x, n = ring_of("x", "n").gens()
    >>> term = Integrand.of(Ratio.of(x**0, 2 + x), Ratio.of(x * (1 - x), 3 * (2 + x)))
    >>> law = integral_law(PathIntegral((term,), Path.real(0, 1)))
    >>> [(int(lcm.reach), lcm.power) for lcm in law.lcms], law.powers
    ([(1, 1)], ((3, Fraction(1, 1)),))
    """
    if not all(term.is_rational for term in integral.terms):
        return None
    legs = tuple(Leg.along(integral.path, fmpq(1)))
    try:
        integrands = (FactoredIntegrand.of(term.rational, [(term.base, 1)])[0] for term in integral.terms)
        return pieces_law([IntegralPiece(integrand, legs) for integrand in integrands], Prefactor())
    except NoProofError:
        return None
