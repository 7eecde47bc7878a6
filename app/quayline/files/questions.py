"""What a reader says when a file leaves something open, and how it lists things."""

from collections.abc import Iterable, Mapping

from quayline.planning.errors import InputError


class OpenQuestionError(InputError):
    """The file cannot be read until one option is given. Each front end names it its own way."""

    def __init__(self, option: str, message: str, choices: Mapping[str, str] | None = None) -> None:
        super().__init__(message)
        self.option = option
        self.choices = dict(choices or {})

    def asking_for(self, option_name: str) -> InputError:
        answers = f" ({' or '.join(self.choices)})" if self.choices else ""
        return InputError(f"{self} Give {option_name}{answers}.")


def listing(items: Iterable[object], most: int = 12, separator: str = ", ") -> str:
    """The first few items, and how many follow."""
    words = [str(item) for item in items]
    rest = f" and {len(words) - most:,} more" if len(words) > most else ""
    return separator.join(words[:most]) + rest


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def rows_named(numbers: Iterable[int], most: int = 12) -> str:
    rows = list(numbers)
    return f"{'row' if len(rows) == 1 else 'rows'} {listing(rows, most)}"


def quoted(text: str) -> str:
    return f"“{text if len(text) <= 60 else text[:59] + '…'}”"
