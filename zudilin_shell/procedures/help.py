"""ezra and its menus."""

from __future__ import annotations

from ..errors import ZudilinError
from ..language.runtime.evaluator import Evaluator
from ..language.runtime.names import nearest
from ..language.values import NULL, Builtin, Value
from ..language.values.notation import describe
from ..names import KEYWORDS, name_text
from ..notation.documents.blocks import Block, Code, Document, Grid, paragraph
from .registry import DECLARATIONS, GROUPS, Declaration, Menu, procedure

MENUS: dict[Menu, tuple[str, str]] = {
    "main": ("ezra", "Main procedures"),
    "supporting": ("ezra1", "Supporting procedures"),
    "general": ("ezraG", "General procedures"),
    "story": ("ezraSt", "Story procedures"),
}
_LANGUAGE = (
    ("results", "x; shows, x: hides, and % is the last result"),
    ("names", "x := 1 assigns, and x := 'x' clears"),
    ("digits", "Digits := 50, and Order := 10 for series"),
    ("functions", "f := n -> n^2"),
    ("procedures", "f := proc(n) local x; option remember; ... return x end"),
    ("choices", "if a < b and c then ... elif ... else ... fi"),
    ("loops", "for i from 1 by 2 to 9 while c do ... od, with break and next"),
    ("lists", "L := [seq(i^2, i = 1..5)]: L[2]; for x in L do ... od"),
    ("arrays", "A := Array(0..9): A[0] := 1: convert(A, list)"),
    ("matrices", "M := <1, 1; 1, 0>: M.M + 2*M; M^(-1)"),
    ("packages", "with(orthopoly): P(2, x), or orthopoly[P](2, x)"),
    ("records", "R:-value"),
    ("files", 'save x, y, "work.txt"; read "work.txt"'),
    ("leaving", "restart clears every name, and quit leaves"),
)


def _listing(declarations: list[Declaration]) -> Grid:
    return Grid(("Procedure", "What it gives"), tuple((each.name, each.summary) for each in declarations))


def _groups(declarations: list[Declaration]) -> dict[str, list[Declaration]]:
    groups = {title: [each for each in declarations if each.group == title] for title in GROUPS}
    return {title: members for title, members in groups.items() if members}


def _overview(declarations: list[Declaration]) -> Grid:
    """There are too many general procedures for a line each."""
    rows = ((title, ", ".join(each.name for each in members)) for title, members in _groups(declarations).items())
    return Grid(("Group", "Procedures"), tuple(rows))


def menu_page(menu: Menu) -> Document:
    others = ", ".join(f"{call}()" for name, (call, _) in MENUS.items() if name != menu)
    declarations = [each for each in DECLARATIONS.values() if each.menu == menu]
    blocks: list[Block] = [
        (_overview if menu == "general" else _listing)(declarations),
        paragraph("Type ezra(name) or ?name for one procedure, ?word to search, and ?language for the syntax."),
        paragraph(f"The other menus are {others}."),
        Code("Try:", declarations[0].example),
    ]
    return Document("help", MENUS[menu][1], tuple(blocks))


def procedure_page(declaration: Declaration) -> Document:
    blocks: list[Block] = [
        *map(paragraph, (declaration.summary, *declaration.meaning)),
        Code("Try:", declaration.example),
    ]
    if declaration.related:
        blocks.append(paragraph(", ".join(declaration.related), lead="See also:"))
    return Document("help", declaration.usage, tuple(blocks))


def topic_page(topic: str) -> Document:
    """A procedure's page, or the procedures whose pages hold every word of the topic."""
    if topic in KEYWORDS - set(DECLARATIONS) or topic.lower() in ("language", "digits"):
        return Document("help", "The language", (Grid(("For", "Type"), _LANGUAGE),))
    by_lower = {name.lower(): each for name, each in DECLARATIONS.items()}
    if exact := DECLARATIONS.get(topic) or (topic != "gamma" and by_lower.get(topic.lower())):
        return procedure_page(exact)
    words = topic.lower().replace("é", "e").split()
    pages = {name: " ".join((each.usage, each.summary, *each.meaning)) for name, each in DECLARATIONS.items()}
    found = [
        DECLARATIONS[name] for name, page in pages.items() if all(w in page.lower().replace("é", "e") for w in words)
    ]
    if found:
        return Document("help", f"Procedures that mention {' '.join(topic.split())}", (_listing(found),))
    close = nearest(topic, DECLARATIONS)
    raise ZudilinError(
        f"no help on {describe(topic)}; " + (f"did you mean {close}?" if close else "ezra() lists the procedures.")
    )


def _declare_menu(menu: Menu) -> None:
    call = MENUS[menu][0]
    text = f"The menu of {menu} procedures, or the page of one procedure.\n\nAny other word or string is searched for."

    @procedure(
        f"{call}([name])", "general", f"{call}();", " ".join(c for c, _ in MENUS.values() if c != call), text=text
    )
    def ezra(shell: Evaluator, topic: Value | None = None) -> Value:
        if topic is not None and not isinstance(topic, str):
            topic = topic.name if isinstance(topic, Builtin) else describe(topic).strip("`")
        shell.session.host.show(topic_page(topic) if topic else menu_page(menu))
        return NULL


for _menu in MENUS:
    _declare_menu(_menu)


def reference() -> str:
    """docs/procedures.md: every page, in Markdown."""
    lines = ["# Procedures", "", _PREFACE]
    for menu, (call, title) in MENUS.items():
        declarations = [each for each in DECLARATIONS.values() if each.menu == menu]
        lines += ["", f"## {title}: `{call}()`"]
        if menu == "general":
            for group, members in _groups(declarations).items():
                lines += ["", f"### {group}", "", "| Call | What it gives |", "|---|---|"]
                lines += [f"| `` {x.usage} `` | {_escaped(' '.join((x.summary, *x.meaning)))} |" for x in members]
            continue
        for each in declarations:
            paragraphs = [
                f"### {name_text(each.name)}",
                f"`{each.usage}`",
                *map(_escaped, (each.summary, *each.meaning)),
            ]
            lines += [line for part in (*paragraphs, f"    {each.example}") for line in ("", part)]
    return "\n".join(lines) + "\n"


def _escaped(text: str) -> str:
    return text.replace("*", "\\*").replace("|", "\\|").replace("_Z", "\\_Z")


_PREFACE = """\
This page is generated from the declarations that `ezra` shows: `python -m tests.regenerate` rewrites it.

The names `ezra`, `ezra1`, `ezraG`, `ezraSt`, `ZT`, `CrL`, `FindMaxk`, `ApplyOpe`, `PaperG`, `Paper` and `Paper2` are
those of the Maple package. `zeil`, `SeqFromRec` and `Findrec` are shared by Zeilberger's other packages. The
package's source was not available to us: only `FindMaxk(F,n,k)`, the letters of `CrL(A,r,L)` and the argument orders
of those last three are documented there. The other argument lists are ours. Square brackets mark optional arguments.
Results are [recurrence](recurrences.md#recurrence-records) or [limit records](mathematics.md#limit-records)."""
