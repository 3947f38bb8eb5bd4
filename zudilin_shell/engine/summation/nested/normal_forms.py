"""The normal form of a nested sum within a chamber.

A sum's range is cut to the part in which its summand has one normal form, and all that the reduction brings in is
finite. There the summand is a difference plus a remainder. So that part is two boundary terms plus *basis sums*: sums
of fixed remainders over fixed ranges, which are the sums that monomials hold. The rest of the range is treated
likewise, down to strips of a few terms.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from ....sizes import WorkBudget
from ...algebra.polynomials import lcm
from ...algebra.rational_functions import Ratio
from ...algebra.rings import Ring
from ...evidence import NoProofError
from .affine import Affine
from .blocks import BlockReducer, MatrixBlock, ScalarBlock, Vector
from .chambers import Chamber, ClassesNeededError
from .formulas import InnerSum, NestedTerm, zero_forms
from .hypergeometric_parts import Values, hypergeometric_part
from .monomials import Element, Factor, Monomial, Monomials, accumulate
from .sequence_terms import SequenceTerm
from .stretches import Stretch, with_floors

_MOST_STEPS = 30_000
_MOST_WORK = 2_000_000
"""In terms of the polynomials that are made."""
_WORK_OF_A_FRACTION = 50
_LARGEST_MODULE = 150
_FARTHEST_END = 80

Block = tuple[Monomial, ...]
Body = tuple[NestedTerm, ...]


def normal_form_budget() -> WorkBudget:
    return WorkBudget(_MOST_WORK, NoProofError, "the normal form of the sum grows too large")


class Normaliser:
    def __init__(self, ring: Ring, budget: WorkBudget) -> None:
        self._one, self._steps, self._budget = Ratio.constant(1, ring), 0, budget
        self.monomials = Monomials()
        self._known: dict[tuple[object, ...], list[tuple[list[Affine], Element]]] = {}
        self._blocks: dict[tuple[object, ...], BlockReducer] = {}
        self._summands: dict[tuple[Block, Vector], tuple[NestedTerm, ...]] = {}
        self._basis_sums: dict[tuple[object, ...], list[InnerSum]] = {}
        self._order: dict[Monomial, int] = {}
        self._sequences: dict[InnerSum, SequenceTerm] = {}

    def of(self, terms: Sequence[NestedTerm], values: Values, chamber: Chamber) -> Element:
        total: Element = {}
        for written in terms:
            term = self._with_sequences(written, values, chamber) if written.floors else written
            self._steps += 1
            if self._steps > _MOST_STEPS:
                raise NoProofError("the ranges fall into too many parts")
            inner = with_floors(term, values, chamber)
            product = hypergeometric_part(term, inner, chamber, self.monomials)
            for each in term.sums:
                product = product and self.monomials.multiply(product, self._factor(each, inner, chamber))
            accumulate(total, self._counted(product))
        return total

    def _counted(self, element: Element) -> Element:
        self._budget.spend(sum(_WORK_OF_A_FRACTION + len(x.num) + len(x.den) for x in element.values()))
        return element

    def shifted(self, element: Element, index: str, step: int, chamber: Chamber) -> Element:
        total: Element = {}
        for monomial, coefficient in element.items():
            accumulate(total, self._moved(monomial, index, step, chamber), coefficient.shifted(index, step))
        return self._counted(total)

    def _moved(self, monomial: Monomial, index: str, step: int, chamber: Chamber) -> Element:
        values = {index: Affine.name(index) + step}
        return self._recalled(
            (monomial, index, step), chamber, lambda: self.of([monomial.term(self._one)], values, chamber)
        )

    def _recalled(self, key: tuple[object, ...], chamber: Chamber, compute: Callable[[], Element]) -> Element:
        """A normal form from another chamber serves if its conditions hold here."""
        known = self._known.setdefault((*key, chamber.index), [])
        found = next((each for each in known if all(map(chamber.holds, each[0]))), None)
        if found is None:
            with chamber.apart() as conditions:
                element = compute()
            known.append(found := (list(conditions), element))
        chamber.adopt(found[0])
        return found[1]

    def _with_sequences(self, term: NestedTerm, values: Values, chamber: Chamber) -> NestedTerm:
        """Sums such as one up to floor(k/3) are replaced at once, and the floors that only they need are dropped."""
        floors, factors = dict(term.floors), list(term.sums)
        for i, factor in enumerate(factors):
            own = factor.as_sequence() if isinstance(factor, InnerSum) and factor.names & floors.keys() else None
            if own is not None and chamber.decide(own.argument.under(values) - own.sequence.start):
                factors[i] = own
        if tuple(factors) == term.sums:
            return term
        plain = replace(term, sums=tuple(factors), floors=())
        needed = set(plain.names)
        for name, form in reversed(term.floors):
            needed |= form.names if name in needed else set()
        return replace(plain, floors=tuple(item for item in term.floors if item[0] in needed))

    def _factor(self, factor: Factor, values: Values, chamber: Chamber) -> Element:
        """A sum that would split an index into residue classes is replaced by its own recurrence, if it has one."""
        if isinstance(factor, SequenceTerm):
            return self._sequence_term(factor, values, chamber)
        if (term := self._sequences.get(factor)) is None:
            try:
                return self._sum(factor, values, chamber)
            except ClassesNeededError:
                if (term := factor.as_sequence()) is None:
                    raise
            self._sequences[factor] = term
        if chamber.decide(term.argument.under(values) - term.sequence.start):
            return self._sequence_term(term, values, chamber)
        return self._sum(factor, values, chamber)

    def _sequence_term(self, term: SequenceTerm, values: Values, chamber: Chamber) -> Element:
        argument, ring = term.argument.under(values), self._one.ring
        if not argument.slopes:
            return accumulate({}, {self.monomials.one: term.sequence.value(int(argument.c), ring)})
        weights = term.sequence.in_window(argument, ring, chamber)
        return {self.monomials.of((), (), [each]): weight for each, weight in weights.items()}

    def _sum(self, inner: InnerSum, values: Values, chamber: Chamber) -> Element:
        def compute() -> Element:
            total: Element = {}
            for part in Stretch.of(inner, values, chamber).parts(chamber, self.of, self._bulk):
                accumulate(total, part)
            return total

        key = (inner, *(values.get(name) or Affine.name(name) for name in inner.names))
        return self._recalled(key, chamber, compute)

    def _bulk(self, stretch: Stretch, chamber: Chamber, inner: Chamber) -> tuple[Affine, Affine, Element]:
        """The part of the stretch that lies in the inner chamber, and its sum."""
        index = inner.index
        summand = self.of(stretch.body, stretch.values_at(Affine.name(index)), inner)
        remainder, antidifference = self._reduced(summand, inner)
        ranges = {body: self._regular_range(body, inner) for _, body in remainder}
        first, last = chamber.part_of(inner, stretch.low, stretch.high)
        ends = [monomial.term(value) for monomial, value in antidifference.items()]
        total = accumulate(self.of(ends, {index: last + 1}, chamber), self.of(ends, {index: first}, chamber), -1)
        for (outer, body), weight in remainder.items():
            factor = self.of([outer.term(weight)], {}, chamber)
            part = self._by_basis_sum(body, ranges[body], first, last, chamber, index)
            accumulate(total, self.monomials.multiply(factor, part))
        return first, last, total

    def _regular_range(self, body: tuple[NestedTerm, ...], inner: Chamber) -> list[Affine]:
        with inner.apart() as conditions:
            self.of(body, {}, inner)
        inner.adopt(conditions)
        return list(conditions)

    def _by_basis_sum(
        self,
        body: tuple[NestedTerm, ...],
        limits: list[Affine],
        first: Affine,
        last: Affine,
        chamber: Chamber,
        index: str,
    ) -> Element:
        """The sum over first..last. The basis sum has parallel ends, as far out as the `limits` allow.

        An upper end that lies far from there, as in harmonic(k + 300), gets a basis sum of its own.
        """
        known = self._basis_sums.setdefault((body, first.slopes, last.slopes), [])
        if not known:
            name, constants = Affine.name(index), {form.slopes: form.c for form in limits}
            low = first.moving - constants.get((name - first).slopes, 0)
            high = last.moving + constants.get((last - name).slopes, 0)
            known.append(InnerSum(index, low, (high,), body))
        basis = next((each for each in known if abs((each.highs[0] - last).c) <= _FARTHEST_END), None)
        if basis is None:
            known.append(basis := replace(known[0], highs=(last,)))
        low, (high,) = basis.low, basis.highs
        chamber.adopt(end - start + 1 for start in (first, low) for end in (last, high))
        total = {self.monomials.of((), (), [basis]): self._one}
        for start, stop in ((first, low), (high + 1, last + 1)):
            count = int((stop - start).c)
            for offset in range(min(0, count), max(0, count)):
                accumulate(total, self.of(body, {index: start + offset}, chamber), 1 if count > 0 else -1)
        return total

    def _reduced(self, summand: Element, inner: Chamber) -> tuple[dict[tuple[Monomial, Body], Ratio], Element]:
        """The remainder, as weights for pairs of an outer factor and a basis summand, and the antidifference."""
        index, rest = inner.index, dict(summand)
        remainder: dict[tuple[Monomial, Body], Ratio] = {}
        antidifference: Element = {}
        for block in self._blocks_from(summand, inner):
            for outer, vector in self._vectors(rest, block, index).items():
                monomials = [self.monomials.product(outer, each) for each in block]
                reduced = self._reducer(block, inner).reduce(vector)
                part = {monomial: x for monomial, x in zip(monomials, reduced.antidifference, strict=True) if x}
                accumulate(accumulate(rest, part), self._shifted_inside(part, inner), -1)
                accumulate(antidifference, self._counted(part))
                self._counted(rest)
                for weight, basis in reduced.remainder:
                    remainder[outer, self._summand(block, basis)] = weight
                    accumulate(rest, {monomial: x for monomial, x in zip(monomials, basis, strict=True) if x}, -weight)
                poles = [*(x.den for x in part.values()), *(weight.den for weight, _ in reduced.remainder)]
                for form in zero_forms(lcm(poles)) if poles else ():
                    inner.avoids_zero(form)
                    inner.avoids_zero(form + form.slope(index))
        if rest:
            raise ArithmeticError("the certificate does not satisfy the telescoping identity")
        return remainder, antidifference

    def _shifted_inside(self, element: Element, inner: Chamber) -> Element:
        total: Element = {}
        for monomial, coefficient in element.items():
            outer, own = self.monomials.split(monomial, inner.index)
            moved = self._moved(own, inner.index, 1, inner)
            accumulate(total, self.monomials.multiply({outer: coefficient.shifted(inner.index, 1)}, moved))
        return total

    def _summand(self, block: Block, vector: Vector) -> Body:
        if (block, vector) not in self._summands:
            terms = (monomial.term(x, is_regular=False) for monomial, x in zip(block, vector, strict=True) if x)
            self._summands[block, vector] = tuple(terms)
        return self._summands[block, vector]

    def _vectors(self, element: Element, block: Block, index: str) -> dict[Monomial, Vector]:
        """The block's share of the element, by the factor that is free of the index."""
        shares: dict[Monomial, Element] = {}
        for monomial, coefficient in element.items():
            outer, own = self.monomials.split(monomial, index)
            if own in block:
                shares.setdefault(outer, {})[own] = coefficient
        return {outer: tuple(share.get(each, self._one * 0) for each in block) for outer, share in shares.items()}

    def _blocks_from(self, element: Element, inner: Chamber) -> list[Block]:
        """Each comes before those that its shifts lead to."""
        edges: dict[Monomial, set[Monomial]] = {}
        waiting = [self.monomials.split(monomial, inner.index)[1] for monomial in element]
        while waiting:
            if (monomial := waiting.pop()) not in edges:
                self._order.setdefault(monomial, len(self._order))
                moved = [self.monomials.split(x, inner.index)[1] for x in self._moved(monomial, inner.index, 1, inner)]
                edges[monomial] = {monomial, *moved}
                waiting += moved
            if len(edges) > _LARGEST_MODULE:
                raise NoProofError(f"the shifts of a summand span more than {_LARGEST_MODULE} dimensions")
        for middle, reached in edges.items():
            for others in edges.values():
                others |= reached if middle in others else set()
        blocks = {tuple(sorted((x for x in edges[m] if m in edges[x]), key=self._order.__getitem__)): m for m in edges}
        return sorted(blocks, key=lambda block: -len(edges[block[0]]))

    def _reducer(self, block: Block, inner: Chamber) -> BlockReducer:
        def matrix(step: int) -> list[Vector]:
            rows = (self._moved(monomial, inner.index, step, inner) for monomial in block)
            return [tuple(row.get(each, self._one * 0) for each in block) for row in rows]

        def backward() -> list[Vector]:
            with inner.apart():  # It only guides the ansatz.
                return matrix(-1)

        forward = matrix(1)
        key = (inner.index, *forward)
        if key not in self._blocks:
            is_scalar = len(block) == 1 and forward[0][0]
            self._blocks[key] = (
                ScalarBlock(forward[0][0], inner.index) if is_scalar else MatrixBlock(forward, backward, inner.index)
            )
        return self._blocks[key]
