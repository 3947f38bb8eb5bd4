"""What a Markdown parser makes of names and messages in articles and notebooks."""

import pytest
import sympy as sp
from markdown_it import MarkdownIt

from zudilin_shell.library.results import Computed, Rows
from zudilin_shell.notation.documents.blocks import Document, Grid, Heading, paragraph
from zudilin_shell.notation.documents.typeset import to_markdown
from zudilin_shell.notation.shown import Shown

LIVE = ["![a](pixel.png)", "[a](page.html)", "<img src=x>", "<tel:1>", "a\n\n[a]: page.html\n\n[a]", r"\[a](b)"]
MARKED = ["&copy; &#65;", "~~a~~", "*a* _b_ `c`", "a | b", "- a", "+ a", "1. a", "12) a", "---", "> a", "# a #", "~~~"]


def tokens(markdown):
    blocks = MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(markdown)
    return [token for block in blocks for token in block.children or [block]]


def everywhere(text):
    blocks = (Heading(text), paragraph(*text), paragraph("x", lead=text), Grid((text,), ((text,),)))
    return tokens(to_markdown(Document("article", text, blocks)))


@pytest.mark.parametrize("text", [*LIVE, *MARKED, "a\r\n===", "a\n| b |"])
def test_text_stays_text_in_every_block(text):
    found, plain = everywhere(text), everywhere("word")
    assert [token.type for token in found] == [token.type for token in plain]
    assert [token.content for token in found] == [x.content.replace("word", " ".join(text.split())) for x in plain]


@pytest.mark.parametrize("text", LIVE)
def test_a_name_or_a_message_in_a_notebook_is_not_live(text):
    row = Computed({"message": text, "name": sp.Symbol(text), "formula": sp.Symbol(text) + sp.Function(text)(1)})
    for markdown in (row._repr_markdown_(), Rows([row])._repr_markdown_()):
        assert not {token.type for token in tokens(markdown)} & {"link_open", "image", "html_inline", "html_block"}


def test_a_coefficient_is_no_link(shell):
    formula = Shown(shell.value("coeftayl(1/(1-x)+x, x = 0, n) * coeftayl((1+x)^n, x = 0, n)"))
    assert "](" in formula.latex
    assert "link_open" not in {
        token.type for token in tokens(to_markdown(Document("record", "", (paragraph(formula),))))
    }


@pytest.mark.parametrize("address", ["https://host.invalid", "www.host.invalid", "a@host.invalid"])
def test_a_bare_address_is_escaped(address):
    markdown = to_markdown(Document("record", "", (paragraph(address),)))
    assert address not in markdown and tokens(markdown)[1].content == address
