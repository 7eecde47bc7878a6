"""The pairs of objectives that the run form offers in plain words."""

from typing import NamedTuple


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
