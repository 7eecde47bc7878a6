"""Setting up a beam search for a port and a tariff."""

import math

import numpy as np

from quayline_worker.engine.beam import layout
from quayline_worker.engine.beam.layout import GANGS, QUAY, RAIL, WAGES, Beam, Market
from quayline_worker.engine.core.layout import CLOSURE, NEVER, Port, Row, Rows

_SLOTS_A_STAY = 6
# These bound the memory, to some 60 MB a thread.
_MOST_QUOTES, _MOST_TRADES = 700_000, 50_000
_MOST_STEPS, _MOST_HOLDERS = 800_000, 300_000
_OUTLOOKS = 64
# A lower price of lying off position only breaks ties.
_NOTICEABLE_A_METRE = 1e-6
_MISSED_DEADLINE = 100.0


def new_beam(port: Port, tariff: Row, known: Rows, typical_stay: int, width: int) -> Beam:
    """`known` is a plan that places every call. It shows how long the queues can be.
    The beam will be no wider than `width`."""
    real_closures, port = port.closures, _as_sketched(port, known)
    calls, lanes, closures = port.calls, len(port.lanes), port.closures
    tariff = np.array([tariff])[0]
    tariff["missed_deadline"] = _MISSED_DEADLINE
    options, tally = _options(port, known), np.zeros(1, layout.TALLY)[0]
    market, slot_bits = _market(
        port._replace(closures=real_closures), options, tariff, known, typical_stay
    )
    tally["slot_bits"], tally["typical_stay"] = slot_bits, typical_stay
    tally["mooring"], tally["nodes"] = calls["mooring"].max(), 1
    if tariff["off_position_m"] > _NOTICEABLE_A_METRE and calls["has_preferred"].any():
        tally["push_price"] = tariff["off_position_m"]
    offers = np.zeros(len(calls), layout.OFFERS)
    firsts = np.searchsorted(options["call"], np.arange(len(calls) + 1))
    offers["first"], offers["end"] = firsts[:-1], firsts[1:]
    offers["slot"] = calls["earliest"] >> slot_bits
    cares = (tally["push_price"] > 0) | (calls["slowdown"] > 0)
    offers["is_particular"] = calls["has_preferred"] & cares
    offers["key"] = np.random.default_rng(0).integers(1 << 62, size=len(calls))
    arrivals = np.argsort(calls["earliest"], kind="stable")
    fixed_times = np.append(
        np.where(calls["time_is_fixed"], calls["earliest"], NEVER)[arrivals], NEVER
    )
    alongside = market.sizes[2 * options["lane"] + QUAY] // np.maximum(1, options["metres"])
    most = int(min(layout.MOST_ALONGSIDE, alongside.max()))
    width = max(1, min(width, _MOST_STEPS // len(calls), _MOST_HOLDERS // (4 * lanes * most)))
    return Beam(
        port=port,
        tariff=tariff,
        tally=tally,
        effort_ahead=np.zeros(len(calls) + 1),
        known=known.copy(),
        options=options,
        calls=offers,
        arrivals=arrivals,
        next_fixed=np.minimum.accumulate(fixed_times[::-1])[::-1].copy(),
        first_closures=np.searchsorted(closures["lane"], np.arange(lanes + 1)),
        market=market,
        nodes=np.zeros(2 * width, layout.NODE),
        waiting=np.zeros((2 * width, len(calls)), np.int32),
        counts=np.zeros((2 * width, 2 * lanes), np.int32),
        holders=np.zeros((2 * width, 2 * lanes, most), layout.HOLDER),
        children=np.zeros(width, layout.CHILD),
        heap=np.zeros(width, layout.RANKED),
        seen=np.zeros(4 << width.bit_length(), np.int32),
        steps=np.zeros((len(calls), width), layout.STEP),
        held=np.zeros(2 * lanes * most, layout.HELD),
        outlooks=np.zeros(_OUTLOOKS, layout.OUTLOOK),
    )


def _as_sketched(port: Port, known: Rows) -> Port:
    """A call with a fixed time lies where it is known to fit, and a closure keeps that clear.
    Other places are widened, so that a call against another lies on the grid of positions."""
    places, fixed = port.places.copy(), known[port.calls["time_is_fixed"]]
    for end in ("min_position", "max_position"):
        places[end][fixed["place"]] = fixed["position"]
    slides = places["min_position"] < places["max_position"]
    for side in ("below", "above"):
        places[side] += slides * (-places[side] % port.rules["position_step"])
    kept = np.zeros(len(fixed), CLOSURE)
    for name in ("lane", "low", "high", "start"):
        kept[name] = fixed[name]
    kept["end"] = kept["start"] + 1
    closures = np.append(port.closures, kept)
    return port._replace(
        places=places, closures=closures[np.lexsort((closures["low"], closures["lane"]))]
    )


def _options(port: Port, known: Rows) -> Rows:
    calls, places = port.calls, port.places
    owners = np.repeat(np.arange(len(calls)), calls["end_place"] - calls["first_place"])
    most = np.minimum(calls["max_cranes"][owners], port.lanes["cranes"][places["lane"]])
    most[calls["time_is_fixed"][owners] & (known["place"][owners] != np.arange(len(owners)))] = -1
    counts = np.arange(port.speeds.shape[1])
    place, cranes = np.nonzero(
        (calls["min_cranes"][owners, None] <= counts) & (counts <= most[:, None])
    )
    options = np.zeros(len(place), layout.OPTION)
    options["call"], options["place"], options["cranes"] = owners[place], place, cranes
    options["lane"] = places["lane"][place]
    options["metres"] = (places["below"] + places["above"])[place]
    return options


def _market(
    port: Port, options: Rows, tariff: Row, known: Rows, typical_stay: int
) -> tuple[Market, int]:
    resources = 2 * len(port.lanes) + 2
    look_ahead = 2 * int((known["start"] - port.calls["earliest"]).max()) + 4 * typical_stay
    horizon = int(port.calls["earliest"].max()) + look_ahead
    slot = max(
        typical_stay / _SLOTS_A_STAY / 2,
        look_ahead * len(options) / _MOST_QUOTES,
        horizon * resources / _MOST_TRADES,
    )
    slot_bits = max(0, math.ceil(math.log2(slot)))
    slots, own_slots = (horizon >> slot_bits) + 2, (look_ahead >> slot_bits) + 2
    edges = np.arange(slots + 1) << slot_bits
    sizes, units = _sizes(port), np.full(resources, 1 / max(1, options["cranes"].mean()))
    units[QUAY:GANGS:2] = 1 / options["metres"].mean()
    trades = np.zeros((resources, slots), layout.TRADE)
    trades["supply"] = _supply(port, sizes, edges)
    trades["price"][WAGES] = trades["mean_price"][WAGES] = _wages(port, tariff, edges)
    market = Market(
        sizes=sizes,
        units=units / typical_stay,
        usable=np.ones(resources),
        trades=trades,
        rents=np.zeros((resources, slots + 1), layout.RENT),
        worth=np.zeros(slots + 1, layout.RENT),
        quotes=np.zeros((len(options), own_slots), layout.QUOTE),
        least=np.zeros((len(port.calls), own_slots)),
    )
    return market, slot_bits


def _sizes(port: Port) -> Rows:
    places, lanes = port.places, len(port.lanes)
    low, high = np.full(lanes, NEVER), np.zeros(lanes, np.int64)
    np.minimum.at(low, places["lane"], places["min_position"] - places["below"])
    np.maximum.at(high, places["lane"], places["max_position"] + places["above"])
    by_lane = np.column_stack([np.maximum(0, high - low), port.lanes["cranes"]])
    return np.append(by_lane, [port.lanes["cranes"].sum(), 0])


def _supply(port: Port, sizes: Rows, edges: Rows) -> Rows:
    """By resource and slot. Gangs count as in the next period while nobody works."""
    supply, slot = np.repeat(sizes[:, None], len(edges) - 1, axis=1).astype(float), edges[1]
    for lane, low, high, start, end in port.closures.tolist():
        supply[2 * lane + QUAY] -= (high - low) * np.diff(edges.clip(start, end)) / slot
    for number, lane in enumerate(port.lanes):
        for _, start, end in port.outages[lane["first_outage"] : lane["end_outage"]].tolist():
            supply[2 * number + RAIL] -= np.diff(edges.clip(start, end)) / slot
    if port.rules["has_calendar"]:
        period_at, middles = port.calendar.period_at, edges[:-1] + slot // 2
        periods = period_at.take(middles + port.calls["mooring"].max(), mode="clip")
        supply[GANGS] = np.minimum(supply[GANGS], port.calendar.periods["gangs"][periods])
    return supply.clip(0)


def _wages(port: Port, tariff: Row, edges: Rows) -> Rows:
    """By slot, what a gang costs a step if it is never idle."""
    periods, shifts = port.calendar.periods[:-1], port.calendar.shifts
    if not len(shifts):
        return np.zeros(len(edges) - 1)
    rates = tariff["gang_shift"] + tariff["gang_cost"] * shifts["gang_cost"]
    steps = periods["end"] - periods["first"]
    paid = steps * (rates / np.bincount(periods["shift"], steps))[periods["shift"]]
    times = np.maximum.accumulate(np.column_stack([periods["first"], periods["end"]]).ravel())
    totals = np.column_stack([paid.cumsum() - paid, paid.cumsum()]).ravel()
    return np.asarray(
        np.diff(np.interp(edges + port.calls["mooring"].max(), times, totals)) / edges[1]
    )
