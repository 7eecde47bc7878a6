"""The planning model: problems, plans, their rules and their measures. No I/O, no numba."""

from quayline.planning.zones import use_newest_zones

use_newest_zones()
