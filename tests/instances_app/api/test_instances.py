import pytest

from instances_app.models import Instance
from tests.instances_app.examples import CORNER, upload

URL = "/api/v1/instances/"
REQUESTS = "request,pickup_x,pickup_y,delivery_x,delivery_y,load\nBread,1,0,2,0,3\n"


def test_upload_is_idempotent_and_found_by_name(api):
    first = api.post(URL, {"file": upload()}, format="multipart")
    again = api.post(URL, {"file": upload(name="other.dat")}, format="multipart")
    assert (first.status_code, again.status_code) == (201, 200)
    assert api.get(URL, {"name": "CORNER"}).json()["results"] == [first.json()] == [again.json()]
    assert (first.json()["requests"], first.json()["kind"]) == (2, "pdptw")


def test_the_download_posts_back_to_the_same_instance(api, corner):
    response = api.post(URL, api.get(f"{URL}{corner.pk}/download/").json())
    assert (response.status_code, response.json()["id"]) == (200, corner.pk)


def test_a_request_table_takes_its_depot_and_limits_from_the_fields(api):
    fields = {"depot_x": 0, "depot_y": 1, "capacity": 5, "vehicles": 2, "name": "Monday"}
    preview = api.post(f"{URL}preview/", {"file": upload(REQUESTS), **fields}, format="multipart")
    assert not Instance.objects.available().exists()
    api.post(URL, {"file": upload(REQUESTS), **fields}, format="multipart")
    problem = Instance.objects.get(fingerprint=preview.json()["fingerprint"]).problem
    assert (problem.name, problem.capacity, problem.fleet) == ("Monday", 5, 2)
    assert problem.coords[0].tolist() == [0, 1]


def test_a_malformed_file_gets_its_line_and_stores_nothing(api):
    response = api.post(URL, {"file": upload(CORNER.replace("0 4 5", "0 x 5"))}, format="multipart")
    assert (response.status_code, response.json()["line"]) == (400, 5)
    assert not Instance.objects.available().exists()


@pytest.mark.parametrize("field", ["url", "path", "capasity"])
def test_unknown_fields_are_refused(api, field):
    response = api.post(URL, {"file": upload(), field: "1"}, format="multipart")
    assert (response.status_code, list(response.json())) == (400, [field])


def test_instances_without_a_file_are_not_listed_but_have_a_history(api):
    assert api.get(URL).json()["count"] == 0
    history = api.get(f"{URL}{Instance.objects.get(name='lc103').pk}/history/").json()["results"]
    assert (history[0]["date"], history[0]["holder"]) == ("2009", "BVH")
    assert "ILS-MRD" not in [row["holder"] for row in history]
