"""Like lists that stand side by side in a document, as one table."""

from quayline.files.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from quayline.files.questions import listing
from quayline.files.tables.grid import Grid
from quayline.files.vocabulary import meanings, squash, words


def joined(lists: list[tuple[str, Grid]]) -> Grid | None:
    """With each list's key in a last column. Two stations' lists look alike too, so the table is
    optional unless the keys name parts of one list, as "expected" and "in port" do.
    """
    header = list(dict.fromkeys(label for _, grid in lists for label in grid.rows[0]))
    count = sum(len(grid.rows) for _, grid in lists)
    is_large = count > MAX_ROWS or len(header) >= MAX_COLUMNS or count * len(header) > MAX_CELLS
    if len(lists) < 2 or is_large:
        return None
    first = lists[0][1]
    name = listing((grid.sheet for _, grid in lists), 5, " + ")
    whole = Grid([[*header, "list"]], sheet=name, within=first.within, first_row=0)
    whole.is_optional = not all(_names_part(key) for key, _ in lists)
    whole.details = [line for line in first.details if all(line in g.details for _, g in lists)]
    whole.notes = [f"Read as one table: {name}."]
    for key, grid in lists:
        grid.within += (name,)
        whole.notes += grid.notes
        for row in grid.rows[1:]:
            cells = dict(zip(grid.rows[0], row, strict=True))
            whole.rows.append([*(cells.get(label, "") for label in header), key])
    return whole


def _names_part(key: str) -> bool:
    known = (words("parts"), words("shifts"), meanings("movements"), meanings("phases"))
    return len(key) > 1 and any(squash(key) in one for one in known)
