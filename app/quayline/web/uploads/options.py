"""Reading a preview's form, so that a mistake in one field loses none of the others."""

from collections.abc import Callable
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Request
from pydantic import ValidationError
from starlette.datastructures import FormData

from quayline.files.tables.opening import FileOptions
from quayline.planning.errors import InputError
from quayline.planning.validation import describe_errors

Options = TypeVar("Options", bound=FileOptions)
Opened = TypeVar("Opened")


async def _form(request: Request) -> FormData:
    return await request.form()


Posted = Annotated[FormData, Depends(_form)]


def texts(form: FormData, name: str) -> list[str]:
    return [value for value in form.getlist(name) if isinstance(value, str)]


def picked(form: FormData, *names: str) -> dict[str, Any]:
    return {name: value.strip() for name in names for value in texts(form, name) if value.strip()}


def sound_options(
    model: type[Options], time_zone: str, given: dict[str, Any], mistakes: list[str]
) -> Options:
    """The options without those that are wrong, which are added to `mistakes`."""
    usual = {"time_zone": time_zone}
    try:
        return model.given(**usual | given)
    except ValidationError as error:
        mistakes += describe_errors(error)
        wrong = {detail["loc"][0] for detail in error.errors()}
        return model.given(**usual | {name: v for name, v in given.items() if name not in wrong})


def opened(
    open_file: Callable[[bytes, Options], Opened],
    data: bytes,
    options: Options,
    mistakes: list[str],
) -> Opened:
    """With the sheet and the encoding chosen or, if those do not work, as it first opened."""
    try:
        return open_file(data, options)
    except InputError as error:
        mistakes.append(str(error))
        return open_file(data, options.model_copy(update={"sheet": None, "encoding": None}))
