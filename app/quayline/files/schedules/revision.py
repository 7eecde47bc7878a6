"""Comparing a newer version of a schedule with the stored one, and keeping the planner's work."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any, Literal, NamedTuple

from pydantic import ValidationError

from quayline.desk.actuals import NO_NEWS, Actual, refiled
from quayline.files.schedules.berths import FROM_BERTH
from quayline.files.schedules.filling import unused_ids
from quayline.files.vocabulary import squash
from quayline.planning.call import WORK_FIELDS, Call
from quayline.planning.errors import InputError
from quayline.planning.validation import describe_errors

# Fields that change together. A file with no pin column must never unpin a call.
_GROUPS = [
    WORK_FIELDS,
    *((name,) for name in Call.model_fields if name not in (*WORK_FIELDS, "id")),
]
_KEPT_UNLESS_GIVEN = ("pin", "status", "previous", "berthed_at")
# Less than a week, or a weekly service's next call would pass for this one running late.
_MOST_SLIP = timedelta(days=4)
_MOST_SLIP_OF_A_VOYAGE = timedelta(days=45)
_SHORT_STAY = timedelta(hours=12)
_MOST_CANDIDATES = 20


class Version(NamedTuple):
    call: Call
    # By field, how a value that the file lacked was filled.
    filled: dict[str, str]
    # The call as its file last gave it; None for one entered by hand.
    uploaded: Call | None
    actual: Actual = NO_NEWS
    uploaded_actual: Actual = NO_NEWS
    # Whether it has left the schedule for the record: it has sailed, or was dropped.
    is_away: bool = False
    # The fields that hold news, as from a line's events. Unlike edits, they give way to a file's.
    heard: Collection[str] = ()


class Difference(NamedTuple):
    field: str
    stored: Any
    in_file: Any


@dataclass
class Change:
    # "deleted" is a call of the file that the planner took out of the schedule.
    kind: Literal["new", "changed", "gone", "deleted", "same"]
    before: Version | None
    after: Version | None
    taken: list[Difference] = field(default_factory=list)
    # The planner's edits that stand although the file says otherwise.
    kept: list[Difference] = field(default_factory=list)

    @property
    def call(self) -> Call:
        return next(version.call for version in (self.after, self.before) if version)

    @property
    def has_sailed(self) -> bool:
        """Whether it is gone from the file because it has come and gone."""
        phase = self.before.actual.phase if self.before else None
        return self.kind == "gone" and phase in ("berthed", "sailed")

    @property
    def is_notable(self) -> bool:
        return self.kind != "same" or bool(self.kept) or self.is_pinned_too_early

    @property
    def is_pinned_too_early(self) -> bool:
        call = self.call
        pinned_at = call.pinned.berth_at if call.status == "expected" else None
        return self.after is not None and pinned_at is not None and pinned_at < call.eta


def revise(
    stored: list[Version],
    deleted: list[Version],
    incoming: list[Version],
    used_ids: Collection[str] = (),
) -> list[Change]:
    """What becomes of every call, in order of ETA. `used_ids` are those of yet older calls."""
    pairs = _pair_up([*stored, *deleted], incoming)
    unwanted = {pairs.pop(place) for place in list(pairs) if place >= len(stored)}
    carried = {name for new in incoming for name in new.call.model_fields_set}
    changes = []
    for place, old in enumerate(stored):
        if place in pairs:
            changes.append(_merge(old, incoming[pairs[place]], carried))
        elif old.is_away:
            continue
        elif old.uploaded is None:
            changes.append(Change("same", old, old))
        else:
            changes.append(Change("gone", old, None))
    taken = {*used_ids, *(old.call.id for old in stored)}
    spare_ids = unused_ids({*taken, *(new.call.id for new in incoming)}, len(stored))
    for place in sorted(set(range(len(incoming))) - set(pairs.values())):
        new = incoming[place]
        if new.call.id in taken:
            new = new._replace(call=new.call.replace(id=next(spare_ids)))
        changes.append(Change("deleted" if place in unwanted else "new", None, new))
    return sorted(changes, key=lambda change: change.call.eta)


def calls_in_common(stored: list[Version], incoming: list[Version]) -> int:
    return len(_pair_up(stored, incoming))


def _as_filed(version: Version) -> Call:
    return version.uploaded or version.call


def _own_id(version: Version) -> str | None:
    return None if "id" in version.filled else _as_filed(version).id


def _name(version: Version) -> str:
    return squash(_as_filed(version).vessel) or _as_filed(version).vessel


# Surest first. An id alone comes last, as files renumber their rows; then the vessel was swapped.
_MATCHES: list[tuple[Callable[[Version], tuple[object, ...]], timedelta]] = [
    (lambda one: (_name(one), _as_filed(one).eta), _MOST_SLIP),
    (lambda one: (_name(one), _as_filed(one).voyage), _MOST_SLIP_OF_A_VOYAGE),
    (lambda one: (_name(one), _own_id(one)), _MOST_SLIP_OF_A_VOYAGE),
    (lambda one: (_name(one),), _MOST_SLIP),
    (lambda one: (_as_filed(one).imo,), _MOST_SLIP),
    (lambda one: (_own_id(one), _as_filed(one).service or _as_filed(one).voyage), _MOST_SLIP),
]


def _pair_up(stored: list[Version], incoming: list[Version]) -> dict[int, int]:
    """From places in `stored` to places in `incoming`."""
    pairs: dict[int, int] = {}
    for key, most_slip in _MATCHES:
        used = set(pairs.values())
        for slip, old, new in sorted(_candidates(stored, incoming, key, pairs)):
            if slip <= most_slip and old not in pairs and new not in used:
                pairs[old] = new
                used.add(new)
    return pairs


def _candidates(
    stored: list[Version],
    incoming: list[Version],
    key: Callable[[Version], tuple[object, ...]],
    pairs: dict[int, int],
) -> Iterator[tuple[timedelta, int, int]]:
    waiting = defaultdict(list)
    for place, version in enumerate(stored):
        if place not in pairs and None not in key(version):
            waiting[key(version)].append((_as_filed(version).eta, place))
    for new in set(range(len(incoming))) - set(pairs.values()):
        eta = incoming[new].call.eta
        slips = sorted((abs(eta - old_eta), old) for old_eta, old in waiting[key(incoming[new])])
        yield from (
            (slip, old, new)
            for slip, old in slips[:_MOST_CANDIDATES]
            if _may_be(stored[old], incoming[new], slip)
        )


def _may_be(old: Version, new: Version, slip: timedelta) -> bool:
    """A ship that is due after a call of hers has ended is calling again."""
    actual = old.actual
    if actual.reported.phase in ("berthed", "sailed"):
        ends = max(filter(None, (actual.unberthed_at, old.call.due, old.call.eta + _SHORT_STAY)))
        return new.call.eta <= ends or (
            not old.is_away and slip <= _MOST_SLIP and _is_named_alike(old, new)
        )
    return actual.phase != "sailed" or slip <= _MOST_SLIP


def _is_named_alike(old: Version, new: Version) -> bool:
    keys = ((_own_id(one), _as_filed(one).voyage) for one in (old, new))
    return any(ours and ours == theirs for ours, theirs in zip(*keys, strict=True))


def _merge(old: Version, new: Version, carried: set[str]) -> Change:
    change = Change("same", old, old)
    values: dict[str, Any] = {}
    as_filed: dict[str, Any] = {"id": new.call.id}
    filled = dict(old.filled)
    for group in _GROUPS:
        now, base, offered = (_values(c, group) for c in (old.call, _as_filed(old), new.call))
        if not _is_offered(group, old, new, carried):
            continue
        as_filed |= offered
        differences = [Difference(n, now[n], offered[n]) for n in group if now[n] != offered[n]]
        if now != base and differences and (group[0] not in old.heard or offered == base):
            change.kept += differences
            continue
        change.taken += differences
        values |= offered
        filled = {name: how for name, how in filled.items() if name not in group}
        filled |= {name: how for name, how in new.filled.items() if name in group}
    try:
        call = old.call.replace(**values)
    except ValidationError as error:
        raise InputError(
            f"The file and the edits to {old.call.label} disagree: {describe_errors(error)[0]}"
        ) from None
    actual = refiled(old.actual, old.uploaded_actual, new.actual)
    uploaded = _as_filed(old).model_copy(update=as_filed)
    change.after = Version(call, filled, uploaded, actual, new.actual)
    was, now_is = _in_words(old.actual, is_away=old.is_away), _in_words(actual, is_away=False)
    if was != now_is:
        change.taken.insert(0, Difference("status", was, now_is))
    change.kind = "changed" if change.taken else "same"
    return change


def _in_words(actual: Actual, *, is_away: bool) -> str:
    if actual.phase == "berthed":
        return f"alongside at {berth}" if (berth := actual.reported.berth) else "alongside"
    return "dropped" if is_away and actual.phase != "sailed" else actual.phase or "expected"


def _values(call: Call, group: tuple[str, ...]) -> dict[str, Any]:
    return {name: getattr(call, name) for name in group}


def _is_offered(group: tuple[str, ...], old: Version, new: Version, carried: set[str]) -> bool:
    """Whether the file has a say: its silence, or a guess, never replaces a known value."""
    if old.filled.get(group[0]) == FROM_BERTH:
        return True
    if group[0] in _KEPT_UNLESS_GIVEN:
        return group[0] in new.call.model_fields_set
    if new.filled.keys() & set(group):
        is_unknown = all(value is None for value in _values(old.call, group).values())
        return is_unknown or bool(old.filled.keys() & set(group))
    return not carried.isdisjoint(group)
