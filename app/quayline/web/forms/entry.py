"""One record as it stands in a form: what is stored, what was typed, and what is wrong."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple, TypeVar

from fastapi import Depends, Request
from pydantic import BaseModel, TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from quayline.planning.errors import InputError
from quayline.web.forms.kinds import TEXT, Kind, Number

Model = TypeVar("Model", bound=BaseModel)

_WHOLE_ENTRY = ""
_BESIDE = "*"
_TEXTS = TypeAdapter(dict[str, str])
_LIMITS = {"gt": "more than", "ge": "at least", "lt": "less than", "le": "at most"}


async def _typed(request: Request) -> dict[str, str]:
    form = await request.form()
    return {name: text.strip() for name, text in form.items() if isinstance(text, str)}


Typed = Annotated[dict[str, str], Depends(_typed)]


@dataclass(frozen=True)
class Field:
    """`path` is the field's place in its record, such as `pin.quay`."""

    path: str
    label: str
    kind: Kind = TEXT
    unit: str = ""
    hint: str = ""
    when_empty: str = ""
    options: Mapping[str, str] | None = None


class Mistake(NamedTuple):
    input_name: str
    place: str
    message: str


class Entry:
    """Only the inputs that the planner changed are read, so the rest stays exactly as it is.

    A form may send back what it showed (`as_seen`). A change to a value that someone else has
    changed meanwhile is then a mistake, which the next save of the same form overrules.
    """

    def __init__(
        self,
        prefix: str,
        title: str,
        fields: Sequence[Field],
        stored: Mapping[str, Any],
        typed: Mapping[str, str],
        beside: str = "",
    ) -> None:
        """`beside` stands for what has no input here, but would be removed with the record."""
        self.prefix = prefix
        self.title = title
        self.fields = {field.path: field for field in fields}
        self.errors: dict[str, str] = {}
        self.stored_texts = {field.path: _stored_text(stored, field) for field in fields}
        self._stored = stored
        self.seen_name = f"seen.{prefix}"
        now = {path: _as_typed(text) for path, text in self.stored_texts.items()}
        sent = typed.get(self.seen_name)
        shown = _read_seen(sent) if sent else now
        self._seen = {path: _as_typed(shown.get(path, "")) for path in now}
        self.changed_meanwhile = [path for path in now if now[path] != self._seen[path]]
        self._beside = beside
        self._has_news = bool(sent) and shown.get(_BESIDE, "") != beside
        self.edits = {
            path: text
            for path, seen in self._seen.items()
            if (text := typed.get(self.input_name(path))) is not None and _as_typed(text) != seen
        }
        self.changes = {path: text for path, text in self.edits.items() if text != now[path]}
        for path in self.changed_meanwhile:
            if path in self.changes:
                self.errors[path] = (
                    f"someone else changed this {self._meanwhile(path)} after you opened the page. "
                    "Save again to put yours in its place"
                )

    def as_seen(self) -> str:
        texts = {
            path: text
            for path, text in (self.stored_texts | {_BESIDE: self._beside}).items()
            if text
        }
        return json.dumps(texts, ensure_ascii=False)

    def confirm_removal(self) -> bool:
        """Whether the planner has seen the record as it is. If not, that is a mistake."""
        told = [f"“{self.fields[p].label}” {self._meanwhile(p)}" for p in self.changed_meanwhile]
        if self._has_news:
            told.append("what is reported of it")
        if told:
            self.errors = {
                _WHOLE_ENTRY: f"someone else changed {', '.join(told)} after you opened the page. "
                "Save again to remove it all the same"
            }
        return not told

    def offer_again(self) -> None:
        """For an edited record that is gone: fill in the rest of it, as the page showed it."""
        self.changes = {path: text for path, text in (self._seen | self.edits).items() if text}
        self.errors = {
            _WHOLE_ENTRY: "someone else removed it after you opened the page. "
            "Save again to put it back with your changes"
        }

    def input_name(self, path: str) -> str:
        return f"{self.prefix}.{path}"

    def text(self, path: str) -> str:
        return self.changes.get(path, self.stored_texts[path])

    def in_words(self, path: str) -> str:
        """The value for someone who only reads it."""
        field, text = self.fields[path], self.text(path)
        return (field.options or {}).get(text, text or field.when_empty)

    def summary(self) -> str:
        """The changes, for the log."""
        return ", ".join(
            f"{self.fields[path].label}: {_before(self.stored_texts[path])}{text or 'empty'}"
            for path, text in self.changes.items()
        )

    def build(self, model: type[Model], **parts: Any) -> Model | None:
        """The record with its changes and `parts`, or None, with the reasons in `errors`."""
        try:
            record = model.model_validate(self._values() | parts)
        except ValidationError as invalid:
            for error in invalid.errors():
                self._note(error)
            return None
        return None if self.errors else record

    def refuse(self, message: str) -> None:
        """Note an error. One that speaks of the model's fields is put in the form's words."""
        paths = {path.rpartition(".")[2]: path for path in reversed(self.fields)}
        named = [word for word in re.findall(r"\w+", message) if word in paths]
        if not any("_" in name for name in named):
            self.errors.setdefault(_WHOLE_ENTRY, message)
            return
        pattern = rf"\b(?:pinned )?({'|'.join(named)})\b"
        message = re.sub(pattern, lambda name: f"“{self.fields[paths[name[1]]].label}”", message)
        self.errors.setdefault(paths[named[0]], message)

    def mistakes(self) -> Iterator[Mistake]:
        for path, message in self.errors.items():
            place = f"{self.title}, {self.fields[path].label}" if path else self.title
            yield Mistake(self.input_name(path or next(iter(self.fields))), place, message)

    def _meanwhile(self, path: str) -> str:
        before, now = self._seen[path], self.stored_texts[path]
        return f"from {before or 'empty'} to {now or 'empty'}"

    def _values(self) -> dict[str, Any]:
        values = dict(self._stored)
        for path, text in self.changes.items():
            try:
                value = self.fields[path].kind.read(text) if text else None
            except InputError as error:
                self.errors[path] = str(error)
                continue
            name, _, inner = path.partition(".")
            if inner:
                part = {**(values.get(name) or {}), inner: value}
                value = part if any(each is not None for each in part.values()) else None
            values[name] = value
        return values

    def _note(self, error: ErrorDetails) -> None:
        steps = [str(step) for step in error["loc"]]
        paths = [path for path in (".".join(steps[:2]), *steps[:1]) if path in self.fields]
        if paths:
            self.errors.setdefault(paths[0], _plain_message(error, self.fields[paths[0]].kind))
        elif not self.errors:
            # An input that could not be read is left out, which may break a rule that it keeps.
            where = f"{steps[-1]}: " if steps and error["type"] != "value_error" else ""
            self.refuse(where + _plain_message(error, TEXT))


