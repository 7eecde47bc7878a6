"""What a column's header means."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import pairwise

from quayline.files.cells.zones import ZONE_IN_TEXT
from quayline.files.vocabulary import load, meanings, split_words, squash, words

_LONGEST_HEADER, _LONGEST_PATH = 100, 200
_MOST_QUALIFIERS = 4
_BRACKETS = re.compile(r"[(\[（][^)\]）]*[)\]）]?")
_DATE_PATTERN = re.compile(
    r"(?i)\b(?:(?:dd?|mm?|yy(?:yy)?|tt|jjjj)[-/. ]){2}[dmyjt]{1,4}\b|\bhh:?mm(?::ss)?\b"
)
# "船名 Vessel", "Vessel / Voyage": either half may be a known header.
_HALVES = re.compile(r"/|(?<=[\u2e80-\ud7af])\s*(?=[A-Za-z])|(?<=[A-Za-z])\s*(?=[\u2e80-\ud7af])")
_NUMBERING = re.compile(r"^\d\d?[.)] |[¹²³⁴]")
# The keys that lead to a value in JSON or XML: "call.berth.eta", but not "E.T.A." or "Est. Time".
_PATH = re.compile(r"(?:[^.]{2,}\.)+[^.\s][^.]*")
# As the last of such keys, these mean something only with the key of what they belong to.
VAGUE_KEYS = frozenset(("name", "naam", "nombre", "id", "code", "type", "status", "start", "end"))
_WORD_BREAK = re.compile(r"[\W_]+|(?<=[a-z])(?=[A-Z])")
# Added to a header's rank, in which one tier of synonyms counts 1.
_CERTAINTY = {"latest": -0.4, "estimated": -0.25, "planned": -0.1, "proforma": 0.4, "actual": 2.5}
# "ETA Rotterdam" ranks under a berthing time, and over an actual time or a bare "Date".
_LOOSE_RANK = 3.5
# A record's own key counts before the same key in a part of it.
_NESTED = 0.05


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
    lists = map(words, ("header_fillers", "time_fillers", "shares"))
    return frozenset(meanings("units")).union(meanings("certainty"), *lists)


@lru_cache(maxsize=4096)
def header_meanings(header: str, vocabulary: str) -> tuple[Meaning, ...]:
    """Each field that the header may name. The cells under it decide between them."""
    if len(header) > _LONGEST_PATH or is_other_matter(header):
        return ()
    found = _meanings(header, vocabulary)
    is_doubtful = all(one.is_partial or (one.is_timed and one.field == "id") for one in found)
    if is_doubtful and _PATH.fullmatch(header):
        return _end_of_path(header.split("."), vocabulary) or found
    return found


def _end_of_path(keys: list[str], vocabulary: str) -> tuple[Meaning, ...]:
    """By the last key with the nearest key that qualifies it, or else by the last alone."""
    *outer, last = keys
    if squash(last) == "value" and (found := header_meanings(".".join(outer), vocabulary)):
        return found
    endings = [f"{key} {last}" for key in reversed(outer)]
    for ending in endings if squash(last) in VAGUE_KEYS else [endings[0], last]:
        found = tuple(
            replace(one, rank=one.rank + _NESTED)
            for one in _meanings(ending, vocabulary)
            # "agent.name" within a call is not the call's.
            if (one.field != "id" or (ending == endings[0] and not one.is_timed))
            if not one.is_partial or ending == last or squash(last) in words("time_fillers")
        )
        if found:
            return found
    return ()


def _meanings(header: str, vocabulary: str) -> tuple[Meaning, ...]:
    if not header or len(header) > _LONGEST_HEADER:
        return ()
    bare = _NUMBERING.sub("", _DATE_PATTERN.sub("", header))
    for text in (bare, ZONE_IN_TEXT.sub("", bare)):
        if found := _peel(text, _synonyms(vocabulary)):
            return tuple(found)
    if vocabulary == "schedule" and (draft := _draft_of_movement(bare)):
        return (draft,)
    for part in (_BRACKETS.sub("", bare), *_HALVES.split(bare)):
        if found := _peel(part, _synonyms(vocabulary)):
            rest = squash(_BRACKETS.sub("", bare.replace(part, "", 1)))
            is_partial = bool(_BRACKETS.search(bare)) or rest not in _synonyms(vocabulary)
            return tuple(replace(one, rank=one.rank + 0.5, is_partial=is_partial) for one in found)
    return _time_among_words(bare) if vocabulary == "schedule" else ()


def words_of(text: str) -> list[str]:
    return [squash(word) for word in _WORD_BREAK.split(text) if word]


def phrases_of(text: str) -> set[str]:
    """Its words and pairs of words, squashed."""
    parts = words_of(text)
    return {*parts, *map("".join, pairwise(parts))}


def movements_in(text: str) -> set[str]:
    """Which of "arrival" and "departure" the text speaks of."""
    telling = (word for word in phrases_of(text) if len(word) > 2 or not word.isascii())
    return {kind for word in telling if (kind := meanings("movements").get(word))}


def _draft_of_movement(header: str) -> Meaning | None:
    """Such as "Draught at departure" or "Tirant eau entrée arrière"."""
    if len(kinds := movements_in(header)) != 1:
        return None
    rest = [w for w in words_of(header) if not movements_in(w) and w not in ("at", "on", "bei")]
    for found in _peel(" ".join(rest), _synonyms("schedule")):
        if found.field == "draft_m":
            field = "draft_m" if "arrival" in kinds else "draft_out_m"
            return replace(found, field=field, rank=found.is_share / 2)
    return None


def is_other_matter(text: str) -> bool:
    return not words("other_matters").isdisjoint(phrases_of(text))


@cache
def _telling_words() -> dict[str, Meaning]:
    """The synonyms that speak of an arrival or a departure wherever they stand, longest first."""
    vague = _qualifiers() | {"due", "start", "end"}
    return {
        word: meaning
        for word, found in sorted(_synonyms("schedule").items(), key=lambda item: -len(item[0]))
        for meaning in found
        if meaning.field in ("eta", "due") and word not in vague
    }


def _time_among_words(header: str) -> tuple[Meaning, ...]:
    """Ports word their arrivals and departures freely, and the dates under them bear it out."""
    phrases, squashed = phrases_of(header), squash(header)
    for word, meaning in _telling_words().items():
        # A short Latin word turns up by chance inside others.
        if word in phrases or (word in squashed and (len(word) > 5 or not word.isascii())):
            rank = _qualified(meaning, tuple(phrases)).rank
            return (Meaning(meaning.field, _LOOSE_RANK + rank / 20, is_partial=True),)
    return ()


def _peel(header: str, synonyms: dict[str, list[Meaning]]) -> list[Meaning]:
    """Take qualifiers off either end, as few as will leave a synonym."""
    # Squashed, "length_m (m)" would seem to end in mm.
    false_units = {unit for unit in ("mm", "cm", "dm") if unit not in header.lower()}
    layer: list[tuple[str, tuple[str, ...]]] = [(squash(header), ())]
    for _ in range(_MOST_QUALIFIERS + 1):
        found = [_qualified(one, taken) for rest, taken in layer for one in synonyms.get(rest, ())]
        if found:
            return sorted(found, key=lambda meaning: meaning.rank)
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
    kinds = {meanings("certainty").get(word) for word in qualifiers}
    rank = meaning.rank + sum(step for kind, step in _CERTAINTY.items() if kind in kinds)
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
    spaced = _WORD_BREAK.sub(" ", _DATE_PATTERN.sub("", text))
    named = {meanings("units").get(squash(word)) for word in re.findall(r"[^\W\d_]+", spaced)}
    return next((unit for unit in units if unit in named), None)


def date_order_in(header: str) -> str | None:
    """The order of a pattern such as dd/mm/yyyy in the header."""
    pattern = _DATE_PATTERN.search(header)
    orders = {"d": "dmy", "t": "dmy", "m": "mdy", "y": "ymd", "j": "ymd"}
    return orders.get(pattern[0][0].lower()) if pattern else None
