"""A terminal's fields, in a planner's words."""

from typing import NamedTuple

from quayline.planning.record import Record
from quayline.planning.terminal import Channel, Rates, Rules
from quayline.web.forms.bollard_list import BollardList
from quayline.web.forms.entry import Field
from quayline.web.forms.kinds import NUMBER, PERCENT, WHOLE


class Section(NamedTuple):
    heading: str
    remark: str
    fields: tuple[Field, ...]


NAMING = (Field("name", "Name"), Field("time_zone", "Time zone"))

LAYOUTS = {
    "continuous": "Continuous: ships lie anywhere",
    "discrete": "Discrete: one ship to a berth",
}
QUAY = (
    Field("id", "Quay name"),
    Field("length_m", "Length", WHOLE, "m"),
    Field("layout", "Layout", options=LAYOUTS),
    Field("bollards", "Bollards", BollardList(), when_empty="1: 0, 2: 25, 3: 48"),
    Field(
        "zero_mark",
        "Facing the water, 0 m is",
        hint="With a call's side to, this tells where its bow is.",
        options={"": "Not given", "left": "On the left", "right": "On the right"},
    ),
)
BERTH = (
    Field("id", "Berth"),
    Field("from_m", "From", WHOLE, "m"),
    Field("to_m", "To", WHOLE, "m"),
    Field("depth_m", "Depth", NUMBER, "m", when_empty="no limit"),
)
CRANE = (
    Field("id", "Crane"),
    Field("from_m", "Reach from", WHOLE, "m", when_empty="0"),
    Field("to_m", "Reach to", WHOLE, "m", when_empty="the end"),
    Field("max_vessel_m", "Longest ship", NUMBER, "m", "That it can work.", when_empty="any"),
)

_PARTS: dict[str, type[Record]] = {"channel": Channel, "rules": Rules, "rates": Rates}


def _setting(path: str, label: str, unit: str = "", hint: str = "") -> Field:
    """A number that falls back on the model's default when it is left empty."""
    part, _, name = path.partition(".")
    declared = _PARTS[part].model_fields[name]
    is_whole = declared.annotation is int or name == "max_crane_change"
    kind = WHOLE if is_whole else PERCENT if unit.startswith("%") else NUMBER
    default = "no limit" if declared.default is None else kind.show(declared.default)
    return Field(path, label, kind, unit, hint, when_empty=default)


_CHANNEL = (
    _setting("channel.transit_min", "Transit time", "min", "From the pilot station to the quay."),
    _setting("channel.depth_m", "Channel depth", "m", "At chart datum. Empty: tides never matter."),
    _setting("channel.under_keel_fraction", "Under-keel clearance", "% of draft"),
    Field(
        "rules.tide_wait",
        "A finished ship waits for water",
        options={"berth": "At its berth, blocking it", "anchorage": "At anchor"},
    ),
)

_MOORING = (
    _setting("rules.mooring_min", "Mooring time", "min", "From berthing to the first lift."),
    _setting("rules.unmooring_min", "Unmooring time", "min", "From the last lift to letting go."),
    _setting("rules.margin_m", "Gap at bow and stern", "m", "Kept free at each end of a ship."),
    _setting("rules.margin_fraction", "Extra gap", "% of length", "Added at each end."),
    _setting("rules.time_step_min", "Time step", "min", "Plans use multiples of this."),
    _setting("rules.position_step_m", "Position step", "m", "Such as the bollard spacing."),
)

_CRANE_WORK = (
    _setting("rules.moves_per_crane_hour", "Crane rate", "moves/h", "A call may differ."),
    _setting("rules.max_cranes", "Most cranes on a ship", hint="A call may differ."),
    _setting("rules.crane_spacing_m", "Hull for each crane", "m", "Limits cranes on short ships."),
    Field(
        "rules.crane_mode",
        "During a call, a ship keeps",
        options={
            "dedicated": "The same cranes",
            "constant": "The same number of cranes",
            "flexible": "Any number of cranes",
        },
    ),
    _setting(
        "rules.max_crane_change",
        "Largest change in cranes",
        hint="At one time, where the number may change.",
    ),
    Field(
        "rules.idle_alongside",
        "A moored ship",
        options={"False": "Is worked at once", "True": "May wait for cranes or gangs"},
    ),
    _setting(
        "rules.interference",
        "Crane efficiency",
        hint="1: no loss. 0.9: four cranes work like 3.5.",
    ),
    _setting(
        "rules.slowdown_per_m",
        "Slowdown off position",
        "% per m",
        "Extra work when a ship lies away from its boxes.",
    ),
)

_COSTS = (
    _setting("rates.waiting_hour", "Waiting", "per hour", "Times the call's priority."),
    _setting("rates.late_hour", "Leaving late", "per hour", "Times the call's priority."),
    _setting("rates.late_call", "Late penalty", "per call", "Times the call's priority."),
    _setting("rates.berth_hour", "Time alongside", "per hour"),
    _setting(
        "rates.crane_hour", "Crane at work", "per hour", "Without the gang, if shifts price it."
    ),
    _setting("rates.off_position_m", "Off position", "per metre", "From where its boxes lie."),
)

_DISSATISFACTION = (
    _setting("rules.loss_aversion", "Weight of a delay", hint="Scales the whole figure."),
    _setting("rules.loss_exponent", "Growth with delay", hint="Below 1, first hours hurt most."),
)

SECTIONS = (
    Section("Channel and tide", "", _CHANNEL),
    Section("Mooring", "", _MOORING),
    Section("Crane work", "", _CRANE_WORK),
    Section("Costs", "In any one currency. Only the cost objective uses them.", _COSTS),
    Section("Lines' dissatisfaction", "For delay beyond what a line accepts.", _DISSATISFACTION),
)
SETTINGS = tuple(field for section in SECTIONS for field in section.fields)
