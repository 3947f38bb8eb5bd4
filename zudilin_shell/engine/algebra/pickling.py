"""Teach pickle FLINT's types, so that results can pass between this program's processes."""

from __future__ import annotations

import copyreg
from typing import Any

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz_poly

from .rational import Poly, ring_with


def _polynomial(parameters: int, terms: dict[tuple[int, ...], Any]) -> Poly:
    return ring_with(parameters).from_dict(terms)


def register() -> None:
    copyreg.pickle(fmpq_mpoly, lambda p: (_polynomial, (p.context().nvars() - 2, p.to_dict())))
    copyreg.pickle(fmpq_mpoly_ctx, lambda ring: (ring_with, (ring.nvars() - 2,)))
    copyreg.pickle(fmpz_poly, lambda p: (fmpz_poly, (p.coeffs(),)))
