"""Articles as whole LaTeX documents, and as Markdown with LaTeX formulas."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable, Iterable
from itertools import groupby

from . import markdown_text
from .blocks import Block, Code, Display, Document, Grid, Heading, Inline, Math, Paragraph, Typeset
from .latex_text import escape, fits_on_line
from .plain import inline_text

# Display mathematics never breaks by itself. Text-style mathematics in a ragged paragraph does.
_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[utf8]{inputenc}
\usepackage[margin=2.5cm]{geometry}
\usepackage{amsmath}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\setlength{\emergencystretch}{3em}
\newenvironment{longformula}{\par\raggedright\leftskip=2em\hfuzz=2pt\lineskip=5pt\lineskiplimit=5pt\parskip=3pt
  \binoppenalty=0\relpenalty=0\everypar{\hangindent=2em}}{\par}
"""


def _math(parts: Iterable[Typeset]) -> str:
    return " ".join(part.latex for part in parts)


def _inline(parts: Iterable[Inline], protect: Callable[[str], str], protect_math: Callable[[str], str] = str) -> str:
    def one(part: Inline) -> str:
        if isinstance(part, str):
            return protect(part)
        return f"${protect_math(part.latex.strip())}$" + " " * (isinstance(part, Math) and part.text.endswith(" "))

    return "".join(map(one, parts)).strip()


def _formula_lines(block: Display) -> list[str]:
    return [line.strip() for line in block.lines(_math, fits_on_line)]


def _latex_block(block: Block) -> str:
    match block:
        case Heading():
            return rf"\section{{{escape(block.text)}}}"
        case Paragraph():
            return (rf"\textbf{{{escape(block.lead)}}} " if block.lead else "") + _inline(block.parts, escape)
        case Display():
            # TeX reads a file line by line into a buffer of fixed size, so long lines are cut at safe places.
            lines = (re.sub(r"(.{150,}?[^\\])(?=[-+]|\\allowbreak)", "\\1\n", line) for line in _formula_lines(block))
            # Braces keep a short bracket such as (n+1) on one line.
            lines = (re.sub(r"(?<!\\left)(?<!\\bigl)\([-+,\w]{3,12}\)", r"{\g<0>}", line) for line in lines)
            body = "\n\n".join(rf"$\displaystyle {{}}{line}$" for line in lines)
            return f"\\begin{{longformula}}\n{body}\n\\end{{longformula}}"
        case Code():
            return rf"{escape(block.label)} \texttt{{{escape(block.text)}}}"
        case Grid():
            head, *rows = (
                " & ".join(_inline([cell], escape) for cell in row) + r" \\" for row in (block.header, *block.rows)
            )
            table = [
                rf"\begin{{tabular}}{{{block.alignment * len(block.header)}}}",
                head + r" \hline",
                *rows,
                r"\end{tabular}",
            ]
            return "\n".join([r"\begin{center}", *table, r"\end{center}"])


def to_latex_document(document: Document) -> str:
    opening = f"\\title{{{escape(document.title)}}}\n\\author{{}}\n\\date{{}}\n\\begin{{document}}\n\\maketitle"
    return "\n\n".join([_PREAMBLE + opening, *map(_latex_block, document.blocks), "\\end{document}\n"])


def _markdown(*parts: Inline) -> str:
    """Neighbouring texts are joined first, since a mark may need both."""
    runs = groupby(parts, lambda part: isinstance(part, str))
    joined = (each for is_text, run in runs for each in ([inline_text(run)] if is_text else run))
    return _inline(joined, markdown_text.escape, markdown_text.unlinked)


def _markdown_block(block: Block) -> str:
    match block:
        case Heading():
            return f"## {_markdown(block.text)}"
        case Paragraph():
            lead = f"**{_markdown(block.lead)}** " if block.lead else ""
            return markdown_text.as_paragraph(lead + _markdown(*block.parts))
        case Display():
            body = " \\\\\n".join(f"&{markdown_text.unlinked(line)}" for line in _formula_lines(block))
            return f"$$\n\\begin{{aligned}}\n{body}\n\\end{{aligned}}\n$$"
        case Code():
            return f"{markdown_text.as_paragraph(_markdown(block.label))}\n\n{textwrap.indent(block.text, '    ')}"
        case Grid():
            head, *rows = ([_markdown(cell) for cell in row] for row in (block.header, *block.rows))
            return "\n".join(
                f"| {' | '.join(row)} |"
                for row in (head, ["--:" if block.alignment == "r" else ":--"] * len(head), *rows)
            )


def to_markdown(document: Document) -> str:
    title = [f"# {_markdown(document.title)}"] if document.title else []
    text = "\n\n".join([*title, *map(_markdown_block, document.blocks)]) + "\n"
    # Not every renderer knows \allowbreak. A space takes its place, to end the name of a command before it.
    return re.sub(r"(?<!\\)\\allowbreak ?", " ", text)
