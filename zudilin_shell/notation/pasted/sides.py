"""One member of a line's chain a = b = c, with the line's definitions written in."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from ...errors import ZudilinError
from ...symbolic.numbers import Quantity
from .caveats import require_plain_brackets
from .cited import Sequences, require_values
from .classical import with_classical_sequences
from .clauses import glosses_in
from .cleaning import Notation
from .definitions import require_few_copies
from .glossary import explained
from .handwritten import Context
from .labels import SERIES_LETTERS
from .layout import PastedLine
from .mathematica import MathematicaParser
from .meaning import Meaning
from .oeis import OeisParser
from .precedence import Precedence
from .remarks import Remarks
from .tex import TexParser
from .trees import BINDERS, Tree, filled

_PARSERS: dict[Notation, Callable[[str, Context], Precedence]] = {
    "OEIS": OeisParser,
    "Mathematica": MathematicaParser,
    "LaTeX": TexParser,
}
_SERIES_KINDS = ("root", "cited", "elliptic")
DEFINED = re.compile(r"([A-Za-z]|A\d{6})(?:\s*[(\[]|_\{?)\s*([a-z](?:\s*,\s*[a-z])*)\s*[)\]}]?")
"""A left side such as a(n), T[n, k] or u_n."""


@dataclass(frozen=True)
class LineSide:
    text: str
    tree: Tree
    value: Quantity
    remarks: Remarks

    @property
    def functions(self) -> set[str]:
        return {part.text for part in self.tree.walk() if part.kind == "unknown"}


@dataclass(frozen=True)
class SideReader:
    """`kept` are the letters that keep their meaning, whatever the words say of them."""

    line: PastedLine
    notation: Notation
    sequences: Sequences
    parameters: frozenset[str] = frozenset()
    kept: frozenset[str] = frozenset()
    takes_series: bool = True
    """Whether to use the definitions that need an equation solved, or a value for an A-number."""

    def side(self, text: str, change: Callable[[Tree], Tree] = lambda tree: tree) -> LineSide:
        line = self.line
        notation = "OEIS" if re.fullmatch(r"\w+\([\w, +-]+\)", text) and text == line.sides[0] else self.notation
        parser = _PARSERS[notation](text, self._context(" = ".join(line.sides)))
        require_plain_brackets(text, line)
        tree, remarks = parser.whole(), parser.remarks
        tree = change(self._explained(tree, remarks) if self.notation == "OEIS" else tree)
        tree = _with_inner_names_apart(with_classical_sequences(tree, self.sequences, remarks))
        require_few_copies(tree)
        require_values(tree, self.sequences)
        self._require_free_indices(tree, remarks)
        redefined = re.findall(r"\b([ei])\s*(?:=|is\b)(?!\s*(?:sqrt\(-1\)|the imaginary|exp\(1\)))", line.left_out)
        bound = self.parameters | {*redefined, *("ei" if notation == "Mathematica" else "")}
        return LineSide(text, tree, Meaning(remarks, bound, self.sequences).of(tree), remarks)

    def _context(self, equation: str) -> Context:
        label = self.line.label
        return Context(equation, self.line.left_out, (label.variable or "x") if label.kind else "", label.names)

    def _explained(self, tree: Tree, remarks: Remarks) -> Tree:
        def parse(text: str) -> Tree:
            parser = OeisParser(text, self._context(text))
            body = parser.whole()
            remarks.include(parser.remarks)
            return body

        line, kept = self.line, self.parameters | self.kept | {*"aein"}
        letters = {part.text for part in tree.walk() if part.kind == "name"}
        letters |= {*re.findall(r"\bx\b", line.own_sentence)} if not letters & {*"xz"} else set()
        variable = line.label.variable or next((x for x in SERIES_LETTERS if x in letters), "x")
        glosses = glosses_in(
            line.left_out, parse, variable, is_series=bool(line.label.kind), is_estimate=line.is_estimate
        )
        kept |= {name for name, gloss in glosses.items() if not self.takes_series and gloss.body.has(*_SERIES_KINDS)}
        tree, clauses = explained(tree, {name: gloss for name, gloss in glosses.items() if name not in kept})
        remarks.written_in += clauses
        remarks.add(*(f"this was written into the formula: {clause}" for clause in clauses))
        return tree

    def _require_free_indices(self, tree: Tree, remarks: Remarks) -> None:
        binders = (part for part in tree.walk() if part.kind in BINDERS and part.kind not in ("root", "composed"))
        indices = {part.text for part in binders} - tree.names - self.parameters - {"n"}
        if re.match(r", 1/", self.line.after):  # More functions with the same diagonal.
            return
        words = remarks.without_definitions(self.line.conditions)
        if remarks.indices_run_from_zero:  # They may say just that.
            words = re.sub(r"(?:\b[a-z], ?)*\b[a-z] ?>= ?0\b", "", words)
        words = re.sub(r"\b(?:[eo]\.)?g\.f\b|\bi\.e\.|\ba(?=[ (])|\bp\. ", "", words)
        if restricted := sorted(indices & {*re.findall(r"\b[a-z]\b", words)}):
            raise ZudilinError(f"the words around the formula speak of {restricted[0]}: put that into its range")


def _with_inner_names_apart(tree: Tree) -> Tree:
    """An integral from 0 to x may run over x too."""
    tree = replace(tree, parts=tuple(map(_with_inner_names_apart, tree.parts)))
    is_clash = tree.kind == "Int" and tree.text in tree.names
    return filled(tree, {tree.text: Tree("name", tree.text)}) if is_clash else tree
