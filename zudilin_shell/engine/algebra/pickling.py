"""Importing this teaches pickle FLINT's polynomials and their rings."""

from __future__ import annotations

import copyreg

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly


def _ring(names: tuple[str, ...], ordering: str) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(names, ordering)


def _polynomial(ring: fmpq_mpoly_ctx, terms: dict[tuple[int, ...], fmpq]) -> fmpq_mpoly:
    return ring.from_dict(terms)


copyreg.pickle(fmpq_mpoly_ctx, lambda ring: (_ring, (ring.names(), ring.ordering().value)))
copyreg.pickle(fmpq_mpoly, lambda poly: (_polynomial, (poly.context(), poly.to_dict())))
copyreg.pickle(fmpz_poly, lambda poly: (fmpz_poly, ([int(c) for c in poly.coeffs()],)))
copyreg.pickle(fmpq_poly, lambda poly: (fmpq_poly, (poly.numer(), poly.denom())))
