"""News: what a schedule and its terminal say now that a plan did not know."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from typing import Literal

from quayline.analysis.comparison import duration
from quayline.analysis.report import Report
from quayline.desk.actuals import PLACE, Actual, in_words
from quayline.desk.updating.known import Basis, Known
from quayline.desk.updating.update import Update
from quayline.planning.call import Call
from quayline.planning.problem import PERIOD_TYPES, Problem
from quayline.planning.record import Period
from quayline.planning.terminal import Terminal

Kind = Literal[
    "arrived",
    "berthed",
    "shifted",
    "progress",
    "sailed",
    "taken_back",
    "eta",
    "new",
    "gone",
    "changed",
    "period",
    "terminal",
    "clash",
]

# How the headline counts one and several, in its order.
_COUNTED: dict[Kind, tuple[str, str]] = {
    "sailed": ("sailed", "sailed"),
    "berthed": ("berthed", "berthed"),
    "shifted": ("shifted", "shifted"),
    "arrived": ("arrived", "arrived"),
    "progress": ("count of moves", "counts of moves"),
    "taken_back": ("report taken back", "reports taken back"),
    "eta": ("ETA moved", "ETAs moved"),
    "new": ("new call", "new calls"),
    "gone": ("call gone", "calls gone"),
    "changed": ("call amended", "calls amended"),
    "period": ("change to closures or cranes", "changes to closures or cranes"),
    "terminal": ("change to the terminal", "changes to the terminal"),
    "clash": ("clash", "clashes"),
}
_FIELD_NAMES = {"due": "ETD", "length_m": "length", "draft_m": "draft", "draft_out_m": "draft out"}
_MOST_CLASHES = 50


class NewsItem(Report):
    """`calls` are the ids of the calls that it is about, if any."""

    kind: Kind
    calls: tuple[str, ...] = ()
    message: str


def headline(news: Sequence[NewsItem]) -> str:
    """As in "3 ETAs moved, 1 new call, 2 clashes"."""
    return ", ".join(by_kind(news))


def by_kind(news: Sequence[NewsItem]) -> dict[str, list[NewsItem]]:
    """Under headings such as "3 ETAs moved"."""
    groups = {kind: [item for item in news if item.kind == kind] for kind in _COUNTED}
    return {
        f"{len(items)} {_COUNTED[kind][len(items) > 1]}": items
        for kind, items in groups.items()
        if items
    }


def news_since(
    basis: Basis, planned: Problem, today: Known | None, sailed: Mapping[str, Actual]
) -> list[NewsItem]:
    """`planned` is the plan's own problem. `sailed` are the actuals of calls that are past."""
    calls = {call.id: call for call in today.problem.calls} if today else {}
    earlier, terminal = {call.id: call for call in basis.problem.calls}, planned.terminal
    news: list[NewsItem] = []
    for name, then in earlier.items():
        if today and name in calls:
            news += _of_actuals(then, basis.actual(name), today.actual(name), terminal)
            news += _of_call(then, calls[name], today.actual(name), terminal)
        elif name in sailed and name not in basis.sailed:
            news.append(_item("sailed", then, _sailing(sailed[name], terminal)))
        elif name not in basis.sailed:
            news.append(_item("gone", then, "is no longer in the schedule"))
    if today:
        for call in (call for name, call in calls.items() if name not in earlier):
            news.append(_item("new", call, f"is new, with ETA {in_words(call.eta, terminal)}"))
        news += _of_periods(basis.problem, today.problem, planned)
        news += _of_terminal(planned, today.problem)
    return sorted(news, key=lambda item: list(_COUNTED).index(item.kind))


def clashes(update: Update) -> list[NewsItem]:
    """Where the plan in force no longer works, given the problem that an update would plan."""
    faults = update.clashes[:_MOST_CLASHES]
    return [NewsItem(kind="clash", calls=fault.calls, message=fault.message) for fault in faults]


def _item(kind: Kind, call: Call, what: str) -> NewsItem:
    return NewsItem(kind=kind, calls=(call.id,), message=f"{call.label} {what}.")


def _sailing(actual: Actual, terminal: Terminal) -> str:
    time = actual.reported.unberthed_at
    return f"sailed {in_words(time, terminal)}" if time else "has sailed"


def _place(actual: Actual) -> str:
    metres = None if actual.position_m is None else f"{actual.position_m} m"
    return " ".join(filter(None, (actual.berth or actual.quay, metres)))


