import json

import pytest

from quayline.planning.service_windows import ServiceWindow
from tests.builders import berth, call, problem, quay
from tests.desk.conftest import Api
from tests.updating.conftest import Office

TERMINAL = problem(
    call("A"), quays=[quay(berths=[berth("B1", 0, 300), berth("B2", 300, 600)])]
).terminal


def window(service="AX", day="mon", time="08:00", hours=10, **fields):
    return ServiceWindow(service=service, day=day, time=time, hours=hours, **fields)


class Port(Api):
    """One terminal, worked through the API."""

    def __init__(self, client, work, terminal=TERMINAL):
        super().__init__(client)
        self.work = work
        self.id = self.post("/terminals", 201, **terminal.to_document())["id"]
        self.path = f"/terminals/{self.id}/services"

    def add(self, *given, status=201, **fields):
        return self.post(self.path, status, **window(*given, **fields).to_document())

    def send_file(self, path, text, status, **fields):
        data = text if isinstance(text, bytes) else text.encode()
        form = {n: json.dumps(at) if isinstance(at, dict) else at for n, at in fields.items()}
        return self.ask("POST", path, status, files={"file": ("list.csv", data)}, data=form)

    def upload(self, text, status=201, **fields):
        return self.send_file(f"/terminals/{self.id}/schedules", text, status, **fields)

    def schedule(self, text, **fields):
        return Office(self.client, self.work, self.upload(text, **fields)["id"])


def planned_calls(office):
    return {each["id"]: each for each in office.get(f"{office.path}/problem")["calls"]}


@pytest.fixture
def port(client, work):
    return Port(client, work)
