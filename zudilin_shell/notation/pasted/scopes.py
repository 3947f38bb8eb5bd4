"""How far a sum, a product, an integral or [x^n] reaches when no bracket closes it."""

from __future__ import annotations

from abc import ABC
from collections.abc import Callable, Sequence
from dataclasses import replace

from ...errors import ZudilinError
from .precedence import Precedence
from .ranges import IndexRange, Unreadable, is_start, nested, ranges_of, span
from .trees import BINDERS, INFINITY, ONE, ZERO, Tree, ambiguous, joined, over


class Scopes(Precedence, ABC):
    sum_ends_at_sign = False
    """Whether the notation has a convention for a term without the index."""

    def condition(self) -> Tree:
        found = self.relation()
        return span(found, self.expression()) if is_start(found) and self.take("..", "...", "to") else found

    def ranges(self, conditions: Sequence[Tree], start: int) -> list[IndexRange]:
        try:
            return ranges_of(conditions, self.remarks)
        except Unreadable:
            raise ZudilinError(
                f"cannot read the range of {self.source(start)}: it may be like k=0..n, k>=0, 0<=i<j<=n or i+j=n"
            ) from None

    def summed(self, head: str, conditions: Sequence[Tree], start: int) -> Tree:
        """The operator that began at `start`, with the body that comes next."""
        if len(conditions) == 1 and conditions[0].kind == "name" and head == "Sum":
            index = conditions[0].text
            return self.reach(head, {index}, start, lambda body: _over_all_integers(body, index))
        ranges = self.ranges(conditions, start)
        return self.reach(head, {each.index for each in ranges}, start, lambda body: nested(head, body, ranges))

    def reach(self, head: str, indices: set[str], start: int, build: Callable[[Tree], Tree]) -> Tree:
        """It takes in the terms up to the last in which an index occurs."""
        self.take("*")
        opening = self.at
        terms, stops = self._terms_ahead()
        count = max((i + 1 for i, term in enumerate(terms) if term.names & indices), default=1)
        self.at = stops[count - 1]
        operator, inside = self.source(start, opening), self.source(opening)
        if count < len(terms) and not terms[count].has(*BINDERS) and terms[0].kind != "group":
            rest = self.source(self.at, stops[count])
            if not self.sum_ends_at_sign:
                raise ambiguous(
                    f"{operator} {inside} {rest}", f"({operator} {inside}) {rest}", f"{operator} ({inside} {rest})"
                )
            self.remarks.add(f"{rest} was taken to stand outside {operator}")
        if count > 1:
            return build(joined("add", terms[:count]))
        factors = terms[0].factors if len(self.factor_stops[opening]) > 1 else (terms[0],)
        used = max((i + 1 for i, factor in enumerate(factors) if factor.names & indices), default=len(factors))
        is_linear = head != "Product" and start not in self.divisors
        if used < len(factors) and factors[used].has(*BINDERS) and start not in self.divisors:
            return over("mul", build(joined("mul", factors[:used])), *factors[used:])
        if used < len(factors) and not is_linear:
            cut = self.factor_stops[opening][used - 1]
            apart = f"({operator} {self.source(opening, cut)}){self.source(cut)}"
            raise ambiguous(f"{operator} {inside}", f"{operator} ({inside})", apart)
        return build(terms[0])

    def _terms_ahead(self, is_last: Callable[[Tree], bool] = lambda term: False) -> tuple[list[Tree], list[int]]:
        terms, stops = [self.term()], [self.at]
        while self.sees("+", "-") and not is_last(terms[-1]):
            terms.append(self.term())
            stops.append(self.at)
        return terms, stops

    def integrated(self, ranges: Sequence[IndexRange], start: int) -> Tree:
        """It ends at its dx. A range without an index takes the first dx that is left."""
        opening = self.at
        terms, _ = self._terms_ahead(lambda term: term.has("differential"))
        if not terms[-1].has("differential"):
            if not all(each.index for each in ranges):
                raise ZudilinError(f"{self.source(start)} has no dx to name its variable")
            self.at = opening
            return self.reach("Int", {each.index for each in ranges}, start, lambda body: nested("Int", body, ranges))
        variables: list[str] = []
        factors = [_without_differentials(factor, variables) for factor in terms[-1].factors]
        named = []
        for each in reversed(ranges):
            if (index := each.index or next(iter(variables), "")) not in variables:
                raise ZudilinError(f"{self.source(start)} has no d{index or 'x'} for one of its ranges")
            variables.remove(index)
            named.append(replace(each, index=index))
        indices = {each.index for each in named}
        used = max(i + 1 for i, factor in enumerate(terms[-1].factors) if factor.names & indices)
        if used < len(factors) and start in self.divisors:
            raise ambiguous(self.source(start), "that the last factors are in the divisor", "that they are not")
        body = joined("add", [*terms[:-1], joined("mul", factors[:used])])
        outside = [*factors[used:], *(Tree("differential", variable) for variable in variables)]
        return joined("mul", [nested("Int", body, named[::-1]), *outside])


def _without_differentials(tree: Tree, variables: list[str]) -> Tree:
    if tree.kind == "differential":
        variables.append(tree.text)
        return ONE
    if tree.kind not in ("mul", "neg", "group"):
        return tree
    return replace(tree, parts=tuple(_without_differentials(part, variables) for part in tree.parts))


def _over_all_integers(body: Tree, index: str) -> Tree:
    """A sum with no range, if a factor binomial(m, k) makes it begin at 0."""
    for factor in body.bare.factors:
        base = factor.parts[0] if factor.kind == "power" and factor.parts[1].kind == "number" else factor
        if base.kind == "call" and base.text == "binomial" and base.parts[1:] == (Tree("name", index),):
            return Tree("Sum", index, (body, ZERO, INFINITY if index in base.parts[0].names else base.parts[0]))
    raise ZudilinError(f"the sum over {index} has no range: give one, such as {index} = 0..n")
