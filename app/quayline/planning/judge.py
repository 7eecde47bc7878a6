"""Checking and measuring the many plans of a front."""

from functools import cache, partial

from quayline.planning.check import Check, Violation
from quayline.planning.measures import call_parts, measure_stays
from quayline.planning.plan import Plan, Stay
from quayline.planning.prepared import Prepared
from quayline.planning.stays import Berthing, read_plan, read_stay


class Judge:
    """As `check_plan` and `measured`, but a stay that plans share is looked at only once."""

    def __init__(self, prepared: Prepared) -> None:
        self._prepared = prepared
        self._check = Check(prepared)
        self._parts = cache(partial(call_parts, prepared))
        # By identity, as hashing a stay costs as much as reading it. Keeping it keeps its id.
        self._read: dict[int, tuple[Stay, Berthing]] = {}

    def verdict(self, plan: Plan) -> tuple[list[Violation], Plan]:
        """The rules that the plan breaks, and the plan with its objectives."""
        stays = read_plan(self._prepared, plan, self._read_once)
        values = measure_stays(self._prepared, stays, map(self._parts, stays))
        return self._check.plan(plan, stays), plan.model_copy(update={"objectives": values})

    def _read_once(self, prepared: Prepared, stay: Stay) -> Berthing:
        if id(stay) not in self._read:
            self._read[id(stay)] = stay, read_stay(prepared, stay)
        return self._read[id(stay)][1]
