"""Numbers with decimal commas, thousands marks and units."""

import math
import re
import unicodedata
from collections.abc import Iterable

from quayline.files.tables.grid import Numeral
from quayline.files.vocabulary import meanings, squash, words

METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "dm": 0.1, "ft": 0.3048}
# Those that an option can give.
UNITS = {"m": "metres", "cm": "centimetres", "ft": "feet"}
MINUTES = {"min": 1.0, "h": 60.0}

_LONGEST = 50
_QUANTITY = re.compile(r"([-+]?) ?([.,]?\d(?:[\d.,' ]*\d)?\.?(?:[eE][-+]?\d{1,3})?) ?(\D*)")
_FEET_AND_INCHES = re.compile(r"""(\d+) ?(?:'|ft)[ -]?(\d{1,2}(?:\.\d+)?) ?(?:"|''|in)?""")
_HOURS_AND_MINUTES = re.compile(r"(\d+) ?[:h] ?([0-5]\d)(?::00| ?m| ?min)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,](\d+))?")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}([.,])(\d{3})(?:[^\d.,]\D*)?")
_CLEARLY_DECIMAL = re.compile(r"([.,])(?:\d{1,2}|\d{4,})(?![\d.,])|(?<![\d.,])0([.,])")
# Accountants write -0.12 as (0.12) or 0.12-.
_NEGATIVE = re.compile(r"\( ?([\d.,]+[^\d()]*)\)|([\d.,]+)-")
# The mark of an estimate, a footnote or an even keel, and the same quantity in another unit.
_ASIDES = re.compile(
    r"(?i)^(?:[~≈]|ca\.|approx\.?) ?| ?(?:\*+|\(est\.?\)|(?<=[a-z]) ?\(-?\d[^()]*\))$"
    r"| ?\(?(?:e[./]?k|even keel|max|fwd|aft)\.?\)?$"
)
_SIGNS = str.maketrans("−–’′″”", "--''\"\"")


def is_blank(cell: str) -> bool:
    """Whether the cell is empty or says that there is no value."""
    if not cell or cell[0].isdigit():
        return not cell
    word = squash(cell)
    return (not word and not cell.startswith("##")) or word in words("blank")


class Numbers:
    """Reads the numbers of one column.

    Whether 1,234 is a thousand or one is decided by the column's other cells, or else by whether
    a thousand is at most `largest`, the most that such a quantity can be.
    """

    def __init__(
        self,
        cells: Iterable[str] = (),
        largest: float = 0,
        units: dict[str, float] | None = None,
        unit: str | None = None,
    ) -> None:
        self.units = units or {}
        self.factor = self.units.get(unit or "", 1.0)
        self.thousands_marks = _thousands_marks(set(cells), largest / self.factor)

    def read(self, cell: str) -> float:
        """The cell's value in the model's unit. Raises ValueError."""
        value, unit = self.quantity(cell)
        return value * (self.units[unit] if unit else self.factor)

    def quantity(self, cell: str) -> tuple[float, str | None]:
        """The number as written, and the unit beside it."""
        if isinstance(cell, Numeral) or cell.isdecimal():
            return _finite(cell), None
        if len(cell) > _LONGEST:
            raise ValueError("is not a number")
        text = unicodedata.normalize("NFKC", cell.translate(_SIGNS))
        text = _ASIDES.sub("", text)
        if negative := _NEGATIVE.fullmatch(text):
            text = f"-{negative[1] or negative[2]}"
        feet = _FEET_AND_INCHES.fullmatch(text) if "ft" in self.units else None
        if feet and float(feet[2]) < 12:
            return _finite(feet[1]) + float(feet[2]) / 12, "ft"
        if "h" in self.units and (hours := _HOURS_AND_MINUTES.fullmatch(text)):
            return _finite(hours[1]) * 60 + int(hours[2]), "min"
        match = _QUANTITY.fullmatch(text)
        if not match:
            raise ValueError("is not a number")
        sign, digits, suffix = match.groups()
        return _finite(sign + self._plain(digits)), self._unit(suffix)

    def _plain(self, digits: str) -> str:
        grouped = _GROUPED.fullmatch(digits)
        either_way = _EITHER_WAY.fullmatch(digits)
        if grouped and (not either_way or either_way[1] in self.thousands_marks):
            digits = digits.replace(grouped[1], "")
        return digits.replace(",", ".")

    def _unit(self, suffix: str) -> str | None:
        unit = "ft" if suffix == "'" else meanings("units").get(squash(suffix))
        if unit in self.units:
            return unit
        if suffix and (self.units or squash(suffix) not in words("header_fillers")):
            raise ValueError("is not a number in a known unit")
        return None


def is_number(cell: str, units: dict[str, float] | None = None) -> bool:
    try:
        Numbers(units=units).quantity(cell)
    except ValueError:
        return False
    return True


def _finite(digits: str) -> float:
    try:
        value = float(digits)
    except ValueError:
        value = math.nan
    if not abs(value) < 1e15:
        raise ValueError("is not a number")
    return value


def _thousands_marks(cells: set[str], largest: float) -> set[str]:
    texts = [cell for cell in cells if not cell.isdecimal() and not isinstance(cell, Numeral)]
    open_cases = [match for text in texts if (match := _EITHER_WAY.fullmatch(text))]
    if not open_cases:
        return set()
    decimal = {found[1] or found[2] for text in texts if (found := _CLEARLY_DECIMAL.search(text))}
    for match in open_cases:
        if int(re.sub(r"\D", "", match[0])) > largest:
            decimal.add(match[1])
    return {".", ","} - decimal
