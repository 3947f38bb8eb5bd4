"""FLINT's power series, at a length of our choice."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx


@contextmanager
def series_length(length: int) -> Iterator[None]:
    """Without this, FLINT silently cuts every series at 10 terms."""
    earlier, ctx.cap = ctx.cap, length
    try:
        yield
    finally:
        ctx.cap = earlier
