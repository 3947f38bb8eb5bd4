"""Which notation a text is in, and the text without what only affects its looks."""

from __future__ import annotations

import re
from typing import Literal

from ...errors import ZudilinError
from .trees import ambiguous
from .vocabulary import BRACKETLESS, function_named

Notation = Literal["OEIS", "Mathematica", "LaTeX"]
MAX_LENGTH = 5000

_EATEN = {
    "\t": "t(?:d?frac|binom|imes|ext[a-z]*|anh?|heta|au|ag|o)",
    "\r": "r(?:ight|floor|ceil|vert|brack|brace|ho|m)",
    "\n": r"n(?:u(?![(_\[])|eq|olimits|onumber|otag)",
    "\f": "frac",
    "\b": "b(?:inom|igg?[lrm]?|egin|eta|mod)",
    "\a": "a(?:lpha|top|rc[a-z]+)",
    "\v": "v(?:ert|arphi|arepsilon)",
}
"""The commands whose first letter a string reads as an escape, in the shell or in Python."""
_CHARACTERS = {
    "\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "\N{MULTIPLICATION SIGN}": "*", "·": "*", "⋅": "*", "≤": "<=", "≥": ">=",
    "≠": "!=", "…": "...", "²": "^2 ", "³": "^3 ", "\N{PRIME}": "'", "\N{RIGHT SINGLE QUOTATION MARK}": "'", "≈": "~",
}  # fmt: skip
_WORDS = {"π": "pi", "∞": "infty", "∑": "sum", "Σ": "sum", "∏": "prod", "∫": "int", "Γ": "Gamma", "ζ": "zeta"}
_END = "(?![A-Za-z])"
_TEX = [
    (r"\\(?:begin|end)\{(?:equation|align|displaymath|gather|multline|split|aligned|eqnarray)\*?\}", " "),
    (r"\\(?:label|tag)\{[^{}]*\}|\\[()\[\]]|[$&]", " "),
    (r"\{\\rm\s*([a-z])\}", r" \1"),
    (
        r"(?<![\\A-Za-z])(?<!name\{)(?<!rm\{)(?<!text\{)(sin|cos|tan|log|ln|exp|sqrt|floor|binomial)(?![A-Za-z])",
        r"\\\1",
    ),
    (rf"\\(?:left|right)\.|\\(?:left|right|middle|[bB]igg?[lrm]?|(?:no)?limits|nonumber|notag|rm){_END}", ""),
    (r"\\(?:display|text|script)style", " "),
    (r"\\substack\s*\{([^{}]*)\}", lambda found: re.sub(r"\\\\|\\(?=\s)", ",", found[1])),
    (r"\\begin\{(?:small)?matrix\}([^\n]{0,200}?)\\\\?\s([^\n]{0,200}?)\\end\{(?:small)?matrix\}\s*[;|,]", r"\1;\2;"),
    (r"\{([^{}]*)\\atop([^{}]*)\}\s*[;|,]", r"\1;\2;"),
    (r"(?:\{\s*\}|\\[, ]|(?<![\w})]))_\{?(\d)\}?\s*F_\{?(\d)\}?", r"\\\1F\2"),
    (r"\\\\|\\[,;:! ]|~", " "),
    (r"\\(?:text|mbox|textrm)\s*\{\s*((?:for|if|where|with|and|when|otherwise)\b[^{}]*)\}", r" \1 "),
    (r"\\(?:mathrm|mathit|text|operatorname)\s*\{\s*([A-Za-z])\s*\}", r" \1"),
    (r"\\(?:mathrm|text|operatorname)\s*\{\s*([A-Za-z]+)\s*\}", r"\\\1 "),
    (r"\\q?quad(?=\s*\(?\s*\w\s*(?:\\[gl]e|\\in\b|[<>]))", ", "),
    (rf"\\q?quad{_END}", " "),
    (rf"\\[dtc](frac|binom){_END}", r"\\\1"),
    (r"\\i{1,3}nt_\{\[([^,\[\]]+),([^,\[\]]+)\]\^\{?(\d)\}?\}", lambda m: rf"\int_{{{m[1]}}}^{{{m[2]}}}" * int(m[3])),
    (r":=", "="),
]
_OEIS = [
    (r"\*\*", "^"),
    (r":=", "="),
    (r"(?:(?<!\w)_|\b[Hh]yper(?:geom(?:etric)?)?_?)(\d)[Ff]_?(\d)", r"\1F\2"),
    (r"(?<=[;(]) ?-+ ?(?=;)", ""),
    (r"\b([A-Za-z]\w*) ?= ?\(?([a-z](?:, ?[a-z])*)\)? ?-> ?", r"\1(\2) = "),
    (r"(?:[Tt]he )?\b[Bb]inomial coefficients? (?=(?:C|binomial)\([^()]*,)", ""),
    (r"\b(Elliptic|Bessel|Legendre|Jacobi|Gegenbauer|Laguerre|Chebyshev|Hermite)_([A-Z])\b", r"\1\2"),
    (r"\b(?:Bessel_?)?([IJ])_\{?(\d)\}?\(|\bBessel([IJ])(\d)\(", r"Bessel\1\3(\2\4, "),
    (r"\bmultinomial\(([^()\[\]]+?),? ?\[([^\[\]]*,[^\[\]]*)\]\)", r"multinomial(\1, \2)"),
    (r"\b(\d)_F_(\d)(?=\()", r"\1F\2"),
    (r" has integer coefficients and equals ", " = "),
    (r" \(([A-Za-z](?:\([a-z]\))? is the (?:[^()]|\([^()]*\))*)\)(?=\.|$)", r", where \1"),
    (
        r"^a\(n\) = (\d+) (?:if|for) n ?= ?0[,;] (?:and )?(?:otherwise|else),? (?:a\(n\) = )?",
        r"a(0) = \1; for n > 0, a(n) = ",
    ),
    (r"\((\w) mod (\d)\)", r"(\1-\2*floor(\1/\2))"),
    (r"\b(LegendreP|ChebyshevT|ChebyshevU|LaguerreL)_(?:\{([^{}]+)\}|([a-z]))\(", r"\1(\2\3, "),
    (r"\bKummerM\(", "1F1("),
    (r"\bhypergeometric_U\b", "KummerU"),
    (r"\b[Ss]eries[_ ]?[Rr]eversion(?= ?[(\[])", "serreverse"),
    (r"(?:[Tt]he )?(?:(?:[Ss]eries )?[Rr]eversion|[Cc]ompositional inverse) of (?!g\.f)", "reversionof "),
    (
        r"(?:(?:^|(?<=^Also )|(?<=xpansion of ))(?:[Ss]eries )?[Rr]eversion of g\.f\.(?::| is)?"
        r"|(?:[Tt]he )?(?:REVERT|[Rr]evert) transform of) (?=[-(xz].*[xz])",
        "reversionof ",
    ),
    (r"(?:[Tt]he )?[Cc]entral coefficients? (?:of|in) (?:the expansion of )?(?=\()", "centralof "),
    (r"(?:[Tt]he )?[Cc]onstant (?:term|coefficient) (?:of|in) (?:the expansion of )?", "constanttermof "),
    (
        r"(?:^(?:[Tt]he )?(?:[Oo]\.)?[Gg]\.f\.(?: (?:of|for) th\w+ sequence)?(?::| is| equals) )?"
        r"(?:^From )?(?:[Tt]he )?(?:[Mm]ain )?[Dd]iagonal of (?:the )?"
        r"(?:rational functions?:? (?:[A-Z]\([a-z, ]+\) ?= ?)?|(?=\d+ ?/|\([^()]*\) ?/))",
        "diagonalof ",
    ),
    (r"(^|[.:,;] |that )(a\(n\)) (?:is|equals) (?:also )?(?:equal to |given by )?(?!asymptotic)", r"\1\2 = "),
    (r"(?:[Tt]he )?[Cc]oefficient of (\S+) in (?:the )?(?:(?:power |Taylor )?(?:series )?expansion of )?", r"[\1] "),
    (
        r"^(?:Let|With|Define|Put|Set|If) ((?![an]\b)[A-Za-z](?:\w*\([a-z, ]+\))?(?: ?=| be| denote)"
        r"(?:(?!\. [A-Z]).)*?)"
        r"(?:[,;.]? [Tt]hen,?|[,;:.]) ((?:a\(n[^()]*\) ?=|(?:[Tt]he )?(?:[EeOo]\.)?[Gg]\.f\.).*?)\.?$",
        r"\2. Here \1",
    ),
]
_TEX_SIGNS = {
    "cdot times ast": "*", "le leq leqslant": "<=", "ge geq geqslant": ">=", "lt": "<", "gt": ">", "ne neq": "!=",
    "lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉", "vert lvert rvert mid": "|", "lbrack": "[", "rbrack": "]",
    "dots ldots cdots": "...",
}  # fmt: skip
_SIGN_OF = {command: sign for commands, sign in _TEX_SIGNS.items() for command in commands.split()}
_NOT_MATHEMATICA = r"\.\.|\b(?:Sum|Product|Integral|Series)_|\b(?:binomial|hypergeom|sqrt|floor|exp|log|C)\("
_LONG_NAME = (
    r"(?:where|with|and|Here) ([A-Za-z][A-Za-z\d]+)\([a-z](?:, ?[a-z])*\)"
    r"(?: ?=| (?:is|are|denotes) the (?:[a-z]-?th )?(?:Catalan|Fibonacci|Motzkin) number)"
)
_SIGNATURE = (
    r"(?:\s|(?<=\.))-\s*(?:[A-Za-z]+ (?:by )?)?_[A-ZÀ-Ž][^_]*_.*|(?<=\.) _[A-Z][^_]*_, [A-Z][a-z]{2} \d.*"
    r"|\s\[(?:From )?_[A-Z][^_]*_[^\]]*\]"
    r"|\s-\s+[A-Za-z]\w*[\w.'-](?: [A-Z(][\w.'()@-]*){1,4}, [A-Z][a-z]{2} \d\d .*"
)


