"""Words that files use, in the languages of the big ports. The TOML files here hold them."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

_NOT_A_LETTER_OR_DIGIT = re.compile(r"[\W_]+")


@lru_cache(maxsize=8192)
def squash(text: str) -> str:
    """The text without case, accents, spaces or punctuation: the form in which words compare."""
    if text.isascii():
        return _NOT_A_LETTER_OR_DIGIT.sub("", text.lower())
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i")).casefold()
    return unicodedata.normalize("NFC", _NOT_A_LETTER_OR_DIGIT.sub("", letters))


@cache
def load(name: str) -> dict[str, Any]:
    return tomllib.loads(files(__name__).joinpath(f"{name}.toml").read_text(encoding="utf-8"))


def split_words(entry: str) -> list[str]:
    return [squash(word) for word in entry.split(",") if word.strip()]


@cache
def words(name: str) -> frozenset[str]:
    """One of the lists in words.toml."""
    return frozenset(split_words(load("words")[name]))


@cache
def meanings(name: str) -> dict[str, str]:
    """One of the tables in words.toml, from each word to the key that it stands under."""
    return {word: key for key, entry in load("words")[name].items() for word in split_words(entry)}
