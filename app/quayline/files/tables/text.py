"""Decoding bytes whose encoding nobody wrote down."""

import codecs
import re
from contextlib import suppress

import charset_normalizer

from quayline.files.cells.headers import is_known_word
from quayline.files.vocabulary import load
from quayline.planning.errors import InputError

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
_LATIN = ("cp1252", "cp1250", "cp1254", "cp1257", "cp850", "mac_roman")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 50_000
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_MOST_STRAY_BYTES = 1000
# Controls, pilcrows and such, private use, half-width kana; in Korean, Chinese characters too.
_RARE = re.compile("[\x80-\x9f¤¦¨¬¯±µ¶¸\ue000-\uf8ff\uff61-\uff9f]")
_RARE_IN_KOREAN = re.compile("[\x80-\x9f\u4e00-\u9fff\ue000-\ufaff]")
_CELL_ENDS = re.compile(r'[,;\t|\r\n"<>]')


def decode(data: bytes, zone_name: str, encoding: str | None = None) -> tuple[str, str | None]:
    """The text and, unless it was sound Unicode, the encoding taken."""
    if wide := _wide_encoding(data):
        return _decode_as(data, wide), None
    data = data.removeprefix(codecs.BOM_UTF8)
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", data[:2000])) > len(data[:2000]) / 50:
        raise InputError("The file is not a table. Save it as CSV or XLSX.")
    if encoding:
        return _decode_as(data, encoding), encoding
    with suppress(UnicodeDecodeError):
        return data.decode(), None
    if mended := _mend_utf8(data):
        return mended, "utf-8"
    guess = _guess_code_page(data, zone_name)
    return _decode_as(data, guess), guess


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if abs(even - odd) > len(data[:400]) / 5:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError:
        raise InputError(f"The text is not in the encoding {encoding}. Save it as UTF-8.") from None
    except (LookupError, ValueError):
        raise InputError(f"{encoding!r} is not an encoding such as cp1252 or cp949.") from None


def _mend_utf8(data: bytes) -> str | None:
    """UTF-8 into which a few Western letters were pasted as single bytes."""
    text = data.decode(errors="surrogateescape")
    foreign = len(text) - len(text.encode("ascii", "ignore"))
    stray = len(text) - len(text.encode(errors="ignore").decode())
    if stray > _MOST_STRAY_BYTES or stray * 3 > foreign:
        return None
    return _STRAY_BYTE.sub(
        lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text
    )


def _guess_code_page(data: bytes, zone_name: str) -> str:
    """By the headers that it spells, else by the terminal's place, else by letter statistics."""
    lines = b"\n".join([line for line in data.splitlines() if not line.isascii()][:500])
    sample = lines if len(lines) < _SAMPLE else lines[:_SAMPLE].rpartition(b",")[0]
    texts = {}
    for encoding in ENCODINGS:
        with suppress(UnicodeDecodeError):
            texts[encoding] = sample.decode(encoding)
    local = [page for page, zones in load("words")["code_pages"].items() if zone_name in zones]
    known = {encoding: _known_words(text) for encoding, text in texts.items()}
    fitting = [page for page in (*local, *texts) if known.get(page) == max(known.values())]
    # Accented Latin letters stand alone among plain ones; other scripts come in runs.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    alone = re.findall(rb"(?<![\x80-\xff])[\x80-\xff]{1,2}(?![\x80-\xff])", sample)
    is_latin = len(alone) >= 0.9 * len(runs)
    likely = [page for page in fitting if (page in _LATIN) == is_latin] or fitting
    if is_latin or likely[0] in local:
        return likely[0]
    likely = [page for page in likely if not _is_garbled(texts[page], page)] or likely
    foreign = b" ".join(re.findall(rb"(?:[\x80-\xff][\x40-\x7e]?)+", sample))
    best = charset_normalizer.from_bytes(foreign, cp_isolation=likely).best()
    return best.encoding if best else likely[0]


def _is_garbled(text: str, encoding: str) -> bool:
    """Whether the text has characters that the code page allows but its writers hardly use."""
    rare = _RARE_IN_KOREAN if encoding == "cp949" else _RARE
    return bool(rare.search(text))


def _known_words(text: str) -> int:
    cells = _CELL_ENDS.split(text[:3000])
    return sum(is_known_word(cell) for cell in cells if not cell.isascii())
