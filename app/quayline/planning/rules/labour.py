"""No more cranes may be at work than there are gangs."""

from collections.abc import Iterator, Sequence
from operator import attrgetter

from quayline.planning.gangs import gangs_at_work
from quayline.planning.prepared import Prepared
from quayline.planning.stays import Berthing

_MOST_NAMED = 4


def gang_shortages(
    prepared: Prepared, stays: Sequence[Berthing]
) -> Iterator[tuple[list[Berthing], str]]:
    """The calls at work when gangs run short, and a sentence. Each set of calls is told once."""
    if not prepared.calendar.limits_gangs:
        return
    short = [each for each in gangs_at_work(prepared, stays) if each[1] > each[0].gangs]
    ahead = sorted(stays, key=attrgetter("work_start"))[::-1] if short else []
    begun: list[Berthing] = []
    told: list[Berthing] = []
    for (at, _, shift, gangs), cranes in short:
        while ahead and ahead[-1].work_start <= at:
            begun.append(ahead.pop())
        begun = [stay for stay in begun if stay.work_end > at]
        working = [
            stay
            for stay in begun
            if stay.cranes_at(at) and prepared.calendar.worked(stay.quay.id, at, at + 1)
        ]
        if working and set(working) <= set(told):
            continue
        told = working
        names = ", ".join(stay.label for stay in working[:_MOST_NAMED])
        names += f" and {len(working) - _MOST_NAMED} more" if working[_MOST_NAMED:] else ""
        who = f"the {shift.shift.name} shift" if shift else "the terminal"
        has = f"{who} has {gangs_in_words(gangs)} then"
        yield working, f"{cranes} cranes are at work at {prepared.clock(at)} on {names}, but {has}"


def gangs_in_words(count: int) -> str:
    return "1 gang" if count == 1 else f"{count} gangs"
