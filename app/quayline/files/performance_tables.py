"""The record's figures as the sheets of a workbook."""

from collections.abc import Sequence
from datetime import datetime
from itertools import compress
from typing import Any
from zoneinfo import ZoneInfo

from quayline.analysis.figures import ON_ARRIVAL_MIN
from quayline.analysis.performance.calls import ON_TIME_MIN, CallPerformance, Outcome
from quayline.analysis.performance.on_window import WindowCall, WindowGroup, WindowRecord
from quayline.analysis.performance.summary import Performance
from quayline.analysis.performance.totals import Figure, Group
from quayline.files.plan_tables import Sheet

# Each figure's heading, and the factor that gives its unit.
_FIGURES = {
    "berth_on_arrival": (f"Berthed within {ON_ARRIVAL_MIN} min of arrival (%)", 100),
    "mean_wait_h": ("Mean wait (h)", 1),
    "departures_on_time": (f"Sailed within {ON_TIME_MIN} min of the due time (%)", 100),
    "moves_per_hour": ("Moves an hour alongside", 1),
    "eta_slip_h": ("Mean arrival after the first ETA (h)", 1),
    "berthing_slip_h": ("Mean berthing after the planned time (h)", 1),
}
_PARTS = ("planned", "actual", "calls", "assumed")
_OWN = [name for name in CallPerformance.model_fields if name not in ("planned", "actual")]


def performance_sheets(found: Performance, zone: ZoneInfo, scope: Sheet) -> dict[str, Sheet]:
    """`scope` has a label and a value for each thing that says whose record it is."""
    sheets: dict[str, Sheet] = {
        "Summary": _summary(found),
        "By line": _groups("line", found.lines),
        "By service": _groups("service", found.services),
        f"By {found.step}": _groups(found.step, found.periods),
        "ETA slips": [
            ["over_h", "up_to_h", "calls"],
            *([band.over_h, band.up_to_h, band.calls] for band in found.eta_slips),
        ],
        "Calls": _calls(found.calls),
        **_on_window(found.windows),
        "About": [["Item", "Value"], *scope, ["Time zone", zone.key], *_usual(found)],
    }
    return {
        name: [[_cell(value, zone) for value in row] for row in rows]
        for name, rows in sheets.items()
    }


def _summary(found: Performance) -> Sheet:
    return [
        ["Figure", "Planned", "Actual", "Calls", "Of them assumed"],
        *(
            [label, *_parts(getattr(found.totals, name), factor)]
            for name, (label, factor) in _FIGURES.items()
        ),
    ]


def _groups(noun: str, groups: Sequence[Group]) -> Sheet:
    header = [noun, "calls"]
    for name, (_, factor) in _FIGURES.items():
        header += [f"{name}{'_percent' * (factor == 100)}_{part}" for part in _PARTS]
    rows: Sheet = [[group.name, group.calls] for group in groups]
    for row, group in zip(rows, groups, strict=True):
        for name, (_, factor) in _FIGURES.items():
            row += _parts(getattr(group, name), factor)
    # A slip has no planned value.
    kept = [not title.endswith("slip_h_planned") for title in header]
    return [list(compress(row, kept)) for row in (header, *rows)]


def _parts(figure: Figure, factor: int) -> list[Any]:
    values = (
        None if value is None else factor * value for value in (figure.planned, figure.actual)
    )
    return [*values, figure.calls, figure.assumed]


def _calls(calls: Sequence[CallPerformance]) -> Sheet:
    pairs = [(side, name) for name in Outcome.model_fields for side in ("planned", "actual")]
    rows: Sheet = [[*_OWN, *(f"{side}_{name}" for side, name in pairs)]]
    for call in calls:
        beside = (getattr(getattr(call, side), name, None) for side, name in pairs)
        rows.append([*(getattr(call, name) for name in _OWN), *beside])
    return rows


def _on_window(record: WindowRecord | None) -> dict[str, Sheet]:
    if record is None:
        return {}
    lines: Sheet = [list(dict(line).values()) for line in record.lines]
    calls: Sheet = [list(dict(call).values()) for call in record.calls]
    return {
        "On window by line": [["line", *list(WindowGroup.model_fields)[1:]], *lines],
        "On window by call": [list(WindowCall.model_fields), *calls],
    }


def _usual(found: Performance) -> Sheet:
    usual = found.usual
    rows: Sheet = []
    if late := usual.lateness:
        whose = f"{late.calls} calls{_assumed(late.assumed)}"
        rows.append([f"Usual: ships late (%), of {whose}", 100 * late.late_share])
        rows.append(["Usual: late by (h)", late.late_mean_h])
    if slow := usual.slowness:
        whose = f"{slow.calls} calls{_assumed(slow.assumed)}"
        rows.append([f"Usual: work slower (%), of {whose}", 100 * slow.slow_mean])
    for rate in filter(None, (usual.crane_rate, *usual.line_rates)):
        whose = (
            f"{rate.calls} calls{f' of {rate.line}' if rate.line else ''}{_assumed(rate.assumed)}"
        )
        rows.append([f"Usual: moves a crane hour, of {whose}", rate.moves_per_crane_hour])
    return rows


def _assumed(calls: int) -> str:
    return f", {calls} assumed" if calls else ""


def _cell(value: object, zone: ZoneInfo) -> object:
    if isinstance(value, datetime):
        return value.astimezone(zone)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(value) or None
    return round(value, 2) if isinstance(value, float) else value
