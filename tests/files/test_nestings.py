"""One schedule and one tide table in many nestings. Each reads the same or asks; none differs."""

import json
from datetime import datetime, timedelta
from random import Random
from xml.sax.saxutils import escape, quoteattr

import pytest

from quayline.files.questions import OpenQuestionError
from quayline.planning.errors import InputError
from tests.files.helpers import read_calls, read_points, tides

SEEDS = range(200)
START = datetime.fromisoformat("2027-03-15T06:00")
CALLS = [
    (name, START + timedelta(hours=hours), START + timedelta(hours=hours + 15, minutes=30), length)
    for name, hours, length in [
        ("ALDER BAY", 0, 172),
        ("BIRCH POINT", 8, 180.5),
        ("CEDAR SOUND", 26, 294),
        ("DUNE RUNNER", 38, 150),
        ("ALDER BAY", 171, 172),
    ]
]
TIDES = tides(10)


def grouped(items, key):
    groups = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def written(time, style):
    parts = {name: getattr(time, name) for name in ("year", "month", "day", "hour", "minute")}
    return {
        "iso": time.isoformat(),
        "parts": parts,
        "array": list(parts.values()),
        "halves": {"date": f"{time:%Y-%m-%d}", "time": f"{time:%H:%M}"},
        "boxed": {"type": "DateTime", "value": f"{time:%d.%m.%Y %H:%M}"},
    }[style]


def as_table(records, rng):
    """Flat records, in one of the ways of writing a table."""
    names = list(records[0])
    rows = [list(record.values()) for record in records]
    if any(isinstance(cell, dict | list) for row in rows for cell in row):
        return records
    return rng.choice(
        [
            records,
            {"columns": names, "data": rows},
            {"fields": [{"name": name, "type": "text"} for name in names], "records": rows},
            {"columns": {"column": names}, "rows": {"row": [{"field": row} for row in rows]}},
            {
                "cols": [{"label": n} for n in names],
                "rows": [{"c": [{"v": c} for c in r]} for r in rows],
            },
            {name: [record[name] for record in records] for name in names},
            {str(900 + number): record for number, record in enumerate(records)},
        ]
    )


def wrapped(document, rng):
    """Under some keys, beside things that are not the table."""
    for key in rng.sample(["result", "data", "body", "items", "response"], rng.randrange(4)):
        beside = rng.choice(
            [
                {},
                {"status": "OK", "id": 7, "name": "Week 11", "generated": "2027-01-02T03:04:05Z"},
                {"links": [{"rel": f"page {n}", "href": f"/p/{n}"} for n in range(30)]},
                {"notices": [{"posted": f"2027-01-{n + 10}", "text": "Fog"} for n in range(15)]},
            ]
        )
        document = beside | {key: rng.choice([document, document, [{"content": document}]])}
    return document


def as_xml(value, tag, in_attributes):
    """Raises ValueError for what XML has no form for."""
    if not tag.isidentifier():
        raise ValueError(tag)
    if isinstance(value, list):
        if any(isinstance(item, list) for item in value):
            raise ValueError(tag)
        return "".join(as_xml(item, tag, in_attributes) for item in value)
    if not isinstance(value, dict):
        return f"<{tag}>{escape(str(value))}</{tag}>"
    plain = {k: v for k, v in value.items() if in_attributes and not isinstance(v, dict | list)}
    attributes = "".join(f" {k}={quoteattr(str(v))}" for k, v in plain.items())
    if not all(key.isidentifier() for key in plain):
        raise ValueError(tag)
    inner = "".join(as_xml(v, k, in_attributes) for k, v in value.items() if k not in plain)
    return f"<{tag}{attributes}>{inner}</{tag}>"


def saved(document, rng):
    document = wrapped(document, rng)
    try:
        if rng.random() < 0.4:
            return as_xml({"entry": document}, "root", rng.random() < 0.5)
    except ValueError:
        pass
    return json.dumps(document)


