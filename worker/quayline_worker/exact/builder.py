"""A CP-SAT model, with the few idioms in which the rules are written."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TypeVar

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import Domain, IntVar, LinearExpr

Key = TypeVar("Key", bound=Hashable)
Literal = cp_model.BoolVarT
Number = LinearExpr | int
# Comparing two constants gives a plain bool.
Condition = cp_model.BoundedLinearExpression | bool

_VARIABLES_BETWEEN_PAUSES = 2000


class Builder:
    """`pause` is called now and then, and may raise to abandon a long build."""

    def __init__(self, pause: Callable[[], None]) -> None:
        self.model = cp_model.CpModel()
        self.true: Literal = self.model.new_constant(1)
        self._pause = pause

    def number(self, least: int, most: int) -> IntVar:
        return self.number_in(Domain(least, most))

    def number_in(self, domain: Domain) -> IntVar:
        variable = self.model.new_int_var_from_domain(domain, "")
        if variable.index % _VARIABLES_BETWEEN_PAUSES == 0:
            self._pause()
        return variable

    def flag(self) -> IntVar:
        return self.number(0, 1)

    def require(self, condition: Condition, *when: Literal) -> None:
        self.model.add(condition).only_enforce_if(when)

    def implying(self, *conditions: Condition) -> Literal:
        """A literal that may be true only if all the conditions hold."""
        literal = self.flag()
        for condition in conditions:
            self.require(condition, literal)
        return literal

    def any_of(self, *literals: Literal) -> None:
        self.model.add_bool_or(literals)

    def one_of(self, keys: Iterable[Key]) -> dict[Key, Literal]:
        """A literal for each key, of which exactly one is true."""
        keys = list(keys)
        choice: dict[Key, Literal] = {k: self.flag() if len(keys) > 1 else self.true for k in keys}
        self.model.add_exactly_one(choice.values())
        return choice

    def interval(
        self, start: Number, end: Number, sizes: tuple[int, int], when: Literal
    ) -> cp_model.IntervalVar:
        return self.model.new_optional_interval_var(start, self.number(*sizes), end, when, "")


def chosen(choice: Mapping[Key, Literal], value: Callable[[Key], int]) -> Number:
    """The value of the key whose literal is true."""
    values = [value(key) for key in choice]
    if len(set(values)) == 1:
        return values[0]
    return LinearExpr.weighted_sum(list(choice.values()), values)


def total(numbers: Iterable[Number]) -> LinearExpr:
    return LinearExpr.sum(list(numbers))
