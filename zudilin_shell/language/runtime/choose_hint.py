"""The hint for a statement that fails after taking C(n,k) for a binomial coefficient."""

from __future__ import annotations

from collections.abc import Iterator

from ... import symbolic
from ...engine.evidence import NoProofError
from ...symbolic.numbers import is_symbolic
from ..syntax.definitions import walk
from ..syntax.tree import Node
from ..values import Value
from ..values.data import parts_of
from ..values.nesting import inside_out
from .session import Session

CHOOSE, HINT = "C", "C is an unknown function: for a binomial coefficient, type binomial"


def is_due(error: BaseException, statement: Node, session: Session, *, was_called: bool) -> bool:
    """If the statement called C, or names a variable that holds such a call. A refused proof gives its own reason."""
    if CHOOSE in session.variables or any(isinstance(each, NoProofError) for each in _with_causes(error)):
        return False
    names = {node.parts[0] for node in walk(statement, into_procedures=False) if node.kind == "name"}
    return was_called or any(_holds_call(session.variables[name]) for name in names & session.variables.keys())


def _with_causes(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__context__


def _holds_call(value: Value) -> bool:
    formulas = filter(is_symbolic, inside_out(value, parts_of))
    calls = (call for each in formulas for call in each.atoms(symbolic.operations.unknown_function(CHOOSE, []).func))
    return any(len(call.args) > 1 for call in calls)
