"""An article, in its formats and on disk."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass

from ...errors import ZudilinError
from ...files import write_atomically
from ...notation.documents.blocks import Document
from ...notation.documents.plain import to_plain
from ...notation.documents.typeset import to_latex_document, to_markdown
from ...symbolic.expressions.printing import describe
from ..callers import public

# The sentence counts only after the title, since other files can quote it.
_ARTICLE = re.compile(
    r"(# [^\n]*|\\documentclass.{0,4000}?\\maketitle)\s+This article was computed by zudilin-shell", re.S
)


def require_ending(path: str) -> None:
    if not path.lower().endswith((".tex", ".md")):
        raise ZudilinError(f"output must name a file that ends in .tex or .md, not {describe(path)}")


@dataclass(frozen=True, repr=False)
class Article:
    """`str` gives it as plain text."""

    document: Document

    def latex(self) -> str:
        """A whole document."""
        return to_latex_document(self.document)

    def markdown(self) -> str:
        return to_markdown(self.document)

    @public
    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it as .tex or .md. An earlier file that is not one of our articles is kept as a backup."""
        self.write(os.fspath(path))

    def write(self, path: str) -> None:
        require_ending(path)
        text = self.latex() if path.lower().endswith(".tex") else self.markdown()
        write_atomically(path, text, lambda earlier: None if _ARTICLE.match(earlier) else "was not one of our articles")

    _repr_markdown_ = markdown

    def __str__(self) -> str:
        return to_plain(self.document)

    def __repr__(self) -> str:
        return f"<Article {self.document.title!r}>"
