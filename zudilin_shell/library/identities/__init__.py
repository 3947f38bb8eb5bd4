"""ClosedForm, Prove and Minimal: what a sequence is equal to."""

from .closed_forms import closed_form
from .finite_sums import with_closed_sums
from .minimal import minimal_recurrence
from .proofs import prove

__all__ = ["closed_form", "minimal_recurrence", "prove", "with_closed_sums"]
