"""The terminal editor's form: its settings, its shifts, and its quays with their rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, Self

from quayline.planning.shifts import Shift, require_no_overlap
from quayline.planning.terminal import Berth, Crane, Quay, Rates, Rules, Terminal
from quayline.store.renaming import Renames
from quayline.web.forms.entry import Entry, Field, Mistake, row_keys
from quayline.web.forms.shift_fields import SHIFT
from quayline.web.forms.terminal_fields import BERTH, CRANE, NAMING, QUAY, SETTINGS

# What a new terminal's form starts from: figures of an ordinary terminal, not the model's zeros.
STARTING_POINT = Terminal(
    name="New terminal",
    time_zone="UTC",
    quays=(
        Quay(
            id="Main",
            length_m=1000,
            cranes=tuple(Crane(id=f"QC{number}") for number in range(1, 9)),
        ),
    ),
    rules=Rules(
        time_step_min=15,
        position_step_m=5,
        margin_m=10,
        mooring_min=30,
        unmooring_min=30,
        crane_spacing_m=50,
        moves_per_crane_hour=28,
    ),
    rates=Rates(waiting_hour=1000, late_hour=1000, berth_hour=150, crane_hour=400),
)

# The page's script puts a key of its own in this place when it copies a blank row.
_BLANK = "blank"
# Begins the hidden input that holds a row's stored name, which tells a rename from a new row.
_WAS = "was."


@dataclass
class QuayForm:
    quay: Entry
    berths: list[Entry]
    cranes: list[Entry]

    @classmethod
    def blank(cls) -> Self:
        return cls(Entry(f"quays.{_BLANK}", "", QUAY, {}, {}), [], [])

    def blank_row(self, part: str) -> Entry:
        fields = BERTH if part == "berths" else CRANE
        return Entry(f"{self.quay.prefix}.{part}.{_BLANK}-row", "", fields, {}, {})

    def build(self) -> Quay | None:
        berths = [entry.build(Berth) for entry in self.berths]
        cranes = [entry.build(Crane) for entry in self.cranes]
        if None in berths or None in cranes:
            self.quay.build(Quay, layout=None)
            return None
        quay = self.quay.build(Quay, berths=berths, cranes=cranes)
        # The quay finds a bollard past its end, but the list is where that is mended.
        if self.quay.errors.get("", "").startswith("bollard "):
            self.quay.errors["bollards"] = self.quay.errors.pop("")
        return quay


class TerminalForm:
    """The whole form is sent every time, so it needs nothing from the stored terminal."""

    def __init__(self, typed: Mapping[str, str]) -> None:
        self.settings = Entry("terminal", "Terminal", NAMING + SETTINGS, {}, typed)
        self.quays = [
            QuayForm(
                quay,
                _rows(typed, f"{quay.prefix}.berths", f"{quay.title}, berth", BERTH),
                _rows(typed, f"{quay.prefix}.cranes", f"{quay.title}, crane", CRANE),
            )
            for quay in _rows(typed, "quays", "Quay", QUAY)
        ]
        self.shifts = _rows(typed, "shifts", "Shift", SHIFT)
        self.blank_shift = Entry(f"shifts.{_BLANK}", "New shift", SHIFT, {}, {})
        self.former_names = {name: text for name, text in typed.items() if name.startswith(_WAS)}

    @classmethod
    def showing(cls, terminal: Terminal, **instead: str) -> Self:
        stored: dict[str, Any] = terminal.model_dump() | instead
        texts = _texts("terminal", NAMING + SETTINGS, stored)
        for number, quay in enumerate(stored["quays"]):
            texts |= _texts(f"quays.{number}", QUAY, quay)
            for part, fields in (("berths", BERTH), ("cranes", CRANE)):
                for row, values in enumerate(quay[part]):
                    texts |= _texts(f"quays.{number}.{part}.{row}", fields, values)
        for number, shift in enumerate(stored["shifts"]):
            texts |= _texts(f"shifts.{number}", SHIFT, shift)
        return cls(texts | {_WAS + name: texts[name] for name in texts if name.endswith(".id")})

    def build(self) -> Terminal | None:
        quays = [form.build() for form in self.quays]
        shifts = self._build_shifts()
        self._refuse_repeated_names()
        self._refuse_repeated_bollards(quays)
        if not quays:
            self.settings.refuse("add at least one quay")
        if self.mistakes():
            # So that the settings' own mistakes are shown in the same go.
            self.settings.build(Terminal, quays=STARTING_POINT.quays)
            return None
        return self.settings.build(Terminal, quays=quays, shifts=shifts)

    def mistakes(self) -> list[Mistake]:
        entries = chain([self.settings], self.shifts, *self._parts().values())
        return [mistake for entry in entries for mistake in entry.mistakes()]

    def renames(self) -> Renames:
        def of(entries: list[Entry]) -> dict[str, str]:
            was = (self.former_names.get(_WAS + entry.input_name("id")) for entry in entries)
            pairs = zip(was, (entry.text("id") for entry in entries), strict=True)
            return {old: new for old, new in pairs if old and old != new}

        return Renames(*map(of, self._parts().values()))

    def _build_shifts(self) -> list[Shift]:
        """Those that are sound. Of two that overlap, the later row has the mistake."""
        shifts: list[Shift] = []
        for entry in self.shifts:
            if shift := entry.build(Shift):
                try:
                    require_no_overlap([*shifts, shift])
                    shifts.append(shift)
                except ValueError as overlap:
                    entry.errors["start"] = str(overlap)
        return shifts

    def _parts(self) -> dict[str, list[Entry]]:
        return {
            "quay": [form.quay for form in self.quays],
            "berth": [entry for form in self.quays for entry in form.berths],
            "crane": [entry for form in self.quays for entry in form.cranes],
        }

    def _refuse_repeated_names(self) -> None:
        for kind, entries in self._parts().items():
            taken = set()
            for entry in entries:
                if entry.text("id") in taken:
                    entry.errors.setdefault("id", f"another {kind} has this name")
                taken.add(entry.text("id"))

    def _refuse_repeated_bollards(self, quays: Sequence[Quay | None]) -> None:
        taken = set()
        for form, quay in zip(self.quays, quays, strict=True):
            for bollard in quay.bollards if quay else ():
                if bollard.id in taken:
                    message = f"another bollard of the terminal is named {bollard.id}"
                    form.quay.errors.setdefault("bollards", message)
                taken.add(bollard.id)


def _rows(typed: Mapping[str, str], prefix: str, noun: str, fields: Sequence[Field]) -> list[Entry]:
    def title(key: str, row: int) -> str:
        return f"{noun} {typed.get(f'{prefix}.{key}.{fields[0].path}') or row}"

    keys = enumerate(row_keys(typed, prefix), 1)
    return [Entry(f"{prefix}.{key}", title(key, row), fields, {}, typed) for row, key in keys]


def _texts(prefix: str, fields: Sequence[Field], stored: Mapping[str, Any]) -> dict[str, str]:
    entry = Entry(prefix, "", fields, stored, {})
    return {entry.input_name(path): text for path, text in entry.stored_texts.items()}
