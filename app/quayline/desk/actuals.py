"""What has really happened to a call, and how a new report joins what was known."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from itertools import combinations
from typing import Annotated, Any, Literal

from pydantic import Field

from quayline.planning.call import Call
from quayline.planning.record import Metres, Name, Record, Time
from quayline.planning.terminal import Berth, Quay, Terminal

Phase = Literal["expected", "arrived", "berthed", "sailed"]

PLACE = ("quay", "berth", "position_m")
PROGRESS = ("moves_done", "as_of")
BERTHING = ("berthed_at", *PLACE, *PROGRESS)
# In the order in which they happen.
_EVENTS = {
    "arrived_at": "arrived",
    "berthed_at": "berthed",
    "as_of": "been worked",
    "unberthed_at": "sailed",
}


class Facts(Record):
    """`arrived_at` is at the anchorage. `status` says how far a call has come, without a time."""

    arrived_at: Time | None = None
    berthed_at: Time | None = None
    quay: Name | None = None
    berth: Name | None = None
    position_m: Metres | None = None
    moves_done: Annotated[int, Field(ge=0, le=1_000_000)] | None = None
    as_of: Time | None = None
    unberthed_at: Time | None = None
    status: Phase | None = None


class Actual(Facts):
    """`assumed` names the fields that nobody reported: a file or a plan only implies them."""

    assumed: tuple[str, ...] = ()

    @property
    def values(self) -> dict[str, Any]:
        return {name: at for name in Facts.model_fields if (at := getattr(self, name)) is not None}

    @property
    def reported(self) -> "Actual":
        """Without what is assumed."""
        return self.without(*self.assumed) if self.assumed else self

    @property
    def phase(self) -> Phase | None:
        """How far the call has come, or None if there is no news of it."""
        if self.unberthed_at or self.status == "sailed":
            return "sailed"
        if self.status == "berthed" or not self.values.keys().isdisjoint(BERTHING):
            return "berthed"
        return "arrived" if self.arrived_at else self.status

    def without(self, *names: str) -> "Actual":
        return _actual({n: at for n, at in self.values.items() if n not in names}, self.assumed)

    def assuming(self, **values: Any) -> "Actual":
        """With these values wherever none is reported, unless one could not be true."""
        actual = self
        for name, value in values.items():
            if value is not None and name not in actual.reported.values:
                tried = _actual(actual.values | {name: value}, (*actual.assumed, name))
                actual = actual if any(out_of_order(tried)) else tried
        return actual

    def to_document(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_defaults=True)


NO_NEWS = Actual()


def _actual(values: Mapping[str, Any], assumed: tuple[str, ...]) -> Actual:
    given = {name: value for name, value in values.items() if value is not None}
    marks = tuple(name for name in Facts.model_fields if name in assumed and name in given)
    return Actual(**given, assumed=marks)


def amended(actual: Actual, changes: Mapping[str, Any]) -> Actual:
    """With a report added. None takes a value back, and with it whatever rested on it."""
    cleared = {name for name, value in changes.items() if value is None}
    given = {name: value for name, value in changes.items() if value is not None}
    if not given.keys().isdisjoint(PLACE):
        # Naming only the metres leaves the ship at its quay.
        cleared.update(PLACE if given.keys() & {"quay", "berth"} else PLACE[1:])
    if not cleared.isdisjoint(PROGRESS):
        cleared.update(PROGRESS)
    if given.get("status") == "expected":
        cleared.update(("arrived_at", *BERTHING, "unberthed_at"))
    if given.get("status") == "arrived":
        cleared.update((*BERTHING, "unberthed_at"))
    if given.get("status") == "berthed":
        cleared.add("unberthed_at")
    status = actual.status
    if "unberthed_at" in cleared and status == "sailed":
        status = "berthed"
    if "berthed_at" in cleared and actual.berthed_at:
        cleared.update((*BERTHING, *actual.assumed))
        status = None if status == "berthed" else status
    if "arrived_at" in cleared and status == "arrived":
        status = None
    values = actual.values | {"status": status} | dict.fromkeys(cleared) | given
    return _settled(_actual(values, tuple(name for name in actual.assumed if name not in given)))


def refiled(actual: Actual, before: Actual, filed: Actual) -> Actual:
    """With what a newer file says. A planner's word stands while the file only repeats itself."""
    values, assumed = actual.reported.values, set[str]()
    if filed.phase is None and before.phase is None:
        return actual
    for group in (("status",), ("arrived_at",), ("berthed_at",), PLACE, ("unberthed_at",)):
        own, old, new = ([getattr(a, name) for name in group] for a in (actual, before, filed))
        is_typed = own != old and not values.keys().isdisjoint(group)
        is_taken_back = any(old) and not any(own)
        says_more = new != old and any(new) and group[0] not in filed.assumed
        if (is_typed or is_taken_back) and not (says_more or (new != old and group == ("status",))):
            continue
        values |= dict(zip(group, new, strict=True))
        assumed |= set(group) & set(filed.assumed)
    merged = _settled(_actual(values, tuple(assumed)))
    if merged.phase in ("berthed", "sailed"):
        guesses = {n: getattr(actual, n) for n in actual.assumed if n not in merged.values}
        if merged.phase == "berthed":
            guesses.pop("unberthed_at", None)
        is_moved = merged.berth != actual.berth
        merged = merged.assuming(
            **{name: at for name, at in guesses.items() if not (is_moved and name in PLACE)}
        )
    return merged


