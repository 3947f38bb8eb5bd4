"""From a statement's text to its syntax tree, or to an error with the line and a caret."""

from __future__ import annotations

import importlib.util
import re
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken

from ...errors import ZudilinError
from ...names import KEYWORDS, string_text
from ...notation.tokens import TOKEN
from ...sizes import MAX_NESTING
from ...symbolic.numbers import number_from
from .definitions import Declared, kind_from, procedure_node
from .scanner import Statement, one_line
from .soft_keywords import SoftKeywords
from .tree import Definition, Node, items_of, name_of

_CONTEXT = 36
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}
_OTHER_NOTATION = re.compile(
    r"\b(?:Sum|Product|Prod|Integral)_\s*[{(]|\\(?:[dt]?(?:binom|frac)|sum|prod|int)(?![a-z])|\b[A-Z][a-z]{2,}\w*\[|\[[a-z]\^\w\]"
    r"|^a\(n\) *=",
)
FORMULA_HINT = 'for the notation of the OEIS, Mathematica or LaTeX, type Formula("...")'
_CLOSERS = {
    "RPAR": ")",
    "RSQB": "]",
    "RBRACE": "}",
    "_CLOSE_ANGLE": ">",
    "FI": "fi",
    "OD": "od",
    "THEN": "then",
    "DO": "do",
    "END": "end",
}


@cache
def _lark() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    # Building the tables takes longer than the rest of start-up. They are kept beside the bytecode, and so
    # are trusted no more than it is; where that folder is missing or read-only, Lark builds them each time.
    tables = f"{importlib.util.cache_from_source(__file__)}.tables"
    return Lark(
        grammar,
        start="statement",
        parser="lalr",
        lexer="basic",
        propagate_positions=True,
        postlex=SoftKeywords(),
        cache=tables,
    )


def parse(statement: Statement) -> Node:
    text = statement.text
    if text.startswith("?"):
        topic = text[1:].strip()
        return Node("help", (topic,))
    if statement.depth > MAX_NESTING:
        raise ZudilinError(f"the nesting is too deep: brackets and blocks are limited to {MAX_NESTING} levels")
    try:
        tree = _lark().parse(text)
    except UnexpectedInput as error:
        raise _syntax_error(statement, error) from None
    node: Node = _Builder(text).build(tree)
    return node


def _syntax_error(statement: Statement, error: UnexpectedInput) -> ZudilinError:
    text = statement.text
    at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    position = len(text) if at_end else error.pos_in_stream or 0
    if at_end:
        assert isinstance(error, UnexpectedToken)
        accepted = error.accepts or ()
        missing = next((word for name, word in _CLOSERS.items() if name in accepted), None)
        cause = f"`{missing}` is missing" if missing else "the statement ends too early"
    else:
        cause = _cause(text, position)
    if _OTHER_NOTATION.search(text):
        cause += f"; {FORMULA_HINT}"
    source = text + statement.terminator
    begin = source.rfind("\n", 0, position) + 1
    line, column = source[begin:].split("\n", 1)[0], position - begin
    if column > 2 * _CONTEXT:
        line, column = "..." + line[column - _CONTEXT :], _CONTEXT + 3
    if len(line) > max(column + _CONTEXT, 2 * _CONTEXT + 4):
        line = line[: column + _CONTEXT] + "..."
    return ZudilinError(f"syntax error: {cause}\n  {line}\n  {' ' * column}^")


def _cause(text: str, position: int) -> str:
    here = TOKEN.match(text, position)
    assert here
    token = here.group()[:20]
    tokens = [t for t in TOKEN.finditer(text, 0, position) if t.lastgroup not in ("space", "comment")]
    before = tokens[-1].group()[-20:] if tokens else ""
    if here.lastgroup == "unclosed":
        return f"the closing {token[0]} is missing"
    follows_operand = tokens and before not in KEYWORDS and re.search(r"[\w)\]!.]$", before) and before != ".."
    if follows_operand and here.lastgroup in ("name", "number") and token not in KEYWORDS:
        if "\n" in text[tokens[-1].end() : position]:
            return "the line before needs a `;` or an operator"
        return f"an operator is missing; for a product, type {before}*{token}"
    if token == "=" and before == "=":
        return "equality is written with one `=`"
    return f"unexpected `{token if token.isprintable() else ascii(token)}`"


def _string_from(token: str) -> str:
    def unescape(match: re.Match[str]) -> str:
        code = match.group(1)
        if len(code) > 1:
            return chr(int(code[1:], 16))
        return _ESCAPES.get(code, code if code in '"\\' else match.group())

    return re.sub(r"\\(x[0-9a-f]{2}|u202[89]|.)", unescape, token[1:-1])


def _printable(code: str) -> str:
    """The same code on one line, with escapes for the control characters in its strings."""

    def escaped(token: re.Match[str]) -> str:
        text = token.group()
        return string_text(_string_from(text)) if token.lastgroup == "string" and not text.isprintable() else text

    line = one_line(code)
    return line if line.isprintable() else TOKEN.sub(escaped, line)


def _is_closure_notation(definition: Definition) -> bool:
    """Whether it is proc() local a, b; a := ...; b := ...; a procedure end, as a closure is printed."""
    if definition.parameters or definition.body.kind != "body" or not definition.body.parts:
        return False
    *bindings, last = definition.body.parts
    targets = [name_of(node.parts[0][0]) if node.kind == "assignment" else None for node in bindings]
    return last.kind == "procedure" and targets == sorted(definition.local)


def _product_of(factors: list[tuple[bool, Node]]) -> Node:
    return Node("product", tuple(factors)) if factors[1:] else factors[0][1]


