"""The columns of a schedule's tables, in a planner's words."""

from quayline.planning.terminal import Terminal
from quayline.web.forms.entry import Field
from quayline.web.forms.kinds import NUMBER, WHOLE, LocalTime, MinutesBy, Names

_STATUSES = {"expected": "Expected", "inbound": "In the channel", "alongside": "Alongside"}
_TIME_FORMAT = "yyyy-mm-dd hh:mm"
_ONE_WORK = "Give either moves or one kind of work time."

# The calls' table shows the vessel, and one of these sets of columns at a time.
CALL_VIEWS = {
    "Main": ("id", "line", "eta", "due", "length_m", "draft_m", "moves", "handling_min"),
    "Work": (
        "moves",
        "min_cranes",
        "max_cranes",
        "moves_per_crane_hour",
        "handling_min",
        "handling_min_by_cranes",
        "handling_min_by_berth",
    ),
    "Service": ("eta", "due", "deadline", "priority", "tolerance_min", "risk"),
    "Place and pins": (
        "quays",
        "preferred_position_m",
        "status",
        "berthed_at",
        "pin.quay",
        "pin.position_m",
        "pin.berth_at",
    ),
    "Ship": ("line", "length_m", "draft_m", "draft_out_m", "service", "voyage", "imo", "side"),
    "Earlier plan": ("previous.quay", "previous.position_m", "previous.berth_at"),
}


def call_fields(terminal: Terminal) -> tuple[Field, ...]:
    time = LocalTime(terminal.zone)
    quays = {"": ""} | _quays(terminal)
    return (
        Field("vessel", "Vessel"),
        Field("id", "Call", hint="Left empty on a new call, an id is made up."),
        Field("line", "Line"),
        Field("eta", "ETA", time, hint="At the channel's outer end.", when_empty=_TIME_FORMAT),
        Field("due", "Due out", time, hint="Unberthing after this counts as late."),
        Field("deadline", "Deadline", time, hint="No plan may unberth the ship after this."),
        Field("length_m", "Length", NUMBER, "m"),
        Field("draft_m", "Draft", NUMBER, "m", "On arrival."),
        Field("draft_out_m", "Draft out", NUMBER, "m", "Empty: as on arrival."),
        Field("moves", "Moves", WHOLE, hint=_ONE_WORK),
        Field("min_cranes", "Fewest cranes", WHOLE, hint="With a fixed work time: its cranes."),
        Field("max_cranes", "Most cranes", WHOLE, hint="Empty: by the ship's length."),
        Field("moves_per_crane_hour", "Crane rate", NUMBER, "moves/h", "Empty: the terminal's."),
        Field("handling_min", "Work time", WHOLE, "min", _ONE_WORK),
        _minutes_by("handling_min_by_cranes", "Time by cranes", "2: 900, 3: 660"),
        _minutes_by("handling_min_by_berth", "Time by berth", "B1: 300, B2: 360"),
        Field("priority", "Priority", NUMBER, hint="At 2, each hour of this call counts twice."),
        Field("tolerance_min", "Tolerance", WHOLE, "min", "The delay that the line accepts."),
        Field("risk", "Risk", NUMBER, hint="At 2, the call needs twice the buffer after it."),
        Field("quays", "Quays it may use", Names(), hint="With commas between.", when_empty="any"),
        Field("preferred_position_m", "Preferred position", WHOLE, "m", "Where its boxes lie."),
        Field("status", "Status", hint="At the plan's start.", options=_STATUSES),
        Field("berthed_at", "Alongside since", time, hint="For a call with the status Alongside."),
        Field("pin.quay", "Pinned quay", options=quays),
        Field("pin.position_m", "Pinned position", WHOLE, "m", "The hull's low end."),
        Field("pin.berth_at", "Pinned berthing", time),
        Field("previous.quay", "Earlier quay", hint="For counting changes.", options=quays),
        Field("previous.position_m", "Earlier position", WHOLE, "m"),
        Field("previous.berth_at", "Earlier berthing", time),
        Field("service", "Service"),
        Field("voyage", "Voyage"),
        Field("imo", "IMO"),
        Field("side", "Side to"),
    )


def period_fields(terminal: Terminal, kind: str) -> tuple[Field, ...]:
    time = LocalTime(terminal.zone)
    when = (
        Field("start", "Start", time, when_empty=_TIME_FORMAT),
        Field("end", "End", time, when_empty=_TIME_FORMAT),
        Field("reason", "Reason"),
    )
    choose = {"": "Choose…"}
    if kind == "closures":
        return (
            Field("quay", "Quay", options=choose | _quays(terminal)),
            Field("from_m", "From", WHOLE, "m", when_empty="0"),
            Field("to_m", "To", WHOLE, "m", when_empty="the end"),
            *when,
        )
    if kind == "outages":
        cranes = {crane.id: crane.id for quay in terminal.quays for crane in quay.cranes}
        return (Field("crane", "Crane", options=choose | cranes), *when)
    if kind == "stoppages":
        return (Field("quay", "Quay", options={"": "All quays"} | _quays(terminal)), *when)
    if kind == "gang_limits":
        return (Field("gangs", "Gangs", WHOLE, hint="For none at all, add a stoppage."), *when)
    return when


def _quays(terminal: Terminal) -> dict[str, str]:
    return {quay.id: quay.id for quay in terminal.quays}


def _minutes_by(path: str, label: str, example: str) -> Field:
    return Field(path, label, MinutesBy(example), "min", f"Such as {example}. {_ONE_WORK}")
