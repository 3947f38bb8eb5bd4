"""What the reading of a formula has to tell."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ...names import shortened
from ...notes import note


@dataclass
class Remarks:
    """`texts` become notes. The other fields say what the words around the formula need not say again."""

    texts: list[str] = field(default_factory=list)
    written_in: list[str] = field(default_factory=list)
    """The clauses whose definitions are now part of the formula."""
    indices_run_from_zero: bool = False
    has_backward_range: bool = False

    def add(self, *texts: str) -> None:
        self.texts += texts

    def include(self, other: Remarks) -> None:
        self.texts += other.texts
        self.written_in += other.written_in
        self.indices_run_from_zero |= other.indices_run_from_zero
        self.has_backward_range |= other.has_backward_range

    def without_definitions(self, words: str) -> str:
        for clause in self.written_in:
            opening = r"[,;]? ?(?:(?:[Ww]here|with|and|at|for|[Hh]ere) )?"
            words = re.sub(opening + re.escape(clause), "", words, count=1)
        return words.strip(" ,;.")

    def leave_out(self, words: str) -> None:
        if words := self.without_definitions(words):
            self.add(f"this was left out: {shortened(words, 200)}")

    def start_at(self, first: int, index: str = "n") -> None:
        self.add(f"the formula is stated from {index} = {first} on: give Rec the option start = {first}")

    def tell(self) -> None:
        for text in dict.fromkeys(self.texts):
            note(text, once=True)
