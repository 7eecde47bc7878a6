"""A tide table: heights above chart datum, and the curve that joins them."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from quayline.planning.record import Record, Time

MAX_TIDE_POINTS = 200_000


class TidePoint(Record):
    time: Time
    height_m: Annotated[float, Field(ge=-50, le=50)]


class Tide(Record):
    """`extremes` are high and low waters, joined by half cosines; a `series` by straight lines."""

    kind: Literal["extremes", "series"]
    points: Annotated[tuple[TidePoint, ...], Field(min_length=2, max_length=MAX_TIDE_POINTS)]

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        for earlier, later in pairwise(self.points):
            if later.time <= earlier.time:
                raise ValueError(f"the point at {later.time.isoformat()} is out of order")
        return self
