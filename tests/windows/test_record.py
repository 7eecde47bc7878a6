import io

from python_calamine import CalamineWorkbook

from tests.builders import at

# Each service's window opens at 08:00, and a ship may be six hours late.
SHIPS = {
    # service: line, arrived, berthed
    "PROMPT": ("Axis", 9, 10),
    "HELD": ("Axis", 9, 13),
    "EARLY": ("Axis", 1, 9),
    "LATE": ("Bora", 15, 15.5),
}


def recorded(port):
    rows = (
        f"{name},{name},{name},{ship[0]},2027-01-04 08:00,100,60" for name, ship in SHIPS.items()
    )
    office = port.schedule("\n".join(["id,vessel,service,line,eta,loa,moves", *rows]))
    for name, (_, arrived, berthed) in SHIPS.items():
        office.report(name, arrived_at=at(arrived), berthed_at=at(berthed))
    return office


def test_the_record_tells_by_line_who_came_on_window_and_was_berthed_on_arrival(port, client):
    for name in SHIPS:
        port.add(name)
    office = recorded(port)
    found = office.get(f"{office.path}/performance")["windows"]
    names = "name", "calls", "on_window", "late", "berthed_on_arrival", "kept_waiting", "assumed"
    assert [tuple(map(line.get, names)) for line in found["lines"]] == [
        # The early ship lay eight hours at anchor, but only one after its window opened.
        ("Axis", 3, 3, 0, 2, 1, 0),
        ("Bora", 1, 0, 1, 0, 0, 0),
    ]
    assert office.get(f"{office.path}/performance", line="Bora")["windows"]["totals"]["calls"] == 1
    data = io.BytesIO(client.get(f"/api/v1{office.path}/performance.xlsx").content)
    rows = CalamineWorkbook.from_filelike(data).get_sheet_by_name("On window by line").to_python()
    assert [row[:3] for row in rows[:2]] == [["line", "calls", "on_window"], ["Axis", 3, 3]]
    assert "On window" in client.get(f"{office.path}/performance").text


def test_without_windows_the_record_says_nothing_of_them(port, client):
    office = recorded(port)
    assert office.get(f"{office.path}/performance")["windows"] is None
    assert "On window" not in client.get(f"{office.path}/performance").text
    assert client.get(f"{office.path}/windows").json() == []
