"""Whatever worked with the first release still does: its API, commands, settings and files."""

from functools import cache

import pytest

from quayline.planning.check import check_plan
from quayline.planning.measures import measure
from quayline.planning.plan import Front
from quayline.planning.problem import Problem
from tests.release.saved import saved, unpacked
from tests.release.surface import surface

RELEASED = saved("surface.json")
UPPER_LIMITS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems")
LOWER_LIMITS = ("minimum", "exclusiveMinimum", "minLength", "minItems")


def choices(schema, description):
    """The plain schemas that this one allows."""
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        return choices(description["components"]["schemas"][name], description)
    if options := schema.get("anyOf") or schema.get("oneOf"):
        return [plain for option in options for plain in choices(option, description)]
    return [schema]


def api_breaks(old_api, new_api):
    def compare(old, new, place, is_sent):
        for was in choices(old, old_api):
            kinds = {was.get("type"), "number" if was.get("type") == "integer" else None, None}
            alike = [now for now in choices(new, new_api) if now.get("type") in kinds]
            if alike:
                yield from min((list(plain(was, now, place, is_sent)) for now in alike), key=len)
            elif is_sent or was.get("type") != "null":
                yield f"{place} can no longer be {was.get('type')}"

    def plain(was, now, place, is_sent):
        for name, field in was.get("properties", {}).items():
            if name in now.get("properties", {}):
                yield from compare(field, now["properties"][name], f"{place}.{name}", is_sent)
            else:
                yield f"{place}.{name} is gone"
        for inner in ("items", "additionalProperties"):
            if isinstance(was.get(inner), dict) and isinstance(now.get(inner), dict):
                yield from compare(was[inner], now[inner], f"{place}[]", is_sent)
        if "enum" in now and (lost := set(was.get("enum", ["any"])) - set(now["enum"])):
            yield f"{place} can no longer be {sorted(lost)}"
        if is_sent:
            yield from narrowings(was, now, place)

    for path, methods in old_api["paths"].items():
        for method, old in methods.items():
            place, new = f"{method.upper()} {path}", new_api["paths"].get(path, {}).get(method)
            if new is None:
                yield f"{place} is gone"
                continue
            yield from compare(request_of(old), request_of(new), place, True)
            yield from compare(answers_of(old), answers_of(new), place, False)


def narrowings(was, now, place):
    for name in set(now.get("required", ())) - set(was.get("required", ())):
        yield f"{place}.{name} is now required"
    for limits, sign in ((UPPER_LIMITS, 1), (LOWER_LIMITS, -1)):
        for limit in set(limits) & set(now) & set(was):
            if sign * now[limit] < sign * was[limit]:
                yield f"{place} has a narrower {limit}"


def request_of(operation):
    """Its parameters and bodies, as one schema."""
    parameters = {f"{each['in']}:{each['name']}": each for each in operation.get("parameters", ())}
    body = operation.get("requestBody", {})
    parts = parameters | body.get("content", {})
    required = [name for name, each in parameters.items() if each.get("required")]
    return {
        "properties": {name: part.get("schema", {}) for name, part in parts.items()},
        "required": required + ["body"] * body.get("required", False),
    }


def answers_of(operation):
    return {
        "properties": {
            f"{status} {kind}": content.get("schema", {})
            for status, answer in operation["responses"].items()
            for kind, content in answer.get("content", {"empty": {}}).items()
        }
    }


def test_every_route_parameter_field_and_status_is_still_there(shared_app):
    assert list(api_breaks(saved("openapi.json"), shared_app.openapi())) == []


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda api, _: api["paths"]["/api/v1/runs"].pop("post"), "POST /api/v1/runs is gone"),
        (lambda api, _: api["paths"]["/api/v1/runs"]["get"]["parameters"].clear(), "query:limit"),
        (lambda _, schemas: schemas["Stay"]["properties"].pop("berth_at"), ".berth_at is gone"),
        (lambda _, schemas: schemas["Call"]["required"].append("imo"), ".imo is now required"),
    ],
)
def test_a_break_of_the_api_would_be_noticed(change, said):
    changed = saved("openapi.json")
    change(changed, changed["components"]["schemas"])
    assert any(said in each for each in api_breaks(saved("openapi.json"), changed))


current = cache(surface)


def test_every_command_and_flag_is_still_there():
    for name, was in RELEASED["commands"].items():
        now = current()["commands"][name]
        assert set(was["flags"]) <= set(now["flags"]), name
        assert was["arguments"] <= now["arguments"], name
        assert len(now["required"]) <= len(was["required"]), name


def test_every_setting_is_still_there():
    assert set(RELEASED["settings"]) <= set(current()["settings"])


def test_every_python_name_can_be_called_as_before():
    for name, was in RELEASED["python"].items():
        now = current()["python"][name]
        assert now["positional"][: len(was["positional"])] == was["positional"], name
        assert set(was["keyword"]) <= set(now["keyword"]), name
        assert set(now["required"]) <= set(was["required"]), name


def test_a_released_front_is_valid_for_its_problem_and_measures_the_same():
    problem = Problem.model_validate_json(unpacked("problem.json"))
    front = Front.model_validate_json(unpacked("front.json"))
    for plan in (*front.plans, front.baseline):
        assert not check_plan(problem, plan)
        values = measure(problem, plan)
        assert {name: values[name] for name in plan.objectives} == pytest.approx(plan.objectives)