def _of_actuals(call: Call, before: Actual, now: Actual, terminal: Terminal) -> Iterator[NewsItem]:
    was, said = before.reported, now.reported
    changed = {name for name, value in said if value != getattr(was, name)}
    if said.status == "berthed" and before.berthed_at not in (None, now.berthed_at):
        changed.add("berthed_at")
    if not changed or (said.phase == "expected" and was.phase is None and not before.phase):
        return
    if said.phase == "sailed":
        yield _item("sailed", call, _sailing(now, terminal))
    elif said.phase == "berthed":
        where = _place(said)
        if was.phase == "berthed" and _place(was) not in ("", where) and where:
            yield _item("shifted", call, f"now lies at {where}, not {_place(was)}")
        elif was.phase != "berthed" or changed & {"berthed_at", *PLACE}:
            when = f" since {in_words(now.berthed_at, terminal)}" if now.berthed_at else ""
            yield _item("berthed", call, f"is alongside{where and f' at {where}'}{when}")
        if said.as_of and changed & {"moves_done", "as_of"}:
            counted = f"had {said.moves_done:,} moves done by {in_words(said.as_of, terminal)}"
            yield _item("progress", call, counted)
    elif said.phase == "arrived" and was.phase not in ("berthed", "sailed"):
        when = f" {in_words(said.arrived_at, terminal)}" if said.arrived_at else ""
        yield _item("arrived", call, f"arrived{when}, and has not berthed")
    elif was.phase != "expected":
        what = "arrived" if was.phase == "arrived" else "berthed"
        yield _item("taken_back", call, f"has not {what} after all")


def _of_call(then: Call, call: Call, actual: Actual, terminal: Terminal) -> Iterator[NewsItem]:
    if call == then:
        return
    changed = [name for name, value in call if value != getattr(then, name)]
    if "eta" in changed and actual.reported.phase in (None, "expected"):
        hours = (call.eta - then.eta) / timedelta(hours=1)
        gap = (
            f"{abs(hours) / 24:.0f} days" if abs(hours) >= 72 else duration(round(abs(hours) * 60))
        )
        shift = f"{gap or 'a moment'} {'later' if hours > 0 else 'earlier'}"
        yield _item("eta", call, f"is now due {in_words(call.eta, terminal)}, {shift}")
        # A departure moves with its arrival.
        changed = [name for name in changed if name != "due"]
    if others := [_new_value(name, then, call, terminal) for name in changed if name != "eta"]:
        yield _item("changed", call, f"has changed: {'; '.join(others)}")


def _new_value(name: str, then: Call, call: Call, terminal: Terminal) -> str:
    """As in "moves 1,891 → 1,795". What has no short form is only named."""

    def short(value: object) -> str | None:
        if isinstance(value, datetime):
            return in_words(value, terminal)
        if isinstance(value, int | float):
            return f"{round(value, 2):,g}{' m' * name.endswith('_m')}"
        return "none" if value is None else value if isinstance(value, str) else None

    label = _FIELD_NAMES.get(name, name.removesuffix("_m").replace("_", " "))
    old, new = (short(getattr(each, name)) for each in (then, call))
    return f"{label} {old} → {new}" if old and new else label


def _of_periods(before: Problem, today: Problem, planned: Problem) -> Iterator[NewsItem]:
    for kind in PERIOD_TYPES:
        then, now = (
            [each for each in getattr(problem, kind) if each.end > planned.start]
            for problem in (before, today)
        )
        noun = kind.removesuffix("s").replace("_", " ")
        for period in (each for each in now if each not in then):
            was = next((each for each in then if _is_same(each, period, now)), None)
            opening = f"The {noun} has changed" if was else f"New {noun}"
            yield NewsItem(
                kind="period", message=f"{opening}: {period_in_words(period, today.terminal)}."
            )
        for period in (each for each in then if each not in now):
            if not any(_is_same(period, each, now) for each in now):
                yield NewsItem(
                    kind="period",
                    message=f"No more {noun}: {period_in_words(period, today.terminal)}.",
                )


def _is_same(old: Period, new: Period, standing: Sequence[Period]) -> bool:
    """Whether only its end has moved."""
    return old not in standing and dict(old) | {"end": new.end} == dict(new)


def period_in_words(period: Period, terminal: Terminal) -> str:
    start, end = (in_words(time, terminal) for time in (period.start, period.end))
    subject = getattr(period, "crane", None) or getattr(period, "quay", None)
    reason = f" ({period.reason})" if period.reason else ""
    return f"{f'{subject}, ' if subject else ''}{start} to {end}{reason}"


def _of_terminal(planned: Problem, today: Problem) -> Iterator[NewsItem]:
    parts = [name for name, value in today.terminal if value != getattr(planned.terminal, name)]
    if parts:
        what = ", ".join(parts).replace("_", " ")
        yield NewsItem(kind="terminal", message=f"The terminal has changed: {what}.")
    if _has_other_tide(planned, today):
        yield NewsItem(kind="terminal", message="The tide table has changed.")


def _has_other_tide(planned: Problem, today: Problem) -> bool:
    """Each problem holds only the part of the table that is near its calls."""
    if planned.tide is None or today.tide is None:
        return planned.tide != today.tide
    tables = planned.tide.points, today.tide.points
    first = max(planned.start, *(points[0].time for points in tables))
    last = min(points[-1].time for points in tables)
    then, now = ([p for p in points if first <= p.time <= last] for points in tables)
    return then != now or (last < first and tables[0] != tables[1])
