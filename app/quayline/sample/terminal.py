"""The sample terminal: a deep-sea quay and a feeder quay, up a tidal channel."""

from quayline.planning.shifts import Break, Shift
from quayline.planning.terminal import Berth, Bollard, Channel, Crane, Quay, Rates, Rules, Terminal

_OCEAN_LENGTH_M = 1300
_OCEAN_CRANES = 12
_BOLLARDS_APART_M = 25
# A crane travels as far as its power cable lets it, either side of its feed pit.
_CABLE_M = 450


def _ocean_crane(number: int) -> Crane:
    pit_m = round(_OCEAN_LENGTH_M * (number - 0.5) / _OCEAN_CRANES / 10) * 10
    return Crane(
        id=f"QC{number}",
        from_m=max(0, pit_m - _CABLE_M),
        to_m=min(_OCEAN_LENGTH_M, pit_m + _CABLE_M),
    )


OCEAN_QUAY = Quay(
    id="Ocean",
    length_m=_OCEAN_LENGTH_M,
    berths=(
        Berth(id="O1", from_m=0, to_m=450, depth_m=17),
        Berth(id="O2", from_m=450, to_m=880, depth_m=16),
        Berth(id="O3", from_m=880, to_m=_OCEAN_LENGTH_M, depth_m=13.5),
    ),
    cranes=tuple(_ocean_crane(number) for number in range(1, _OCEAN_CRANES + 1)),
    bollards=tuple(
        Bollard(id=str(number), at_m=metres)
        for number, metres in enumerate(range(0, _OCEAN_LENGTH_M + 1, _BOLLARDS_APART_M), 1)
    ),
    zero_mark="left",
)

RIVER_QUAY = Quay(
    id="River",
    length_m=440,
    layout="discrete",
    berths=(
        Berth(id="R1", from_m=0, to_m=240, depth_m=12),
        Berth(id="R2", from_m=240, to_m=440, depth_m=10.5),
    ),
    cranes=tuple(Crane(id=f"RC{number}") for number in range(1, 5)),
)

SHIFTS = tuple(
    Shift(name=name, start=start, end=end, gangs=gangs, gang_cost=cost, breaks=(meal,))
    for name, start, end, gangs, cost, meal in (
        ("Early", "06:00", "14:00", 14, 2200, Break(start="10:00", end="10:30")),
        ("Late", "14:00", "22:00", 14, 2400, Break(start="18:00", end="18:30")),
        ("Night", "22:00", "06:00", 12, 3000, Break(start="02:00", end="02:30")),
    )
)

TERMINAL = Terminal(
    name="Saltmere Container Terminal",
    time_zone="Europe/London",
    quays=(OCEAN_QUAY, RIVER_QUAY),
    channel=Channel(transit_min=60, depth_m=13.7, under_keel_fraction=0.1),
    shifts=SHIFTS,
    rules=Rules(
        time_step_min=15,
        position_step_m=5,
        margin_m=12,
        mooring_min=30,
        unmooring_min=30,
        crane_spacing_m=55,
        moves_per_crane_hour=28,
        interference=0.95,
        idle_alongside=True,
    ),
    rates=Rates(
        waiting_hour=900,
        late_hour=1200,
        late_call=2500,
        berth_hour=150,
        crane_hour=120,
        off_position_m=6,
    ),
)
