"""What the reading of a formula has to tell."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass
class Remarks:
    """`texts` become notes. The other fields say what the words around the formula need not say again."""

    texts: list[str] = field(default_factory=list)
    written_in: list[str] = field(default_factory=list)
    """The clauses whose definitions are now part of the formula."""
    indices_run_from_zero: bool = False

    def add(self, *texts: str) -> None:
        self.texts += texts

    def include(self, other: Remarks) -> None:
        self.texts += other.texts
        self.written_in += other.written_in
        self.indices_run_from_zero |= other.indices_run_from_zero