def _settled(actual: Actual) -> Actual:
    """An assumption gives way to a report that contradicts it."""
    clashing = {name for pair in out_of_order(actual) for name in pair} & set(actual.assumed)
    if "berthed_at" in clashing and actual.status is None:
        clashing |= set(actual.assumed)
    return actual.without(*clashing)


def out_of_order(actual: Actual) -> Iterator[tuple[str, str]]:
    times = [(name, time) for name in _EVENTS if (time := getattr(actual, name))]
    for (first, earlier), (second, later) in combinations(times, 2):
        if later < earlier:
            yield first, second


def impossible(call: Call, actual: Actual, terminal: Terminal) -> str | None:
    """Why it cannot be true of the call, whatever other ships have done, if it cannot."""
    for first, second in out_of_order(actual):
        earlier, later = (in_words(getattr(actual, name), terminal) for name in (second, first))
        return (
            f"{call.label} cannot have {_EVENTS[second]} at {earlier} ({second}), "
            f"before it {_EVENTS[first].replace('been', 'was')} at {later} ({first})."
        )
    if (actual.moves_done is None) != (actual.as_of is None):
        return f"Give moves_done of {call.label} together with as_of, the time of the count."
    if actual.moves_done is not None and call.moves is None:
        return f"{call.label} has a working time and no moves, so moves_done tells nothing."
    reason = _no_such_place(actual.reported, terminal)
    return reason and f"{call.label} cannot lie there: {reason}."


def _no_such_place(actual: Actual, terminal: Terminal) -> str | None:
    if actual.quay and all(quay.id != actual.quay for quay in terminal.quays):
        return f"there is no quay {actual.quay!r}"
    quay, berth = named_place(actual, terminal)
    if actual.berth and not berth:
        return f"there is no berth {actual.berth!r}"
    if quay and actual.quay not in (None, quay.id):
        return f"berth {actual.berth} is at quay {quay.id}, not at {actual.quay}"
    if actual.position_m is None:
        return None
    if quay is None:
        return "position_m needs a quay, as the terminal has several"
    if actual.position_m >= quay.length_m:
        return f"position_m {actual.position_m} is past the end of quay {quay.id}"
    return None


def named_place(actual: Facts, terminal: Terminal) -> tuple[Quay | None, Berth | None]:
    """The quay and the berth that it names, as far as the terminal has them."""
    for quay in terminal.quays:
        for berth in quay.berths:
            if berth.id == actual.berth:
                return quay, berth
    quays = [quay for quay in terminal.quays if actual.quay in (None, quay.id)]
    return quays[0] if len(quays) == 1 else None, None


def in_words(time: datetime, terminal: Terminal) -> str:
    local = time.astimezone(terminal.zone)
    return f"{local:%a} {local.day} {local:%b %H:%M}"
