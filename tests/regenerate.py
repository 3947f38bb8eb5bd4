"""Rewrite the generated docs: python -m tests.regenerate"""

import io

from rich.console import Console
from rich.text import Text

from zudilin_shell.library.irrationality.proof_texts import TOPICS, proof_source
from zudilin_shell.procedures.help import reference
from zudilin_shell.render.terminal import Terminal

from .helpers import ROOT, Shell

EXAMPLE = (
    "Irrationality(Int(x^(12*n)*(1-x)^(12*n)*y^(14*n)*(1-y)^(14*n)\n"
    "                    /(1-x*y)^(13*n+1), x = 0..1, y = 0..1), n);"
)
_FRAME = """<svg xml:space="preserve" viewBox="0 0 {width} {height}" xmlns="http://www.w3.org/2000/svg">
<style>.{unique_id}-matrix {{ font-family: "DejaVu Sans Mono", Menlo, monospace; font-size: {char_height}px; }}
.{unique_id}-title {{ font-size: 18px; font-family: sans-serif; }}
{styles}</style>
<defs>{lines}</defs>
{chrome}
<g transform="translate({terminal_x}, {terminal_y})">{backgrounds}<g class="{unique_id}-matrix">{matrix}</g></g>
</svg>
"""


def proofs():
    opening = (
        "# Proofs\n\nThese are the lemmas behind [`Irrationality(e, n)`](irrationality.md#from-a-formula). Each "
        "article repeats the ones that it uses.\nThe page is made from `zudilin_shell/library/irrationality/proofs/`.\n"
    )
    return "\n".join([opening, *map(proof_source, TOPICS)])


def picture():
    console = Console(record=True, width=80, file=io.StringIO())
    console.print(Text.assemble(("> ", "bold green"), EXAMPLE))
    console.print(Text.from_ansi(Shell("rich", Terminal(80, colour=True))(EXAMPLE)))
    return console.export_svg(title="zudilin-shell", code_format=_FRAME, unique_id="t", font_aspect_ratio=0.602)


if __name__ == "__main__":
    for name, text in (("procedures.md", reference()), ("proofs.md", proofs()), ("example.svg", picture())):
        (ROOT / "docs" / name).write_text(text, encoding="utf-8")