def nested_schedule(rng):
    style = rng.choice(["iso", "iso", "parts", "array", "halves", "boxed"])
    ship_form, times_form, shape = rng.randrange(3), rng.randrange(5), rng.randrange(6)
    has_cargo = rng.random() < 0.3

    def ship(call):
        name, _, _, length = call
        return [
            {"vesselName": name, "loa": length},
            {
                "agent": {"name": "Harbour Agency", "id": 4},
                "vessel": {"name": name, "length": length},
            },
            {"particulars": [{"shipName": name, "dimensions": {"loa": length, "beam": 30}}]},
        ][ship_form]

    def times(call):
        eta, due = (written(time, style) for time in call[1:3])
        cargo = {"cargo": [{"kind": "dry", "booked": "2027-01-05"}, {"kind": "reefer"}]}
        return [
            {"eta": eta, "etd": due},
            {
                "etaTimestamp": "2027-03-01T01:00",
                "eta": eta,
                "etd": due,
                "nextPort": {"eta": "2027-04-01"},
            },
            {"berthing": [{"eta": eta, "etd": due}]},
            {"events": [{"type": "ETD", "time": due}, {"type": "ETA", "time": eta}]},
            {"arrival": {"estimated": eta, "tugs": 2}, "departure": {"tugs": 1, "estimated": due}},
        ][times_form] | (cargo if has_cargo else {})

    def on_day(call):
        return ship(call) | {"eta": f"{call[1]:%H:%M}", "etd": call[2].isoformat()}

    def whole(calls):
        return [ship(call) | times(call) for call in calls]

    days = grouped(CALLS, lambda call: f"{call[1]:%Y-%m-%d}")
    by_ship = grouped(CALLS, lambda call: call[0]).values()
    quays = grouped(CALLS, lambda call: "North" if call[3] > 175 else "South")
    return [
        as_table(whole(CALLS), rng),
        [{"date": day, "calls": list(map(on_day, own))} for day, own in days.items()],
        {day: list(map(on_day, own)) for day, own in days.items()},
        [ship(own[0]) | {"portCalls": list(map(times, own))} for own in by_ship],
        {"berths": [{"name": quay, "calls": whole(own)} for quay, own in quays.items()]},
        {quay: whole(own) for quay, own in quays.items()},
    ][shape]


def nested_tides(rng):
    style = rng.choice(["iso", "iso", "parts", "array", "halves"])
    is_typed, is_boxed = rng.random() < 0.5, rng.random() < 0.3

    def tide(time, height, when=None):
        record = {
            "time": when or written(time, style),
            "height": {"value": height} if is_boxed else height,
        }
        return record | ({"type": "high" if height > 1 else "low"} if is_typed else {})

    def series(add=0.0, later=0):
        return [tide(time + timedelta(minutes=later), height + add) for time, height in TIDES]

    def clocks(own, keep=lambda height: True):
        return [tide(time, height, f"{time:%H:%M}") for time, height in own if keep(height)]

    days = grouped(TIDES, lambda one: one[0].date())
    sun = {"sunrise": "07:41", "sunset": "16:20", "moonAge": 12.5}
    return rng.choice(
        [
            as_table(series(), rng),
            [{"date": f"{day}", **sun, "tides": clocks(own)} for day, own in days.items()],
            {f"{day}": clocks(own) for day, own in days.items()},
            {f"{day}": [[f"{t:%H:%M}", h] for t, h in own] for day, own in days.items()},
            {"2027": {"1": {f"{day.day}": clocks(own) for day, own in days.items()}}},
            {
                "year": 2027,
                "month": 1,
                "days": [{"day": d.day, "tides": clocks(o)} for d, o in days.items()],
            },
            {
                f"{day}": {
                    "high": clocks(own, lambda h: h > 1),
                    "low": clocks(own, lambda h: h < 1),
                }
                for day, own in days.items()
            },
            {"heights": {time.isoformat(): height for time, height in TIDES}},
            {"observed": series(0.3), "predicted": series()},
            [
                {"kind": "measured", "values": series(0.3, 9)},
                {"kind": "astronomical", "values": series()},
            ],
            {
                "swell": [{"time": t.isoformat(), "period": 9 + t.hour} for t, _ in tides(30)],
                "tides": series(),
            },
            {"Southmere": series(0.2, 40), "Northwick": series()},
            [
                {"place": "Southmere", "tides": series(0.2, 40)},
                {"place": "Northwick", "tides": series()},
            ],
        ]
    )


def outcomes(write, read):
    """By seed, the reading, or None where a question was asked."""
    found = {}
    for seed in SEEDS:
        rng = Random(seed)
        try:
            found[seed] = read(saved(write(rng), rng))
        except OpenQuestionError:
            found[seed] = None
        except InputError as error:
            found[seed] = str(error)
    return found


def calls_read(text):
    calls = read_calls(text, time_zone="UTC")[0]
    return sorted((c.get("vessel"), c["eta"], c.get("due"), c.get("length_m")) for c in calls)


def tides_read(text):
    return read_points(text, unit="m")[1]


def utc(time):
    return f"{time.isoformat()}+00:00"


@pytest.mark.parametrize(
    ("write", "read", "expected"),
    [
        (nested_schedule, calls_read, sorted((n, utc(a), utc(b), m) for n, a, b, m in CALLS)),
        (nested_tides, tides_read, [(utc(time), height) for time, height in TIDES]),
    ],
    ids=["schedule", "tides"],
)
def test_every_nesting_reads_the_same_or_asks(write, read, expected):
    found = outcomes(write, read)
    assert {seed: one for seed, one in found.items() if one not in (expected, None)} == {}
    # Two lists side by side, or two stations, are the ones to ask about.
    assert list(found.values()).count(None) < len(SEEDS) / 4
