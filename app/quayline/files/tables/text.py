"""Decoding bytes whose encoding nobody wrote down."""

import codecs
import re
from contextlib import suppress

from quayline.files.tables.code_pages import likely_code_pages
from quayline.planning.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_MOST_STRAY_BYTES = 1000


def decode(data: bytes, zone_name: str, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text and, unless it was sound Unicode, the encoding taken and any as likely as that."""
    if wide := _wide_encoding(data):
        return _decode_as(data, wide), []
    data = data.removeprefix(codecs.BOM_UTF8)
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", data[:2000])) > len(data[:2000]) / 50:
        raise InputError("The file is not a table. Save it as CSV or XLSX.")
    if encoding:
        return _decode_as(data, encoding), [encoding]
    with suppress(UnicodeDecodeError):
        return data.decode(), []
    if mended := _mend_utf8(data):
        return mended, ["utf-8"]
    guesses = likely_code_pages(data, zone_name)
    return _decode_as(data, guesses[0]), guesses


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
