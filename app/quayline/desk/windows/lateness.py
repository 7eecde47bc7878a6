"""How late the ships of a service usually are."""

import math
import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from quayline.planning.service_windows import ServiceWindow, service_key
from quayline.planning.shifts import DAY_MIN

# The arrivals on record that it takes to tell a service's or a line's habits from the others'.
FEWEST_OWN_ARRIVALS = 8
# A ship that is later than this has left out a week.
_LATEST_MIN = 6 * DAY_MIN


@dataclass(frozen=True)
class Lateness:
    """By the minutes that ETAs have slipped or, without those, as the stress test supposes."""

    late_share: float = 0
    late_mean_h: float = 0
    slips: Sequence[int] = ()
    # Both by `service_key` of the name.
    by_service: Mapping[str, Sequence[int]] = field(default_factory=dict)
    by_line: Mapping[str, Sequence[int]] = field(default_factory=dict)

    def describe(self) -> str:
        if self.slips:
            return f"Ships are as late as the {len(self.slips):,} arrivals on record were."
        if not (self.late_share and self.late_mean_h):
            return "Every ship is on time."
        share, mean_h = self.late_share, self.late_mean_h
        return f"{share:.0%} of ships are taken to be late, by {mean_h:g} h on average."

    def draw(self, window: ServiceWindow, weeks: int, rng: random.Random) -> list[int]:
        """Minutes late, week by week. An early ship waits for its window.

        One is drawn from each equal share of the distribution, so that a few weeks are typical.
        """
        own = (
            self.by_service.get(service_key(window.service), ()),
            self.by_line.get(service_key(window.line), ()),
        )
        slips = sorted(next((one for one in own if len(one) >= FEWEST_OWN_ARRIVALS), self.slips))
        shares = [(week + rng.random()) / weeks for week in range(weeks)]
        rng.shuffle(shares)
        late = (slips[int(at * len(slips))] if slips else self._supposed(at) for at in shares)
        return [min(max(0, minutes), _LATEST_MIN) for minutes in late]

    def _supposed(self, share: float) -> int:
        if 1 - share >= self.late_share:
            return 0
        return round(-60 * self.late_mean_h * math.log((1 - share) / self.late_share))


PUNCTUAL = Lateness()
