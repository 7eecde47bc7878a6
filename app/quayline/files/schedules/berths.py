"""A file's berths, such as "T2(S)": which of the terminal's each is, and which side to.

Where a row also gives bollards, they tell the place more exactly.
"""

import math
import re
from typing import Any

from quayline.desk.updating.mooring import spot_at
from quayline.files.schedules.bollards import Bollards, Placing
from quayline.files.schedules.fields import BOLLARD_FIELDS
from quayline.files.schedules.rows import Row
from quayline.files.vocabulary import meanings, squash
from quayline.planning.bollards import side_to
from quayline.planning.terminal import Berth, Quay, Terminal

FROM_BERTH = "from the file's berth"

_WITH_SIDE = re.compile(r"(.+?)(?:\s*[(（]\s*(\w+)\s*[)）]|[\s/-]+([^\W\d]+))")
_DIGITS = re.compile(r"\d+")


class Berths:
    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal
        self._bollards = Bollards(terminal)
        self._placings: dict[int, Placing | None] = {}
        # Whether any row gives a bollard.
        self.met_bollards = False
        # The names that were needed, and that the terminal does not have.
        self.unknown: set[str] = set()
        self._named: dict[str, tuple[Quay, Berth | None]] = {
            squash(quay.id): (quay, None) for quay in terminal.quays
        }
        self._berths = [(quay, berth) for quay in terminal.quays for berth in quay.berths]
        for quay, berth in self._berths:
            self._named[squash(berth.id)] = self._named[squash(quay.id + berth.id)] = quay, berth

    def place(self, row: Row) -> dict[str, Any]:
        """Where the row's ship lies, as fields of an actual."""
        if placing := self._placing(row):
            at = self._spot(placing)
            inside = placing.quay.main_berth(at, at + placing.hull_m)
            exact = {"quay": placing.quay.id, "position_m": at}
            return exact | ({"berth": inside} if inside else {})
        quay, berth = self._find(row)
        return {"berth": berth.id} if berth else {"quay": quay.id} if quay else {}

    def apply(self, row: Row, meaning: str | None) -> None:
        """Takes the side from the berth and, for a call yet to berth, a wish or a pin."""
        values = row.values
        placing = self._placing(row)
        is_told = not values.keys().isdisjoint(("quays", "preferred_position_m", "pin.quay"))
        is_free = row.actual.phase not in ("berthed", "sailed") and not is_told
        if meaning in (None, "ignored") or not is_free:
            return
        quay, berth = (placing.quay, None) if placing else self._find(row)
        if quay is None:
            return
        at = self._spot(placing) if placing else None
        if berth:
            length_m = values.get("length_m", berth.to_m - berth.from_m)
            at = spot_at(self._terminal, math.ceil(length_m), quay, berth)
        wanted = {"quays": [quay.id], "preferred_position_m": at}
        if meaning == "pinned":
            values |= {"pin.quay": quay.id} | ({} if at is None else {"pin.position_m": at})
            row.filled["pin"] = FROM_BERTH
            return
        for name in (name for name, value in wanted.items() if value is not None):
            values[name], row.filled[name] = wanted[name], FROM_BERTH

    def _placing(self, row: Row) -> Placing | None:
        """Settles the row's side as well, which bollards may need or tell."""
        if row.number not in self._placings:
            self._take_side(row)
            self._placings[row.number] = self._by_bollard(row)
        return self._placings[row.number]

    def _take_side(self, row: Row) -> None:
        given = row.values.get("side")
        if given is None:
            side = self._split(row.values.get("berth", ""))[1]
        else:
            # Outside the files, only English words for a side are understood.
            side = None if side_to(given) else meanings("sides").get(squash(given))
        if side:
            row.values["side"] = side

    def _by_bollard(self, row: Row) -> Placing | None:
        values = row.values
        if not (given := [name for name in BOLLARD_FIELDS if name in values]):
            return None
        self.met_bollards = True
        if not self._bollards:
            return None
        hull_m = math.ceil(values["length_m"]) if "length_m" in values else None
        try:
            placing = self._bollards.placing(values, hull_m, self._find(row)[0])
        except ValueError as reason:
            row.doubts[given[0]] = f"its bollards are not used, as {reason}"
            return None
        if placing and placing.side:
            told = side_to(values.setdefault("side", placing.side))
            if told not in (None, placing.side):
                row.doubts["side"] = f"it is listed {told} side to, but not so by its bow and stern"
        return placing

    def _spot(self, placing: Placing) -> int:
        """The nearest place that the quay allows, so that a pin can be kept."""
        quay, at, hull_m, _ = placing
        if quay.is_discrete:
            middle = at + hull_m / 2
            return min(quay.berths, key=lambda b: max(b.from_m - middle, middle - b.to_m)).from_m
        rules = self._terminal.rules
        margin = math.ceil(rules.margin_m + rules.margin_fraction * hull_m)
        return max(0, min(max(at, margin), quay.length_m - hull_m - margin))

    def _split(self, text: str) -> tuple[str, str | None]:
        match = None if squash(text) in self._named else _WITH_SIDE.fullmatch(text)
        side = match and meanings("sides").get(squash(match[2] or match[3]))
        return (match[1], side) if match and side else (text, None)

    def _find(self, row: Row) -> tuple[Quay | None, Berth | None]:
        name = self._split(row.values.get("berth", ""))[0]
        if not name:
            return None, None
        if found := self._named.get(squash(name)):
            return found
        # "Berth 2" and "02" are B2, but "N2" is not.
        letters, numbers = _DIGITS.sub("", squash(name)), _numbers(name)
        alike = [
            (quay, berth)
            for quay, berth in self._berths
            if numbers and _numbers(berth.id) == numbers
            if letters in ("", "berth", "no", _DIGITS.sub("", squash(berth.id)))
        ]
        if len(alike) == 1:
            return alike[0]
        self.unknown.add(name)
        return None, None


def _numbers(name: str) -> list[str]:
    return [digits.lstrip("0") for digits in _DIGITS.findall(name)]
