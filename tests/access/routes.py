"""What the app's routes declare: their rules, and the ids that they take."""

import re
from typing import NamedTuple, get_args

from fastapi import params
from fastapi.routing import APIRoute, iter_route_contexts
from pydantic import BaseModel

from quayline.access.owners import kind_named
from quayline.access.rules import Rule


class Parameter(NamedTuple):
    name: str
    # "path", "query", "form", "json", or "nested" within a JSON body
    place: str


class Route(NamedTuple):
    method: str
    path: str
    rules: set[str]
    parameters: set[Parameter]

    def __str__(self):
        return f"{self.method} {self.path}"

    @property
    def ids(self):
        """The parameters that name something of a terminal's."""
        return sorted(each for each in self.parameters if kind_named(each.name))

    def send(self, client, ids):
        """Sends `ids`, with 1 for any other number in the path."""
        given = {"path": {"kind": "schedule"}, "query": {}, "form": {}, "json": {}}
        for parameter, value in ids.items():
            given[parameter.place][parameter.name] = value
        path = re.sub(r"\{(\w+)\}", lambda part: str(given["path"].get(part[1], 1)), self.path)
        body = {"data": given["form"]} if given["form"] else {"json": given["json"] or None}
        return client.request(self.method, path, params=given["query"], **body)


def routes_of(app):
    """Every route but the static files."""
    routes = []
    for route in iter_route_contexts(app.routes):
        if route.path.split("/")[1] == "static":
            continue
        parts = list(_parts(route.dependant)) if isinstance(route.original_route, APIRoute) else []
        rules = {part.call.name for part in parts if isinstance(part.call, Rule)}
        parameters = {each for part in parts for each in _parameters(part)}
        for method in getattr(route, "methods", None) or ["ANY"]:
            routes.append(Route(method, route.path_format, rules, parameters))
    return routes


def _parts(dependant):
    yield dependant
    for inner in dependant.dependencies:
        yield from _parts(inner)


def _parameters(part):
    for place, fields in (("path", part.path_params), ("query", part.query_params)):
        for field in fields:
            yield from _spread(field, place)
    for field in part.body_params:
        yield from _spread(field, "form" if isinstance(field.field_info, params.Form) else "json")


def _spread(field, place):
    yield Parameter(field.alias, place)
    yield from _fields_within(field.field_info.annotation, place)


def _fields_within(annotation, place):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield Parameter(field.alias or name, place)
            yield from _fields_within(field.annotation, "nested")
    for inner in get_args(annotation):
        yield from _fields_within(inner, place)
