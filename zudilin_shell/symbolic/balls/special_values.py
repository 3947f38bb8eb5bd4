"""The special functions in balls.

Arb may give a real value an imaginary part that is a small ball around 0. It is dropped where it must be 0.
"""

from __future__ import annotations

from collections.abc import Callable

from flint import acb

from ...engine.constants.characters import conrey_label, kronecker_label, l_value
from ...errors import ZudilinError

_LARGEST_ORDER = 100  # Past it, Arb loses thousands of bits.


def _real_if(value: acb, holds: bool, *arguments: acb) -> acb:
    return acb(value.real) if holds and all(x.imag.is_zero() for x in arguments) else value


def _bessel(method: Callable[[acb, acb], acb], is_entire: bool) -> Callable[[acb, acb], acb]:
    def value(order: acb, x: acb) -> acb:
        is_real = x.real > 0 or (is_entire and order.is_exact() and order.contains_integer())
        return _real_if(method(x, order), is_real, order, x)

    return value


def _arctanh(x: acb) -> acb:
    return _real_if(x.atanh(), abs(x) < 1, x)


def _polylog(s: acb, z: acb) -> acb:
    if abs(s) > _LARGEST_ORDER:
        raise ZudilinError(f"the order of polylog is limited to {_LARGEST_ORDER:,}")
    if (z - 1).is_zero():
        return _real_if(s.zeta(), True, s) if s.real > 1 else acb("nan")
    return _real_if(z.polylog(s), z.real < 1, s, z)


def _exponential_integral(first: acb, x: acb | None = None) -> acb:
    return _real_if(first.ei(), True, first) if x is None else _real_if(x.expint(first), x.real > 0, first, x)


def _whole(ball: acb) -> int:
    if not ball.is_exact() or (whole := ball.unique_fmpz()) is None:
        raise ZudilinError("DirichletL needs integers for its character")
    return int(whole)


def _dirichlet_l(*arguments: acb) -> acb:
    if len(arguments) == 2:
        return l_value(arguments[0], *kronecker_label(_whole(arguments[1])))
    return l_value(arguments[2], *conrey_label(*map(_whole, arguments[:2])))


SPECIAL_VALUES: dict[str, Callable[..., acb]] = {
    **{name: getattr(acb, name) for name in ("cot", "sec", "csc", "coth", "sech", "csch", "erf", "erfc")},
    "arcsin": acb.asin,
    "arccos": acb.acos,
    "arccot": lambda x: (1 / x).atan() if x.real > 0 else acb.pi() / 2 - x.atan(),
    "arcsec": lambda x: (1 / x).acos(),
    "arccsc": lambda x: (1 / x).asin(),
    "arcsinh": acb.asinh,
    "arccosh": acb.acosh,
    "arctanh": _arctanh,
    "arccoth": lambda x: _arctanh(1 / x),
    "arcsech": lambda x: (1 / x).acosh(),
    "arccsch": lambda x: (1 / x).asinh(),
    "polylog": _polylog,
    "Ei": _exponential_integral,
    "BesselJ": _bessel(acb.bessel_j, True),
    "BesselY": _bessel(acb.bessel_y, False),
    "BesselI": _bessel(acb.bessel_i, True),
    "BesselK": _bessel(acb.bessel_k, False),
    "EllipticK": lambda k: _real_if((k * k).elliptic_k(), (k * k).real < 1, k * k),
    "EllipticE": lambda k: _real_if((k * k).elliptic_e(), (k * k).real < 1, k * k),
    "DirichletL": _dirichlet_l,
    "LambertW": acb.lambertw,
    "LegendreP": lambda n, x: x.legendre_p(n),
    "GegenbauerC": lambda n, a, x: x.gegenbauer_c(n, a),
    "JacobiP": lambda n, a, b, x: x.jacobi_p(n, a, b),
    "LaguerreL": lambda n, *rest: rest[-1].laguerre_l(n, *rest[:-1]),
    "HermiteH": lambda n, x: x.hermite_h(n),
    "ChebyshevT": lambda n, x: x.chebyshev_t(n),
    "ChebyshevU": lambda n, x: x.chebyshev_u(n),
}