def _read_seen(text: str) -> dict[str, str]:
    try:
        return _TEXTS.validate_json(text)
    except ValidationError:
        # Everything then counts as changed meanwhile, so nothing is overwritten unasked.
        return {}


def _as_typed(text: str) -> str:
    """An input drops line breaks."""
    return re.sub(r"[\r\n]", "", text).strip()


def _before(text: str) -> str:
    return f"{text} → " if text else ""


def _stored_text(stored: Mapping[str, Any], field: Field) -> str:
    name, _, inner = field.path.partition(".")
    value = (stored.get(name) or {}).get(inner) if inner else stored.get(name)
    return "" if value is None else field.kind.show(value)


def _plain_message(error: ErrorDetails, kind: Kind) -> str:
    context = error.get("ctx", {})
    if error["type"] == "missing":
        return "this is needed"
    if error["type"] == "value_error":
        return str(context["error"])
    for limit, words in _LIMITS.items():
        if limit in context:
            shown = kind.show(context[limit]) if isinstance(kind, Number) else context[limit]
            return f"must be {words} {shown}"
    if "max_length" in context:
        return f"too long; the limit is {context['max_length']}"
    return error["msg"]


def row_keys(typed: Mapping[str, str], prefix: str) -> list[str]:
    """The rows that were sent under `prefix`, in the order of the page."""
    start = f"{prefix}."
    keys = (name.removeprefix(start).partition(".")[0] for name in typed if name.startswith(start))
    return list(dict.fromkeys(keys))
