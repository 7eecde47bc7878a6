"""Lists of movements, in which a vessel's arrival and its departure each have a row."""

from quayline.files.questions import quoted
from quayline.files.schedules.rows import Row
from quayline.files.vocabulary import meanings, squash


def join_movements(rows: list[Row]) -> None:
    """A departure gives the ETD of the vessel's arrival before it. Only arrivals are calls."""
    in_port: dict[str, Row] = {}
    for row in sorted((r for r in rows if "eta" in r.values), key=lambda r: r.values["eta"]):
        movement = row.values["movement"]
        kind = meanings("movements").get(squash(movement))
        vessel = row.values.get("vessel") or row.values.get("imo", "")
        if kind == "arrival":
            in_port[vessel] = row
        elif kind == "departure" and vessel in in_port:
            in_port.pop(vessel).values.setdefault("due", row.values["eta"])
            row.left_out = "as it is a departure, which gives its arrival's ETD"
        else:
            row.left_out = f"as its movement is {quoted(movement)}, not an arrival"
