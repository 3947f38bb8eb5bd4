"""What the origin of a limit can tell about it, beyond its recurrences."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from flint import fmpq

from ..constants.decimals import Enclosure
from ..constants.forms import ClosedForm
from ..constants.named_constants import ConstantSum
from ..evidence import Evidence
from ..sequences.bounds import Bound
from ..sequences.driven_orbits import Forcing
from .growth import Speed


@dataclass(frozen=True)
class Candidate:
    """A formula c for the limit. It is offered only if it agrees with the value. `error` bounds B c - A."""

    form: ClosedForm
    evidence: Evidence = Evidence.DERIVED
    error: Bound | None = None


@dataclass(frozen=True)
class ProvedLimit:
    """A theorem says that B(n) is not 0 for large n, and that A/B tends to this.

    `speed` is given if it is proved, and with an exponential one the limit `base` of |B(n)|^(1/n).
    """

    enclose: Enclosure
    form: ConstantSum | None
    speed: Speed | None
    base: Enclosure | None = None


class Source:
    """A transform is one. A limit that is given by its recurrences alone has none."""

    def formulas(self) -> Iterator[Candidate]:
        return iter(())

    def proved_limit(self) -> ProvedLimit | None:
        return None

    def far_terms(self, n: int) -> tuple[fmpq, fmpq] | None:
        """A(n) and B(n), if the origin gives them at less cost than the recurrences do."""
        return None

    def forcing(self) -> Forcing | None:
        """C as a first-order system, if the origin gives one. A's operator is then a left multiple of B's."""
        return None