def cleaned(text: str) -> tuple[Notation, str]:
    r"""
    >>> cleaned("$\\left(\tfrac12\right)^k$")
    ('LaTeX', '(\\frac12)^k')
    """
    if len(text) > MAX_LENGTH:
        raise ZudilinError(f"the text is too long: a formula is limited to {MAX_LENGTH:,} characters")
    for character, command in _EATEN.items():
        text = re.sub(f"{character}(?={command[1:]}{_END})", rf"\\{command[0]}", text)
    text = " ".join(text.translate(str.maketrans(_CHARACTERS)).split())
    text = re.sub(r"(?:^|(?<= ))%[A-Za-z] A\d{6} ", "", text)
    is_tex = re.search(r"\\[A-Za-z(\[]|\$", text) is not None
    for character, word in _WORDS.items():
        text = text.replace(character, f"\\{word} " if is_tex else f" {word} ")
    if is_tex:
        return "LaTeX", _plain_tex(text)
    text = re.sub(_SIGNATURE, "", re.sub(r"\(\*.*?\*\)|\((?:End|Start)\)", " ", text))
    text = " ".join(text.split())
    if re.search(r"\b(?:[A-Z][a-z]\w*\s?|[a-z])\[(?!\w\^\S+\])", text) and not re.search(_NOT_MATHEMATICA, text):
        if (pure := re.fullmatch(r"Array\[([^&]*)&[\d, ]*\];?", text)) and not re.search(r"\bn\b|#[\d#]", text):
            text = f"Table[{pure[1].replace('#', ' n ')}, {{n}}]"
        return "Mathematica", re.sub(r"//\s*(?:(?:Full)?Simplify|Expand|FunctionExpand|Flatten)\b", "", text)
    for pattern, replacement in _OEIS:
        text = re.sub(pattern, replacement, text)
    if re.search(r"(?i)subfactorial|derangement", text):  # Elsewhere !n may be the left factorial.
        text = re.sub(
            r"(?:^|(?<=[-+*/=( ]))(?<![)\d] )(?<!\b\w )!(?:([a-z])\b|\(([^()]*)\))", r"subfactorial(\1\2)", text
        )
    return "OEIS", _with_letters(text)


