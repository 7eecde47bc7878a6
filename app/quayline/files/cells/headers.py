"""What a column's header means."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from quayline.files.cells.zones import ZONE_IN_TEXT
from quayline.files.vocabulary import load, meanings, split_words, squash, words

_LONGEST_HEADER = 100
_MOST_QUALIFIERS = 3
_BRACKETS = re.compile(r"[(\[（][^)\]）]*[)\]）]?")
_DATE_PATTERN = re.compile(
    r"(?i)\b(?:(?:dd?|mm?|yy(?:yy)?|tt|jjjj)[-/. ]){2}[dmyjt]{1,4}\b|\bhh:?mm(?::ss)?\b"
)
# "船名 Vessel", "Vessel / Voyage": either half may be a known header.
_HALVES = re.compile(r"/|(?<=[\u2e80-\ud7af])\s*(?=[A-Za-z])|(?<=[A-Za-z])\s*(?=[\u2e80-\ud7af])")
_ACTUAL_PENALTY = 2.5
_PLANNED_BONUS = 0.25


@dataclass(frozen=True)
class Meaning:
    field: str
    # The lower, the better this header names the field.
    rank: float
    unit: str | None = None
    # Some of the header was not understood, and might change the meaning.
    is_partial: bool = False
    # It has a word such as "date" or "time" beside the synonym.
    is_timed: bool = False
    # It gives only some of the field: the empty boxes, or the draft aft.
    is_share: bool = False


@cache
def _synonyms(vocabulary: str) -> dict[str, list[Meaning]]:
    found: dict[str, list[Meaning]] = {}
    for field, tiers in load(vocabulary).items():
        for rank, tier in enumerate(tiers):
            for word in split_words(tier):
                found.setdefault(word, []).append(Meaning(field, rank))
    return found


@cache
def _qualifiers() -> frozenset[str]:
    lists = map(words, ("header_fillers", "time_fillers", "planned", "actual", "shares"))
    return frozenset(meanings("units")).union(*lists)


@lru_cache(maxsize=4096)
def header_meanings(header: str, vocabulary: str) -> tuple[Meaning, ...]:
    """Each field that the header may name. The cells under it decide between them."""
    if not header or len(header) > _LONGEST_HEADER:
        return ()
    bare = _DATE_PATTERN.sub("", header)
    for text in (bare, ZONE_IN_TEXT.sub("", bare)):
        if found := _peel(text, _synonyms(vocabulary)):
            return tuple(found)
    for part in (_BRACKETS.sub("", bare), *_HALVES.split(bare)):
        if found := _peel(part, _synonyms(vocabulary)):
            rest = squash(_BRACKETS.sub("", bare.replace(part, "", 1)))
            is_partial = bool(_BRACKETS.search(bare)) or rest not in _synonyms(vocabulary)
            return tuple(replace(one, rank=one.rank + 0.5, is_partial=is_partial) for one in found)
    return ()


def _peel(header: str, synonyms: dict[str, list[Meaning]]) -> list[Meaning]:
    """Take qualifiers off either end, as few as will leave a synonym."""
    # Squashed, "length_m (m)" would seem to end in mm.
    false_units = {unit for unit in ("mm", "cm", "dm") if unit not in header.lower()}
    layer: list[tuple[str, tuple[str, ...]]] = [(squash(header), ())]
    for _ in range(_MOST_QUALIFIERS + 1):
        found = [_qualified(one, taken) for rest, taken in layer for one in synonyms.get(rest, ())]
        if found:
            return found
        layer = [
            (rest, (*taken, qualifier))
            for text, taken in layer
            for cut in range(2, len(text))
            for rest, qualifier in ((text[:cut], text[cut:]), (text[-cut:], text[:-cut]))
            if qualifier in _qualifiers() and qualifier not in false_units
            if len(qualifier) > 1 or text.startswith(rest)
        ]
    return []


def _qualified(meaning: Meaning, qualifiers: tuple[str, ...]) -> Meaning:
    rank = meaning.rank
    if words("actual").intersection(qualifiers):
        rank += _ACTUAL_PENALTY
    if words("planned").intersection(qualifiers):
        rank -= _PLANNED_BONUS
    units = [meanings("units")[word] for word in qualifiers if word in meanings("units")]
    is_timed = not words("time_fillers").isdisjoint(qualifiers)
    is_share = not words("shares").isdisjoint(qualifiers)
    unit = units[0] if units else None
    return Meaning(meaning.field, rank + 2 * is_share, unit, is_timed=is_timed, is_share=is_share)


def is_known_word(cell: str) -> bool:
    """Whether the cell could be a header of a schedule or a tide table."""
    cell = cell.strip()
    if cell[:1].isdigit():
        return False
    return bool(header_meanings(cell, "schedule") or header_meanings(cell, "tide"))


def is_qualifier(cell: str) -> bool:
    """Whether the cell only qualifies the header above it: a unit, a zone or a date pattern."""
    rest = squash(ZONE_IN_TEXT.sub("", _DATE_PATTERN.sub("", cell)))
    return not rest or rest in _qualifiers()


def unit_in(text: str, units: tuple[str, ...]) -> str | None:
    """The first of `units` that the text names as a word of its own."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _DATE_PATTERN.sub("", text))
    named = {meanings("units").get(squash(word)) for word in re.findall(r"[^\W\d_]+", spaced)}
    return next((unit for unit in units if unit in named), None)


def date_order_in(header: str) -> str | None:
    """The order of a pattern such as dd/mm/yyyy in the header."""
    pattern = _DATE_PATTERN.search(header)
    return (
        {"d": "dmy", "t": "dmy", "m": "mdy", "y": "ymd"}.get(pattern[0][0].lower())
        if pattern
        else None
    )
