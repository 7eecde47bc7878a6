"""EDIFACT IFTSAI, the schedule that lines send to terminals, as a row for each port of call."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from quayline.files.limits import MEGABYTE
from quayline.files.questions import quoted
from quayline.files.schedules.trade import trade_grid
from quayline.files.tables.grid import Grid
from quayline.planning.errors import InputError

MAX_EDIFACT_CHARACTERS = 5 * MEGABYTE

_START = re.compile(r"\s*(?:UNA[^\w\s]{3}.{3}\s*UN[BH]|UN[BH]\+)", re.DOTALL)
_USUAL_ADVICE = "UNA:+.? '"
_MAIN_CARRIAGE = "20"
_CANCELLATIONS = ("1", "3")
# The qualifiers of DTM, best first: the pilot station before the berth, estimates before the plan.
_TIMES = {
    "eta": ("820", "132", "232"),
    "due": ("133", "189"),
    "arrived_at": ("821",),
    "berthed_at": ("178",),
    "unberthed_at": ("186", "136"),
}
_READ = {qualifier for qualifiers in _TIMES.values() for qualifier in qualifiers}
_TIME = re.compile(r"(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(?:\d\d)?)? ?([-+]\d{1,4}|[A-Z]{1,4})?")
_TWO_DIGIT_YEARS = ("101", "201", "202", "301", "302")
_FOUR_DIGIT_YEARS = ("", "102", "203", "204", "205", "303", "304")


class _Segment:
    def __init__(self, elements: list[object]) -> None:
        self._elements = [one if isinstance(one, list) else [one] for one in elements]
        self.tag = self.at(0)

    def at(self, element: int, component: int = 0) -> str:
        components = self._elements[element] if element < len(self._elements) else []
        return str(components[component]).strip() if component < len(components) else ""


@dataclass
class _Stop:
    port: str
    terminal: str
    times: dict[str, str] = field(default_factory=dict)


@dataclass
class _Voyage:
    cells: dict[str, str]
    stops: list[_Stop] = field(default_factory=list)


def is_edifact(text: str) -> bool:
    return bool(_START.match(text))


def iftsai_grid(text: str) -> Grid:
    """A later message about a vessel's voyage replaces what an earlier one said of a port."""
    calls: dict[tuple[str, ...], list[dict[str, str]]] = {}
    for message in _messages(text):
        own: dict[tuple[str, ...], list[dict[str, str]]] = {}
        for voyage in _voyages(message):
            for record in _records(voyage):
                key = (record["imo"] or record["vessel"], record["voyage"], record["port"])
                # Without a voyage number, nothing says that two messages mean the same call.
                own.setdefault(key if record["voyage"] else (*key, record["eta"]), []).append(
                    record
                )
        calls |= own
    records = [record for group in calls.values() for record in group]
    return trade_grid(records, "Read as EDIFACT IFTSAI: a row for each port of call.")


def _segments(text: str) -> Iterator[_Segment]:
    # Imported here, as it would slow the reading of every other file.
    from pydifact import Characters, Parser
    from pydifact.exceptions import EDISyntaxError
    from pydifact.tokenizer import Tokenizer

    if len(text) > MAX_EDIFACT_CHARACTERS:
        raise InputError(f"EDIFACT is limited to {MAX_EDIFACT_CHARACTERS // MEGABYTE} MB.")
    text = text.strip().rstrip("\x1a\x00")
    advice, text = (text[:9], text[9:]) if text.startswith("UNA") else (_USUAL_ADVICE, text)
    characters = Characters.from_str(advice)
    # Some senders break their lines at 80 characters, wherever that falls.
    if characters.segment_terminator not in "\r\n":
        text = text.replace("\r", "").replace("\n", "")
    tokens = Tokenizer().get_tokens(text, characters)
    try:
        yield from (_Segment([*raw]) for raw in Parser().convert_tokens_to_raw_segments(tokens))
    except EDISyntaxError:
        raise InputError("The EDIFACT file breaks off within a segment.") from None


def _messages(text: str) -> Iterator[list[_Segment]]:
    message: list[_Segment] = []
    others, count = [], 0
    for segment in _segments(text):
        if message and segment.tag == "UNH":
            break
        if message or segment.tag == "UNH":
            message.append(segment)
        if message and segment.tag == "UNT":
            if (kind := message[0].at(2)) == "IFTSAI":
                count += 1
                yield message
            others.append(kind)
            message = []
    if message:
        raise InputError(f"The EDIFACT message {quoted(message[0].at(1))} has no end (UNT).")
    if not count:
        kind = f"is {quoted(others[0])}" if others else "holds no message"
        raise InputError(f"The EDIFACT file {kind}. Only IFTSAI, the vessel schedule, is read.")


def _voyages(message: list[_Segment]) -> list[_Voyage]:
    is_cancelled = any(one.tag == "BGM" and one.at(3) in _CANCELLATIONS for one in message)
    voyages: list[_Voyage] = []
    # Neither is set under a connecting feeder, whose ports and times are not the vessel's.
    voyage, stop = None, None
    for segment in message:
        if segment.tag == "TDT":
            voyage, stop = None, None
            if segment.at(1) == _MAIN_CARRIAGE:
                voyage = _Voyage(_vessel(segment) | {"status": "cancelled" * is_cancelled})
                voyages.append(voyage)
        elif segment.tag == "RFF" and voyage and segment.at(1) == "VON":
            voyage.cells["voyage"] = voyage.cells["voyage"] or segment.at(1, 1)
        elif segment.tag == "LOC" and voyage:
            stop = _Stop(segment.at(2) or segment.at(2, 3), segment.at(3))
            voyage.stops.append(stop)
        elif segment.tag == "DTM" and stop and segment.at(1) in _READ:
            stop.times[segment.at(1)] = _time(segment.at(1, 1), segment.at(1, 2))
    return voyages


def _vessel(transport: _Segment) -> dict[str, str]:
    code = transport.at(8)
    is_imo = len(code) == 7 and code.isdecimal()
    return {
        "vessel": transport.at(8, 3) or ("" if is_imo else code),
        "imo": code if is_imo else "",
        "line": transport.at(5),
        "voyage": transport.at(2),
    }


def _time(value: str, form: str) -> str:
    """In a form that the reader of dates knows. What is not understood is left for it to refuse."""
    match = _TIME.fullmatch("20" * (form in _TWO_DIGIT_YEARS) + value)
    if not match or form not in (*_TWO_DIGIT_YEARS, *_FOUR_DIGIT_YEARS):
        return f"{value} in format {form}" if value else ""
    year, month, day, hour, minute, zone = match.groups(default="")
    return f"{year}-{month}-{day}" + (f"T{hour}:{minute}:00 {zone}".strip() if hour else "")


def _records(voyage: _Voyage) -> Iterator[dict[str, str]]:
    stops: list[_Stop] = []
    for stop in (stop for stop in voyage.stops if stop.times):
        last = stops[-1] if stops else None
        # A port may stand once as the place of discharge, and again as the place of loading.
        is_same = last and last.port == stop.port and stop.terminal in ("", last.terminal)
        if last and is_same and last.times | stop.times == stop.times | last.times:
            last.times |= stop.times
        else:
            stops.append(stop)
    for stop in stops:
        times = {
            name: next(filter(None, map(stop.times.get, qualifiers)), "")
            for name, qualifiers in _TIMES.items()
        }
        yield voyage.cells | times | {"port": stop.port, "terminal": stop.terminal}
