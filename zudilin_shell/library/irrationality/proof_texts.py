"""The general lemmas, which articles and the manual both take from the files in proofs/."""

from __future__ import annotations

import re
from collections.abc import Iterator
from importlib.resources import files

from ...notation.documents.blocks import Block, Display, Heading, Math, Paragraph

TOPICS = ("measure", "integrals", "series", "barnes", "beukers")
_LEAD = re.compile(r"\*\*(.*?)\*\* ")
_PLAIN = {r"\le": "<=", r"\ge": ">=", r"\ne": "<>", r"\equiv": "==", r"\qquad": ", ", r"\dots": "..."}


def proof_source(topic: str) -> str:
    """Markdown, with LaTeX between dollar signs."""
    return files(__package__).joinpath("proofs").joinpath(f"{topic}.md").read_text(encoding="utf-8")


def typeset(latex: str) -> Math:
    """The plain form keeps the words of the commands."""
    spaced = re.sub(r"\\(Big[lr]|mathrm|,)", " ", latex)
    plain = re.sub(r"\\[A-Za-z]+", lambda word: f" {_PLAIN.get(word[0], word[0][1:])} ", spaced)
    return Math(" ".join(re.sub(r"(?<!\\)([{}])", lambda x: "()"[x[0] == "}"], plain).replace("\\", "").split()), latex)


def passage(source: str, *items: object) -> Paragraph:
    """A paragraph, with an item's text in place of each @. Only numbers and our own formulas may be items."""
    first, *rest = source.split("@")
    source = first + "".join(f"{item}{words}" for item, words in zip(items, rest, strict=True))
    lead = _LEAD.match(source)
    parts = source[lead.end() if lead else 0 :].split("$")
    return Paragraph(tuple(typeset(x) if i % 2 else x for i, x in enumerate(parts)), lead[1] if lead else "")


def proof_blocks(topic: str) -> Iterator[Block]:
    for part in proof_source(topic).strip().split("\n\n"):
        if part.startswith("## "):
            yield Heading(part[3:])
        else:
            yield Display((typeset(part[2:-2]),)) if part.startswith("$$") else passage(part)
