"""Objectives in plain words: the pairs that the run form offers, and the names of runs."""

from typing import NamedTuple

from quayline.planning.objectives import OBJECTIVES
from quayline.planning.terminal import Terminal
from quayline.store.run_rows import RunRow


class TradeOff(NamedTuple):
    objectives: tuple[str, ...]
    title: str
    question: str


_GANGS = TradeOff(
    ("port_time", "gang_shifts"),
    "Time in port against gangs to order",
    "How much sooner do ships leave with more labour?",
)
_ANYWHERE = (
    TradeOff(
        ("port_time", "robustness"),
        "Time in port against resilience to delays",
        "What does slack between ships cost in hours?",
    ),
    TradeOff(
        ("port_time", "cost"),
        "Time in port against cost",
        "What does it cost to turn ships round sooner? Uses the terminal's rates.",
    ),
    TradeOff(
        ("dissatisfaction", "cost"),
        "Service against cost",
        "What does it cost to keep the lines content? Uses the terminal's rates.",
    ),
)


def trade_offs_for(terminal: Terminal) -> tuple[TradeOff, ...]:
    """The usual one first."""
    return (_GANGS, *_ANYWHERE) if terminal.shifts else _ANYWHERE


def describe_run(run: RunRow) -> str:
    """Its label if it has one, or else what it weighs."""
    titles = {each.objectives: each.title for each in (_GANGS, *_ANYWHERE)}
    first, *others = (OBJECTIVES[name].label for name in run.objectives)
    spelt_out = f"{first} against {' and '.join(others).lower()}" if others else first
    return run.label or titles.get(tuple(run.objectives), spelt_out)
