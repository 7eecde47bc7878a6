from tests.builders import call, problem


def test_the_api_and_the_runs_page_say_what_its_method_cannot_steer(client):
    note = "The method pso always takes the most cranes that are free"
    request = {"problem": problem(call("A")).to_document(), "objectives": ["cranes"]}
    assert client.post("/api/v1/runs", json=request).json()["notes"] == []
    (given,) = client.post("/api/v1/runs", json=request | {"method": "pso"}).json()["notes"]
    assert given.startswith(note)
    assert note in client.get("/runs/2").text
