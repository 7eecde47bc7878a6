"""What an update starts from: all that is known now, and the plan in force with what it knew."""

from dataclasses import dataclass
from datetime import datetime

from pydantic import Field

from quayline.desk.actuals import NO_NEWS, Actual
from quayline.planning.call import Call, Pin
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline.planning.record import Record


class Known(Record):
    """A schedule and its terminal as they stand, with the actuals by call id."""

    problem: Problem
    actuals: dict[str, Actual] = Field(default_factory=dict)

    def actual(self, call_id: str) -> Actual:
        return self.actuals.get(call_id, NO_NEWS)


class Basis(Known):
    """What was known when a plan was made, which its own problem no longer shows.

    `held` has the calls that the freeze pinned, each with the planner's own pin. `sailed` has those
    that were left out as gone. `notes` say what an update assumed, and `reasons` why a call
    could not stay as it was planned. After a replan, `filed` is the
    schedule without the news that only the replan was told.
    """

    held: dict[str, Pin] = Field(default_factory=dict)
    sailed: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    reasons: dict[str, str] = Field(default_factory=dict)
    filed: Problem | None = None

    def whole_moves(self, problem: Problem) -> dict[str, int]:
        """By call, all the moves of those for which the problem has only what is left."""
        moves = {call.id: call.moves for call in self.problem.calls}
        return {
            call.id: whole
            for call in problem.calls
            if call.moves is not None and (whole := moves.get(call.id)) and whole != call.moves
        }

    def after_replan(self, problem: Problem) -> "Basis":
        """For a replan with news of its own, which counts as known to it."""
        whole = {call.id: call for call in self.problem.calls}
        calls = {call.id: call for call in problem.calls}
        gone = [call for name, call in whole.items() if name not in calls]
        known = [
            whole[name].replace(eta=call.eta) if name in whole else call
            for name, call in calls.items()
        ]
        return self.replace(
            problem=problem.model_copy(update={"calls": (*known, *gone)}),
            sailed=[call.id for call in gone],
            notes=(),
            reasons={},
            filed=self.filed or self.problem.model_copy(update={"tide": None}),
        )


def basis_from(problem: Problem, today: Known | None) -> Basis:
    """For a plan whose basis was not kept. Its problem shows pins and progress of its own."""
    calls = {call.id: call for call in today.problem.calls} if today else {}

    def as_known(call: Call) -> Call:
        current = calls.get(call.id)
        if current is None or call.status != "expected":
            return current or call
        own = {"previous": current.previous, "pin": current.pin and call.pin}
        return call.model_copy(update=own)

    return Basis(problem=problem.model_copy(update={"calls": tuple(map(as_known, problem.calls))}))


@dataclass(frozen=True)
class InForce:
    problem: Problem
    plan: Plan
    basis: Basis


def soonest(known: Known, plan: Plan, now: datetime, most: int) -> Known:
    """Without the calls that nothing is reported of, beyond the `most` next to berth."""
    planned = {stay.call: stay.berth_at for stay in plan.calls}
    times = {
        call.id: planned.get(call.id, call.eta)
        for call in known.problem.calls
        if call.status == "expected" and known.actual(call.id).phase in (None, "expected")
    }
    coming = sorted((name for name in times if times[name] > now), key=times.__getitem__)
    if not (later := set(coming[most:])):
        return known
    calls = [call for call in known.problem.calls if call.id not in later]
    return known.model_copy(update={"problem": known.problem.replace(calls=calls)})


def planners_pin(call: Call, then: Call | None, planned: Call | None, basis: Basis | None) -> Pin:
    """The pin of the published plan, unless the schedule's has changed since `then`."""
    is_edited = then is None or call.pin != then.pin
    if planned is None or basis is None or is_edited or planned.status == "alongside":
        return call.pinned if call.status == "expected" else Pin()
    previous = planned.previous
    if call.id in basis.held and previous and dict(planned.pinned) == dict(previous):
        return basis.held[call.id]
    return planned.pinned.replace(berth_at=None) if planned.status == "inbound" else planned.pinned
