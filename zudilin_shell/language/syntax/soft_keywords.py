"""Words such as `union`, which are keywords only where a name could not stand. Scripts may use them as variables."""

from __future__ import annotations

from collections.abc import Iterator

from lark import Token
from lark.lark import PostLex

from .angles import AngleBrackets

_INFIX = {"union": "UNION", "minus": "UNION", "intersect": "INTERSECT", "subset": "SUBSET"}
_DECLARING = {"uses": "USES", "description": "DESCRIPTION"}
_WORDS = {"NAME", "QUOTED_NAME", "STRING"}
_OPERAND_ENDS = {*_WORDS, "DITTO", "RPAR", "RSQB", "RBRACE"}


def _with_angles(stream: Iterator[Token]) -> Iterator[Token]:
    angles = AngleBrackets()
    for token in stream:
        if token == ">=" and angles.are_open:  # As in <1, 2>=v.
            angles.read(">")
            yield token.update("_CLOSE_ANGLE", ">")
            token = token.update(value="=")
        is_bracket = angles.read(token)
        yield token.update("_OPEN_ANGLE" if token == "<" else "_CLOSE_ANGLE") if is_bracket else token


class SoftKeywords(PostLex):
    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        tokens = list(_with_angles(stream))
        opens_parameters: list[bool] = []
        after_operand = False
        for i, token in enumerate(tokens):
            if token.type == "NAME" and token in _INFIX and after_operand:
                token = token.update(_INFIX[token])
            elif token.type == "NAME" and token in _DECLARING and i + 1 < len(tokens) and tokens[i + 1].type in _WORDS:
                token = token if tokens[i + 1] in _INFIX else token.update(_DECLARING[token])
            after_operand = token.type in _OPERAND_ENDS
            if token.type == "LPAR":
                opens_parameters.append(i > 0 and tokens[i - 1].type == "PROC")
            elif token.type == "RPAR" and opens_parameters:
                after_operand = not opens_parameters.pop()
            yield token
