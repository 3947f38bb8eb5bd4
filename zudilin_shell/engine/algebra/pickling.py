"""Importing this teaches pickle FLINT's polynomials and their rings."""

from __future__ import annotations

import copyreg
from functools import cache
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly


def _ring(names: tuple[str, ...], ordering: str) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(names, ordering)


def _polynomial(ring: fmpq_mpoly_ctx, terms: dict[tuple[int, ...], fmpq]) -> fmpq_mpoly:
    return ring.from_dict(terms)


def _reduced_polynomial(poly: fmpq_mpoly) -> tuple[Any, ...]:
    """FLINT writes text five times as fast as pickle writes its numbers one by one."""
    ring = poly.context()
    if _has_plain_names(ring) and not poly.is_constant():
        return fmpq_mpoly, (str(poly), ring)
    return _polynomial, (ring, poly.to_dict())


@cache
def _has_plain_names(ring: fmpq_mpoly_ctx) -> bool:
    return all(name.isascii() and name.isidentifier() for name in ring.names())


copyreg.pickle(fmpq_mpoly_ctx, lambda ring: (_ring, (ring.names(), ring.ordering().value)))
copyreg.pickle(fmpq_mpoly, _reduced_polynomial)
copyreg.pickle(fmpz_poly, lambda poly: (fmpz_poly, ([int(c) for c in poly.coeffs()],)))
copyreg.pickle(fmpq_poly, lambda poly: (fmpq_poly, (poly.numer(), poly.denom())))
