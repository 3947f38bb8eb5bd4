"""Expressions: from syntax tree to value."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from ... import symbolic
from ...errors import ZudilinError
from ...names import spelling
from ...sizes import MAX_RECURSION, require_items
from ...symbolic.numbers import is_algebraic, is_integer, is_numeric, is_symbolic
from ..syntax.parser import FORMULA_HINT
from ..syntax.tree import Definition, Kind, Node, name_of, unquoted
from ..values import (
    BUILTINS,
    DEFAULT_ORDER,
    FAIL,
    Builtin,
    Frame,
    List,
    Procedure,
    Range,
    Relation,
    Sequence,
    Set,
    Truth,
    Value,
    flattened,
    free_names,
    items,
    owner,
    sequence,
    truth,
)
from ..values.kinds import has_type, kind_text
from ..values.notation import describe
from . import arithmetic, containers, names, packages
from .choose_hint import CHOOSE
from .functions import apply_function
from .local_names import LocalNames, confusion
from .namesakes import among_arguments, note_namesakes
from .quoted_decimals import as_written
from .reserved_names import RESERVED
from .session import Session
from .stacks import LEVELS_PER_STACK, Stacks
from .templates import written
from .unevaluated import Unevaluated

_EVALUATE_TWICE = ("sum", "product")
"""In Maple these evaluate each term again, so quotes only put off the evaluation of their arguments."""
_INDEXED = {
    "log": "x -> 'simplify'('ln'(x)/'ln'(b))",
    "evalf": "x -> 'evalf'(x, b)",
    "sigma": "(n::posint) -> 'add'(d^b, d = 'divisors'(n))",
}
_ALIASES = {"_passed": "args", "_npassed": "nargs", "thisproc": "procname"}


class Return(Exception):
    def __init__(self, value: Value) -> None:
        self.value = value


class ProcedureError(ZudilinError):
    """An error that already says in which procedure it arose."""


class Evaluator:
    """Each kind of node has a method `_<kind>`, which takes the frame and the node's parts."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.local_names = LocalNames(session)
        self._quoting = False
        self._holding = False
        self.reading_formula = False  # See `Unevaluated.formula`.
        self.free_indices: list[str] = []  # Those of the sums whose terms are being evaluated.
        self.sums_wait = 0  # How many loops, or calls that take their sums as typed, are running.
        self.has_called_choose = False  # Whether the statement has made an unknown C(n,k).
        self._depth = self._level = 0
        self._stacks = Stacks()

    def evaluate(self, node: Node, frame: Frame | None) -> Value:
        method = getattr(self, "_" + node.kind)
        self._level += 1
        try:
            if self._level % LEVELS_PER_STACK:
                return method(frame, *node.parts)
            return self._stacks.run(self._level, method, frame, *node.parts)
        finally:
            self._level -= 1

    @property
    def is_whole_statement(self) -> bool:
        """Whether the call that is running is all of its statement."""
        return self._level <= 1

    @property
    def keeps_sums(self) -> bool:
        """Whether an infinite sum or an integral stays as it is written, as one that was saved must."""
        return self._quoting or self._holding

    @property
    def closes_sums(self) -> bool:
        """Whether sum may look for a closed form: only where that happens once, and numbers are not about to come."""
        return not (self._depth or self.sums_wait or self.reading_formula or self.keeps_sums)

    def decide(self, condition: Value) -> Truth:
        """A test such as k = 0 is false of a name, which would give a formula that is wrong for some numbers."""
        if self.reading_formula and isinstance(condition, Relation) and condition.left != condition.right:
            sides = (condition.left, condition.right)
            are_words = all(is_symbolic(side) and symbolic.operations.symbol_name(side) for side in sides)
            if all(map(is_algebraic, sides)) and (not are_words or free_names(condition) & {*self.free_indices}):
                self.require_no_names(condition, f"the test {describe(condition)}")
        return arithmetic.decide(condition)

    def require_no_names(self, value: Value, subject: str) -> None:
        """While a formula is being read, refuse a step whose outcome depends on what the names will stand for."""
        if self.reading_formula and (found := free_names(value)):
            name = spelling(min(found))
            raise ZudilinError(
                f"there is no formula, since {subject} depends on {name}: write the cases with piecewise"
            )

    def _values(self, nodes: Iterable[Node | None], frame: Frame | None) -> tuple[Value, ...]:
        return flattened([self.evaluate(node, frame) for node in nodes if node is not None])

    def _constant(self, frame: Frame | None, value: Value) -> Value:
        return value

    def _name(self, frame: Frame | None, name: str) -> Value:
        value = None if self._quoting else names.stored(name, frame, self.session)
        if isinstance(value, (fmpq, Procedure)):
            return value
        home = owner(name, frame)
        if value is not None:
            return value if home is not None else names.fully_evaluated(value, self.session, (name,))
        self._require_passed(name, home)
        if home is None:
            return names.unassigned(name, quoted=self._quoting)
        if self._quoting and name in home.parameters:  # The name is then the caller's.
            given = home.variables[name]
            is_passed = is_symbolic(given) and spelling(symbolic.operations.symbol_name(given) or "") == name
            return given if is_passed else symbolic.operations.named(name)
        return symbolic.operations.named(self.local_names.name_in(home, name))

    def _require_passed(self, name: str, home: Frame | None) -> None:
        if home is not None and home.missing and name in home.missing and not self._quoting:
            raise ZudilinError(home.missing[name])

    def _ditto(self, frame: Frame | None, age: int) -> Value:
        if frame is not None:
            if age > len(results := frame.history or ()):
                raise ZudilinError(
                    f"{'%' * age} has no value yet: in a procedure, it is an earlier result of that call"
                )
            return results[age - 1]
        if age > len(self.session.history):
            raise ZudilinError(f"{'%' * age} has no value yet: it stands for an earlier result")
        self.session.clock_reads += "%" * age in self.session.timed_names
        return names.fully_evaluated(self.session.history[age - 1], self.session, ())

    def _quoted(self, frame: Frame | None, inner: Node, text: str = "") -> Value:
        """`text` is given if there may be decimals in it."""
        earlier, self._quoting = self._quoting, True
        try:
            written = as_written(inner, text, lambda node: self.evaluate(node, frame)) if text else None
            return self.evaluate(inner, frame) if written is None else written
        finally:
            self._quoting = earlier

    def _sequence(self, frame: Frame | None, *nodes: Node | None) -> Value:
        values = self._values(nodes, frame)
        return values[0] if len(values) == 1 else Sequence(values)

    _group = _sequence

    def _list(self, frame: Frame | None, inner: Node | None) -> Value:
        return List(self._values([inner], frame))

    def _set(self, frame: Frame | None, inner: Node | None) -> Value:
        return Set.of(self._values([inner], frame))

    def _sum(self, frame: Frame | None, *signed: tuple[bool, Node]) -> Value:
        digits, terms = self.session.digits, []
        for negative, node in signed:
            value = self.evaluate(node, frame)
            terms.append(arithmetic.negate(value, digits) if negative else value)
        return terms[0] if len(terms) == 1 else arithmetic.add(terms, digits)

    def _product(self, frame: Frame | None, *parts: tuple[bool, Node]) -> Value:
        factors: tuple[list[Value], list[Value]] = ([], [])
        for divides, node in parts:
            factors[divides].append(self.evaluate(node, frame))
        return arithmetic.multiply(*factors, self.session.digits)

    def _raised(self, frame: Frame | None, base: Node, exponent: Node) -> Value:
        return arithmetic.power(self.evaluate(base, frame), self.evaluate(exponent, frame), self.session.digits)

    def _factorial(self, frame: Frame | None, operand: Node) -> Value:
        return apply_function("factorial", [self.evaluate(operand, frame)], self.session.digits)

    def _modulo(self, frame: Frame | None, value: Node, modulus: Node) -> Value:
        return arithmetic.modulo(self.evaluate(value, frame), self.evaluate(modulus, frame))

    def _range(self, frame: Frame | None, low: Node, high: Node) -> Value:
        return Range(self.evaluate(low, frame), self.evaluate(high, frame))

    def _compare(self, frame: Frame | None, operator: str, left: Node, right: Node) -> Value:
        return Relation(operator, self.evaluate(left, frame), self.evaluate(right, frame))

    def _membership(self, frame: Frame | None, member: Node, container: Node) -> Value:
        value, within = self.evaluate(member, frame), self.evaluate(container, frame)
        if not isinstance(within, (List, Set)):
            raise ZudilinError(f"`in` needs a list or a set, not {describe(within)}")
        return truth(any(self.decide(Relation("=", value, item)) is Truth.TRUE for item in within.items))

    def _not_(self, frame: Frame | None, operand: Node) -> Value:
        verdict = self.decide(self.evaluate(operand, frame))
        return FAIL if verdict is FAIL else truth(verdict is Truth.FALSE)

    def _conjunction(self, frame: Frame | None, *operands: Node) -> Value:
        return self._connective(frame, operands, Truth.FALSE)

    def _disjunction(self, frame: Frame | None, *operands: Node) -> Value:
        return self._connective(frame, operands, Truth.TRUE)

    def _connective(self, frame: Frame | None, operands: Iterable[Node], decisive: Truth) -> Truth:
        result = truth(decisive is Truth.FALSE)
        for operand in operands:
            verdict = self.decide(self.evaluate(operand, frame))
            if verdict is decisive:
                return verdict
            result = FAIL if verdict is FAIL else result
        return result

    def _repeat(self, frame: Frame | None, body: Node, times: Node) -> Value:
        if binding := Unevaluated(self, times, frame).binding():
            values = containers.members(binding[1], fmpq(1), self.session.digits)
            return sequence(Unevaluated(self, unquoted(body), frame).each(binding[0], values))
        count = self.evaluate(times, frame)
        if not is_integer(count):
            raise ZudilinError(f"`$` needs a count or name = range on its right, not {describe(count)}")
        repeated = items(self.evaluate(body, frame))
        require_items(int(count.p) * max(1, len(repeated)))
        return repeated[0] if count * len(repeated) == 1 else Sequence(repeated * max(0, int(count.p)))

    def _expand_range(self, frame: Frame | None, source: Node) -> Value:
        return sequence(containers.members(self.evaluate(source, frame), fmpq(1), self.session.digits))

    def _index(self, frame: Frame | None, head: Node, index: Node | None) -> Value:
        name = name_of(head)
        container = names.stored(name, frame, self.session) if name else self.evaluate(head, frame)
        if name and container is None:
            return self._indexed_name(frame, name, index)
        if name in ("args", "_passed") and owner(name, frame) and not isinstance(container, Sequence):
            return sequence(containers.select((container,), self._sequence(frame, index)))
        value = containers.item(container, self._sequence(frame, index))
        is_global = name is not None and owner(name, frame) is None
        return names.fully_evaluated(value, self.session, ()) if is_global else value

    def _indexed_name(self, frame: Frame | None, name: str, index: Node | None) -> Value:
        """name[...] where the name has no value."""
        self._require_passed(name, owner(name, frame))
        if name in packages.PACKAGES and index is not None and (wanted := name_of(unquoted(index))):
            return packages.member(name, wanted)
        if name in _INDEXED and index is not None:
            return written(_INDEXED[name], b=self.evaluate(index, frame))
        known = names.nearest(name, BUILTINS)
        hint = f"a call has round brackets: type {known}(...)" if known else "assign it a list or a table first"
        if len(name) > 2 and name.istitle():
            hint += f"; {FORMULA_HINT}"
        raise ZudilinError(f"{name}[...] has no meaning; {hint}")

    def _field(self, frame: Frame | None, head: Node, name: str) -> Value:
        if (package := name_of(head)) in packages.PACKAGES and names.stored(package, frame, self.session) is None:
            return packages.member(package, name)
        return containers.require_field(self.evaluate(head, frame), name).get(name, self.session.digits)

    def _procedure(self, frame: Frame | None, definition: Definition) -> Value:
        return Procedure(definition, frame)

    def _callee(self, head: Node, frame: Frame | None) -> Value:
        name = name_of(head)
        is_taken = name in self.session.variables or name in self.session.function_names
        if name in BUILTINS and not is_taken and owner(name, frame) is None:
            return BUILTINS[name]  # Without making a symbol first, which would load SymPy.
        return names.as_procedure(self.evaluate(head, frame), self.session)

    def _call(self, frame: Frame | None, head: Node, nodes: tuple[Node, ...]) -> Value:
        callee = self._callee(head, frame)
        if not isinstance(callee, Builtin):
            return self.call(callee, list(self._values(nodes, frame)), name_of(head))
        if callee.lazy:
            nodes = tuple(map(unquoted, nodes)) if callee.name in _EVALUATE_TWICE else nodes
            return self._call_builtin(callee, [Unevaluated(self, node, frame) for node in nodes], {})
        self.sums_wait += callee.takes_sums_as_typed
        try:
            arguments, options = self._arguments(callee, nodes, frame)
        finally:
            self.sums_wait -= callee.takes_sums_as_typed
        return self._call_builtin(callee, arguments, options)

    def _arguments(
        self, callee: Builtin, nodes: tuple[Node, ...], frame: Frame | None
    ) -> tuple[list[Value], dict[str, Value]]:
        # The name of an option is not evaluated, so `start = 1` works whatever `start` holds.
        arguments: list[Value] = []
        options: dict[str, Value] = {}
        for node in nodes:
            key = name_of(node.parts[1]) if node.kind == "compare" and node.parts[0] == "=" else None
            is_free = callee.options is None and len(arguments) >= callee.arity[0]
            if key is not None and (is_free or key in (callee.options or ())):
                if key in options:
                    raise ZudilinError(f"(in {callee.name}) {key} is given twice")
                options[key] = (self._held if key == callee.held else self.evaluate)(node.parts[2], frame)
            else:
                more = items(
                    (self._or_formula if callee.takes_formula and not arguments else self.evaluate)(node, frame)
                )
                require_items(len(arguments) + len(more))
                arguments += more
        return arguments, options

    def _or_formula(self, node: Node, frame: Frame | None) -> Value:
        try:
            return self.evaluate(node, frame)
        except containers.SymbolicRangeError:
            return Unevaluated(self, node, frame).formula()

    def _held(self, node: Node, frame: Frame | None) -> Value:
        earlier, self._holding = self._holding, True
        try:
            return self.evaluate(node, frame)
        finally:
            self._holding = earlier

    def call(self, callee: Value, arguments: list[Value], name: str | None = None) -> Value:
        callee = names.as_procedure(callee, self.session)
        if isinstance(callee, Procedure):
            return self._call_procedure(callee, arguments, name or "a procedure")
        if isinstance(callee, Builtin):
            if callee.lazy:
                arguments = [Unevaluated(self, Node("constant", (value,)), None) for value in arguments]
            return self._call_builtin(callee, arguments, {})
        at = arguments[0] if len(arguments) == 1 else None
        if is_symbolic(callee) and is_algebraic(at) and (call := symbolic.operations.derivative_at(callee, at)):
            return call
        function = symbolic.operations.symbol_name(callee) if is_symbolic(callee) else None
        if function is None:
            hint = "; for a product, type * before the bracket" if is_numeric(callee) or is_symbolic(callee) else ""
            if name == "gamma":
                hint = "; the gamma function is GAMMA"
            raise ZudilinError(f"{name or describe(callee)} is not a procedure{hint}")
        function = spelling(function)
        if not self._quoting:
            names.require_function_name(function, self.session)
        self.has_called_choose |= function == CHOOSE and len(arguments) > 1
        return symbolic.operations.unknown_function(
            function, [arithmetic.require_algebraic(x, "use") for x in arguments]
        )

    def _call_builtin(self, builtin: Builtin, arguments: list[Value], options: dict[str, Value]) -> Value:
        least, most = builtin.arity
        if len(arguments) < least or (most is not None and len(arguments) > most):
            stray = arguments[-1] if len(arguments) > least else None
            cause = f"{len(arguments)} arguments do not fit"
            if isinstance(stray, Relation) and builtin.options:
                cause = f"unknown option {describe(stray.left)}; the options are {', '.join(sorted(builtin.options))}"
            raise ProcedureError(f"(in {builtin.name}) {cause}. The call is {builtin.usage}")
        if not builtin.lazy:
            note_namesakes(among_arguments(arguments, self.free_indices))
        try:
            return builtin.function(self, *arguments, **options)
        except ProcedureError:
            raise
        except ZudilinError as error:
            if builtin.lazy:
                raise
            if self._is_saved_unknown(builtin, arguments):
                return symbolic.operations.unknown_function(builtin.name, arguments)
            raise ProcedureError(f"(in {builtin.name}) {error}{confusion(arguments)}") from None
        finally:
            if builtin.lazy:
                known = [value for argument in arguments for value in argument.latest.values()]
                note_namesakes(among_arguments(known, self.free_indices))

    def _is_saved_unknown(self, builtin: Builtin, arguments: list[Value]) -> bool:
        """In quotes, as in a saved file, tau(n) may be from before there was a procedure of that name."""
        is_formula = all(map(is_algebraic, arguments)) and any(map(free_names, arguments))
        return self._quoting and builtin.name not in RESERVED and is_formula

    def _may_be_integer(self, value: Value, kind: Kind) -> bool:
        """In a formula, n stands for an integer, so proc(n::nonnegint) takes it."""
        is_general = kind in ("integer", "posint", "nonnegint", "rational", "numeric")
        return self.reading_formula and is_general and is_symbolic(value) and bool(free_names(value))

    def _leave_out(self, definition: Definition, frame: Frame, count: int, name: str) -> None:
        """Parameters without arguments take their defaults. Using one that has none is an error."""
        frame.missing = {
            parameter: f"{name} uses its argument {parameter}, which is missing: it got {count} of "
            f"{len(definition.parameters)} arguments"
            for parameter, _ in definition.parameters[count:]
        }
        frame.variables.update(dict.fromkeys(frame.missing))
        for parameter, default in definition.defaults:
            if parameter in frame.missing:
                frame.variables[parameter] = self.evaluate(default, frame)

    def _call_procedure(self, procedure: Procedure, arguments: list[Value], name: str) -> Value:
        definition, key = procedure.definition, sequence(arguments)
        # A formula in names is built by other rules while one is being read, so the two must not share results.
        remembers = definition.remembers and not (self.reading_formula and free_names(key))
        for known in (procedure.entries, procedure.remembered if remembers else None):
            if known and key in known:
                return known[key]
        if procedure.entries and self.reading_formula:
            self.require_no_names(key, f"whether {name} takes a value that was assigned to it")
        variables: dict[str, Value | None] = {"args": key, "nargs": fmpq(len(arguments)), "procname": procedure}
        for alias in _ALIASES:
            if alias in definition.mentioned and alias not in self.session.variables:
                variables[alias] = variables[_ALIASES[alias]]
        for package in definition.uses:
            variables.update(packages.short_names(package))
        variables.update(dict.fromkeys(definition.local))
        for assigned in definition.assigned:
            if assigned not in names.SETTINGS and owner(assigned, procedure.frame) is None:
                variables[assigned] = None
        for (parameter, kind), value in zip(definition.parameters, arguments, strict=False):
            if kind is not None and not has_type(value, kind) and not self._may_be_integer(value, kind):
                raise ZudilinError(f"{name} expects {parameter} to be of type {kind_text(kind)}, not {describe(value)}")
            variables[parameter] = value
        if self._depth >= MAX_RECURSION:
            raise ProcedureError(f"(in {name}) too many levels of recursion: the limit is {MAX_RECURSION:,}")
        frame = Frame(variables, definition.global_, procedure.frame, definition.given, "", True)
        frame.history = [] if definition.uses_ditto else None
        sets_order = "Order" in definition.assigned and owner("Order", frame) is None
        digits, order = self.session.variables.get("Digits"), self.session.variables.get("Order")
        first_escape = len(self.local_names.escapes)
        self._depth += 1
        try:
            if len(arguments) < len(definition.parameters):
                self._leave_out(definition, frame, len(arguments), name)
            result = self.evaluate(definition.body, frame)
        except Return as returned:
            result = returned.value
        finally:
            self._depth -= 1
            self.local_names.end_call(frame)
            if self.session.variables.get("Digits") is not digits:  # As in Maple, it lasts for the call.
                self.session.store("Digits", digits)
            if sets_order:  # Closures keep it, since it may serve as an ordinary variable.
                variables["Order"] = self.session.variables.get("Order", fmpq(DEFAULT_ORDER))
                self.session.store("Order", order)
        if frame.serial or frame.outer is not None:
            result = self.local_names.released(result, frame, arguments, first_escape)
        if remembers:
            procedure.remembered[key] = result
        return result