class _Builder:
    """Rules without a method here become nodes of their own name."""

    def __init__(self, text: str) -> None:
        self._text = text

    def build(self, root: Tree[Token]) -> Any:
        """From the leaves up and without recursion, since statements can nest deeply."""
        built: dict[int, Any] = {}
        for tree in root.iter_subtrees():
            children = [built.pop(id(child)) if isinstance(child, Tree) else child for child in tree.children]
            built[id(tree)] = self._node(tree, children)
        return built[id(root)]

    def _node(self, tree: Tree[Token], children: list[Any]) -> Any:
        if tree.data in ("arrow", "procedure"):
            children = [_printable(self._text[tree.meta.start_pos : tree.meta.end_pos]), *children]
        elif tree.data == "quoted":
            text = self._text[tree.meta.start_pos + 1 : tree.meta.end_pos - 1]
            children = [*children, text] if "." in text else children
        build = getattr(self, f"_build_{tree.data}", None)
        return build(*children) if build else Node(str(tree.data), tuple(children))

    def _build_name(self, token: str) -> Node:
        return Node("name", (token[1:-1].replace("``", "`") if token[0] == "`" else str(token),))

    def _build_number(self, token: str) -> Node:
        return Node("constant", (number_from(str(token)),))

    def _build_string(self, token: str) -> Node:
        return Node("constant", (_string_from(token),))

    def _build_ditto(self, token: str) -> Node:
        return Node("ditto", (len(token),))

    def _build_signed_sum(self, *parts: Any) -> Node:
        signed = parts if isinstance(parts[0], Token) else ("+", *parts)
        return Node("sum", tuple((sign == "-", term) for sign, term in zip(signed[::2], signed[1::2], strict=True)))

    def _build_product(self, *parts: Any) -> Node:
        factors = [(False, parts[0])]
        for operator, factor in zip(parts[1::2], parts[2::2], strict=True):
            if operator == ".":
                factors = [(False, Node("dot", (_product_of(factors), factor)))]
            else:
                factors.append((operator == "/", factor))
        return _product_of(factors)

    def _build_compare(self, left: Node, operator: str, right: Node) -> Node:
        return Node("compare", (str(operator), left, right))

    def _build_call(self, head: Node, arguments: Node | None) -> Node:
        inner = head.parts[0] if head.kind == "group" else None
        if inner is not None and inner.kind == "procedure" and _is_closure_notation(definition := inner.parts[0]):
            head = Node("procedure", (definition._replace(given=definition.local),))
        return Node("call", (head, items_of(arguments)))

    def _build_field(self, record: Node, name: Node) -> Node:
        return Node("field", (record, name_of(name)))

    def _build_assignment(self, targets: Node, value: Node) -> Node:
        return Node("assignment", (items_of(targets), value))

    def _build_update(self, target: Node, operator: str, value: Node) -> Node:
        build = self._build_product if operator[0] in "*/" else self._build_signed_sum
        return Node("assignment", ((target,), build(target, operator[0], value)))

    def _build_conditional(self, condition: Node, body: Node, *rest: Any) -> Node:
        return Node("conditional", (((condition, body), *(branch.parts for branch in rest[:-1])), rest[-1]))

    def _build_clause(self, keyword: str, value: Node) -> tuple[str, Node]:
        return str(keyword), value

    def _build_loop(self, variable: Node | None, *rest: Any) -> Node:
        clauses = dict(rest[:-1])
        if len(clauses) < len(rest) - 1 or ("in" in clauses and {"from", "by", "to"} & set(clauses)):
            raise ZudilinError("syntax error: a loop takes `in`, or each of `from`, `by` and `to` at most once")
        return Node("loop", (variable and name_of(variable), tuple(rest[:-1]), rest[-1]))

    def _build_typed(self, value: Node, kind: Node) -> Node:
        return Node("typed", (value, kind_from(kind)))

    def _build_set_operation(self, left: Node, operator: str, right: Node) -> Node:
        return Node("set_operation", (str(operator), left, right))

    def _build_typed_name(self, name: Node, kind: Node | None, value: Node | None) -> Declared:
        return Declared(name.parts[0], kind, value)

    def _build_typed_names(self, *names: Declared) -> tuple[Declared, ...]:
        return names

    def _build_declaration(self, keyword: str, names: tuple[Declared, ...]) -> Node:
        """It stays among the statements, where it assigns the values that it gives."""
        steps = (Node("assignment", ((Node("name", (x.name,)),), x.value)) for x in names if x.value is not None)
        return Node("declaration", (keyword.removesuffix("s"), tuple(x.name for x in names), tuple(steps)))

    def _build_arrow_locals(self, names: tuple[Declared, ...]) -> Node:
        return self._build_declaration("local", names)

    def _build_description(self, *_: Any) -> Node:
        return Node("declaration", ("description", (), ()))

    def _build_arrow(self, text: str, head: Node, *steps: Node) -> Node:
        parameters = []
        for item in items_of(head.parts[0]) if head.kind == "group" else (head,):
            inner, kind = item.parts if item.kind == "typed" else (item, None)
            if not (name := name_of(inner)):
                raise ZudilinError("syntax error: only names may stand to the left of `->`")
            parameters.append((name, kind))
        return procedure_node(text, tuple(parameters), (), steps[0] if len(steps) == 1 else Node("body", steps))

    def _build_procedure(self, text: str, declared: tuple[Declared, ...] | None, _result: Any, body: Node) -> Node:
        parameters = tuple((x.name, x.kind and kind_from(x.kind)) for x in declared or ())
        return procedure_node(text, parameters, tuple((x.name, x.value) for x in declared or () if x.value), body)
