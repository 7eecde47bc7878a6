"""The fictional lines that call at the sample terminal, and the kinds of ship they send."""

from typing import NamedTuple


class ShipClass(NamedTuple):
    calls_a_week: int
    length_m: tuple[int, int]
    draft_m: tuple[float, float]
    moves: tuple[int, int]
    min_cranes: int
    priority: int
    # The rate that the line's berth window was agreed on.
    agreed_moves_an_hour: int
    is_deep_sea: bool
    services: tuple[str, ...]


SHIP_CLASSES = (
    ShipClass(7, (335, 400), (14.0, 15.4), (2100, 3500), 4, 3, 135, True, ("FE1", "FE3", "FE7")),
    ShipClass(13, (245, 305), (11.4, 13.4), (900, 1700), 3, 2, 90, True, ("TA2", "MED", "SAX")),
    ShipClass(12, (175, 225), (9.4, 11.2), (420, 820), 1, 1, 60, False, ("IBX", "BAL", "WAF")),
    ShipClass(20, (120, 170), (7.0, 9.2), (180, 440), 1, 1, 42, False, ("IRS", "NOR", "BIS")),
)

# Each line names its ships from one theme.
FLEETS = {
    "Alder Line": (
        "Alder",
        "Bay Cape Sound Strait Point Reach Haven Firth Isle Head Ness Fjord Shoal",
    ),
    "Corvane": (
        "Corvane",
        "Vega Altair Rigel Sirius Deneb Capella Antares Mira Spica Polaris Castor Lyra Atlas",
    ),
    "Halvard Ocean": (
        "Halvard",
        "Tern Petrel Gannet Fulmar Skua Puffin Curlew Osprey Heron Plover Eider Dunlin Auk",
    ),
    "Kestria": (
        "Kestria",
        "Amber Jade Onyx Opal Coral Topaz Pearl Garnet Beryl Agate Jasper Ruby Flint",
    ),
    "Tamsin Shipping": (
        "Tamsin",
        "Mistral Zephyr Levant Bora Sirocco Breeze Gale Monsoon Chinook Etesian Leste Solano Bise",
    ),
}
