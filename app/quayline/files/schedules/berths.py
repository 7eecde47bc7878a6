"""A file's berths, such as "T2(S)": which of the terminal's each is, and which side to."""

import math
import re

from quayline.desk.updating.mooring import spot_at
from quayline.files.schedules.rows import Row
from quayline.files.vocabulary import meanings, squash
from quayline.planning.terminal import Berth, Quay, Terminal

FROM_BERTH = "from the file's berth"

_WITH_SIDE = re.compile(r"(.+?)(?:\s*[(（]\s*(\w+)\s*[)）]|[\s/-]+([^\W\d]+))")
_DIGITS = re.compile(r"\d+")


class Berths:
    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal
        # The names that were needed, and that the terminal does not have.
        self.unknown: set[str] = set()
        self._named: dict[str, tuple[Quay, Berth | None]] = {
            squash(quay.id): (quay, None) for quay in terminal.quays
        }
        self._berths = [(quay, berth) for quay in terminal.quays for berth in quay.berths]
        for quay, berth in self._berths:
            self._named[squash(berth.id)] = self._named[squash(quay.id + berth.id)] = quay, berth

    def place(self, row: Row) -> dict[str, str]:
        """Where the row's ship lies, as fields of an actual."""
        quay, berth = self._find(row)
        return {"berth": berth.id} if berth else {"quay": quay.id} if quay else {}

    def apply(self, row: Row, meaning: str | None) -> None:
        """Takes the side from the berth and, for a call yet to berth, a wish or a pin."""
        values = row.values
        if side := self._split(values.get("berth", ""))[1]:
            values.setdefault("side", side)
        is_told = not values.keys().isdisjoint(("quays", "preferred_position_m", "pin.quay"))
        is_free = row.actual.phase not in ("berthed", "sailed") and not is_told
        if meaning in (None, "ignored") or not is_free:
            return
        quay, berth = self._find(row)
        if quay is None:
            return
        length_m = values.get("length_m", berth.to_m - berth.from_m if berth else 0)
        at = berth and spot_at(self._terminal, math.ceil(length_m), quay, berth)
        wanted = {"quays": [quay.id], "preferred_position_m": at}
        if meaning == "pinned":
            values |= {"pin.quay": quay.id} | ({} if at is None else {"pin.position_m": at})
            row.filled["pin"] = FROM_BERTH
            return
        for name in (name for name, value in wanted.items() if value is not None):
            values[name], row.filled[name] = wanted[name], FROM_BERTH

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
