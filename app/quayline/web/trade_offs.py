"""Objectives in plain words: the pairs that the run form offers, and the names of runs."""

from typing import NamedTuple

from quayline.planning.objectives import OBJECTIVES
from quayline.store.run_rows import RunRow


class TradeOff(NamedTuple):
    objectives: tuple[str, ...]
    title: str
    question: str


TRADE_OFFS = (
    TradeOff(
        ("port_time", "cranes"),
        "Time in port against cranes used",
        "How much sooner do ships leave with more cranes?",
    ),
    TradeOff(
        ("port_time", "robustness"),
        "Time in port against resilience to delays",
        "What does slack between ships cost in hours?",
    ),
    TradeOff(
        ("dissatisfaction", "cost"),
        "Service against cost",
        "What does it cost to keep the lines content? Uses the terminal's rates.",
    ),
)
DEFAULT_OBJECTIVES = TRADE_OFFS[0].objectives


def describe_run(run: RunRow) -> str:
    """Its label if it has one, or else what it weighs."""
    titles = {each.objectives: each.title for each in TRADE_OFFS}
    first, *others = (OBJECTIVES[name].label for name in run.objectives)
    spelt_out = f"{first} against {' and '.join(others).lower()}" if others else first
    return run.label or titles.get(tuple(run.objectives), spelt_out)