def _with_letters(text: str) -> str:
    """A function that the line names and defines, such as Cat(n), gets a letter that the line does not use."""
    letters = (letter for letter in "UVWRSQBDG" if not re.search(rf"\b{letter}\b", text))
    for name in dict.fromkeys(re.findall(_LONG_NAME, text)):
        known = function_named(name)
        is_shadow = known in BRACKETLESS and re.search(rf"\b{name}\([a-z],[a-z, ]+\) ?=", text)  # Exp(x, m)
        is_free = known in (None, "Beta", "Psi", "Zeta") and not re.match(r"Elliptic|A\d{6}", name)
        is_written_out = re.search(rf"\b{name}\([a-z, ]+\) ?= ?(?:[Ss]um_|binomial\(|C\([^()]*,)", text)
        if is_free or is_shadow or (known is None and is_written_out):
            text = re.sub(rf"\b{name}(?=\()", next(letters, name), text)
    return text


def _plain_tex(text: str) -> str:
    if not re.search(r"(?<!\\)\\[A-Za-z]", text):  # Every backslash is doubled.
        text = text.replace("\\\\", "\\")
    for pattern, replacement in _TEX:
        text = re.sub(pattern, replacement, text)  # type: ignore[call-overload]
    if braced := re.search(r"(?<!exp)\\\{([^-+]*?)\\\}", text):
        raise ambiguous(braced[0], "a fractional part", f"({braced[1]})")
    text = text.replace("\\{", "(").replace("\\}", ")")
    return re.sub(r"\\([A-Za-z]+)", lambda found: _SIGN_OF.get(found[1], found[0]), text).strip()
