"""What a repair changes, and what that costs."""

from collections import Counter
from dataclasses import dataclass

from quayline.analysis.comparison import Change, changes, duration
from quayline.planning.measures import measure
from quayline.planning.plan import Plan, Stay
from quayline.planning.problem import Problem


@dataclass(frozen=True)
class Toll:
    """`renamed` calls only get other cranes. It `is_weighted` if a changed call has a priority."""

    changed: list[Change]
    renamed: int
    more_port_time_h: float
    is_weighted: bool

    @property
    def longest_delay_min(self) -> int:
        return max([0, *(change.leaves_later_min for change in self.changed)])

    def describe(self) -> str:
        """As in "changes 2 calls, delays none by more than 3 h, and adds 4.5 h in port"."""
        parts = [f"changes {_calls(len(self.changed))}", *self._how()] if self.changed else []
        if self.renamed:
            parts.append(f"gives {_calls(self.renamed, 'more ' * bool(parts))} other cranes")
        hours = self.more_port_time_h
        amount = f"{abs(hours):,.1f} h" if abs(hours) >= 0.05 else "no time"
        time = f"{'saves' if hours <= -0.05 else 'adds'} {amount} in port"
        time += ", weighted by priority" if self.is_weighted else ""
        return f"{', '.join(parts)}{',' * (len(parts) > 1)} and {time}" if parts else time

    def _how(self) -> list[str]:
        is_one = len(self.changed) == 1
        whom = "it by" if is_one else "none by more than"
        stays = [(change.before, change.after) for change in self.changed]
        metres = [
            abs(new.position_m - old.position_m) for old, new in stays if old.quay == new.quay
        ]
        furthest, elsewhere = max(metres, default=0), len(stays) - len(metres)
        earlier = -min(change.later_min for change in self.changed)
        parts = (
            (elsewhere, f"takes {'it' if is_one else elsewhere} to another quay"),
            (furthest, f"moves {whom} {furthest:,} m"),
            (earlier > 0, f"advances {whom} {duration(earlier)}"),
            (self.longest_delay_min, f"delays {whom} {duration(self.longest_delay_min)}"),
        )
        return [words for is_so, words in parts if is_so]


def toll(problem: Problem, before: Plan, after: Plan) -> Toll:
    changed = changes(problem, after, problem, before)
    was, now = (measure(problem, plan)["port_time"] for plan in (before, after))
    names = {change.call for change in changed}
    work = {stay.call: _crane_work(stay) for stay in before.calls if stay.call not in names}
    return Toll(
        changed=changed,
        renamed=sum(s.call in work and work[s.call] != _crane_work(s) for s in after.calls),
        more_port_time_h=now - was,
        is_weighted=any(call.priority != 1 for call in problem.calls if call.id in names),
    )


def _crane_work(stay: Stay) -> Counter[str]:
    seconds = Counter[str]()
    for spell in stay.work:
        seconds.update(dict.fromkeys(spell.cranes, int((spell.end - spell.start).total_seconds())))
    return seconds


def _calls(count: int, kind: str = "") -> str:
    return f"{count} {kind}call{'' if count == 1 else 's'}"
