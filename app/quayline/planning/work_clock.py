"""The work calendar for many simulated runs at once."""

import numpy as np
from numpy.typing import NDArray

from quayline.planning.calendar import WorkCalendar
from quayline.planning.problem import EPSILON
from quayline.planning.shifts import DAY_MIN

Minutes = NDArray[np.float64]

_LOOK_AHEAD = 30 * DAY_MIN


class WorkClock:
    """Runs while some cranes on one quay can work, and slower while there are too few gangs."""

    def __init__(self, calendar: WorkCalendar, quay: str, cranes: int) -> None:
        self._calendar, self._quay, self._cranes = calendar, quay, cranes
        self._is_plain = not cranes or not calendar.rules
        self._times, self._readings = np.zeros(1), np.zeros(1)

    def reading(self, times: Minutes) -> Minutes:
        """The minutes of work from the problem's start until each of the times."""
        if self._is_plain:
            return times
        if times.max() > self._times[-1]:
            self._look_ahead(times.max())
        return np.interp(times, self._times, self._readings)

    def time(self, readings: Minutes) -> Minutes:
        """When the clock first shows each of the readings."""
        if self._is_plain:
            return readings
        while readings.max() > self._readings[-1] and self._times[-1] < self._calendar.last_minute:
            self._look_ahead(self._times[-1])
        # Work that ends with a shift must not be rounded into the next.
        return np.interp(readings - EPSILON / 10, self._readings, self._times)

    def _look_ahead(self, minute: float) -> None:
        horizon = 2 * int(minute) + _LOOK_AHEAD
        times, readings = [0], [0.0]
        for start, end, _, gangs in self._calendar.stretches(self._quay, 0, horizon):
            times += [start, end]
            readings += [readings[-1], readings[-1] + (end - start) * min(1, gangs / self._cranes)]
        self._times = np.array([*times, horizon], dtype=np.float64)
        self._readings = np.array([*readings, readings[-1]])
