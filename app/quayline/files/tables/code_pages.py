"""Telling the legacy code page of text that is not Unicode."""

import re
from contextlib import suppress

import charset_normalizer

from quayline.files.cells.headers import is_known_word
from quayline.files.vocabulary import load

ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western European",
    "cp949": "Korean",
    "gb18030": "Simplified Chinese",
    "cp932": "Japanese",
    "cp950": "Traditional Chinese",
    "cp1251": "Cyrillic",
    "cp1250": "Central European",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp850": "Western European (DOS)",
    "mac_roman": "Western European (Mac)",
}
# Likeliest first.
_LATIN = ("cp1252", "cp850", "mac_roman", "cp1250", "cp1254", "cp1257")
# These code pages put their signs, kana and everyday characters first, and rare ones after.
_EVERYDAY = {
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "cp950": rb"[\xa1-\xc6].",
}
_EAST_ASIAN = ("cp949", *_EVERYDAY)
_LEAST_EVERYDAY_SHARE = 0.75
# A fifth of Chinese characters read as everyday Korean, so a few of them may do so by chance.
_TELLING_SYLLABLES = 3
_SAMPLE = 50_000
_CELL_ENDS = re.compile(r'[,;\t|\r\n"<>]')
# A control or a piece of a frame, a sign inside a word, or a capital after a small letter.
_GARBLED = re.compile(
    r"[\x80-\x9f\u2500-\u259f\ue000-\uf8ff]|[A-Za-z][‚ƒ„†‡ˆ‰‹›¡¢£¥”][a-z]|[a-z][À-ÖØ-ÞŠŽŸŒ]"
)


def likely_code_pages(data: bytes, zone_name: str) -> list[str]:
    """By the headers that each spells, the sense that it makes, and then the terminal's place.

    There are several only if none of these decides.
    """
    lines = b"\n".join([line for line in data.splitlines() if not line.isascii()][:500])
    sample = lines if len(lines) < _SAMPLE else lines[:_SAMPLE].rpartition(b",")[0]
    texts = {}
    for page in ENCODINGS:
        with suppress(UnicodeDecodeError):
            texts[page] = sample.decode(page)
    known = {page: _known_words(text) for page, text in texts.items()}
    pages = [page for page in texts if known[page] == max(known.values())]
    is_latin = _is_latin(sample)
    pages = [page for page in pages if (page in _LATIN) == is_latin] or pages
    pages = [page for page in pages if _makes_sense(texts[page], page)] or pages
    if local := [page for page in pages if zone_name in load("words")["code_pages"].get(page, ())]:
        return local
    if latin := [page for page in _LATIN if page in pages]:
        return latin[:1]
    if asian := [page for page in pages if page in _EAST_ASIAN and _makes_sense(texts[page], page)]:
        is_korean = "cp949" in asian and len(_foreign(texts["cp949"])) >= _TELLING_SYLLABLES
        return ["cp949"] if is_korean else asian
    foreign = b" ".join(re.findall(rb"(?:[\x80-\xff][\x40-\x7e]?)+", sample))
    best = charset_normalizer.from_bytes(foreign, cp_isolation=pages).best()
    return [best.encoding if best and best.encoding in pages else pages[0]]


def _known_words(text: str) -> int:
    cells = _CELL_ENDS.split(text[:3000])
    return sum(is_known_word(cell) for cell in cells if not cell.isascii())


def _is_latin(sample: bytes) -> bool:
    """Accented Latin letters stand alone among plain ones; other scripts come in runs."""
    runs = re.findall(rb"[\x80-\xff]+", sample)
    words = re.findall(rb"[A-Za-z\x80-\xff]{4,}", sample)
    stand_alone = sum(len(run) <= 2 for run in runs) >= 0.9 * len(runs)
    letters = b"".join(word for word in words if not word.isascii())
    return stand_alone and len(re.findall(rb"[\x80-\xff]", letters)) <= 0.6 * len(letters)


def _foreign(text: str) -> set[str]:
    return {character for character in set(text) if not character.isascii()}


def _makes_sense(text: str, page: str) -> bool:
    """Whether it is made of characters that those who use the code page write every day."""
    if page not in _EAST_ASIAN:
        return not _GARBLED.search(text)
    characters = _foreign(text)
    everyday = sum(_is_everyday(character, page) for character in characters)
    return everyday >= _LEAST_EVERYDAY_SHARE * len(characters)


def _is_everyday(character: str, page: str) -> bool:
    if page == "cp949":
        return character in load("words")["korean_syllables"]
    return bool(re.fullmatch(_EVERYDAY[page], character.encode(page, "replace"), re.DOTALL))
