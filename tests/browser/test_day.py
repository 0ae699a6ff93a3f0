"""A day in Monaco: addresses, roads, drivers on their phones, a rush order and a breakdown."""

import base64
import itertools
import re
import shutil
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests import geocoder
from tests.browser.monaco import write_day
from tests.browser.test_dispatcher import printed
from tests.processes import Site
from tests.roads import MONACO, needs_osrm, real_osrm

pytestmark = needs_osrm

PASSWORD = "a long password"
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}
CLEAR_PIXEL = base64.b64decode("R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7")
RUSH = {
    "Order No": "RUSH",
    "Delivery address": "1 rue Louis Notari, Monaco",
    "Weight (kg)": "40",
    "Delivery window": "11:00-13:00",
    "Service time": "10 min",
}


class Tiles(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.referers.add(self.headers["Referer"])
        self.send_response(200)
        self.end_headers()
        self.wfile.write(CLEAR_PIXEL)

    def log_message(self, *arguments):
        pass


@contextmanager
def tile_server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        server.referers, server.url = set(), f"http://127.0.0.1:{server.server_port}/"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    (folder / MONACO.name).symlink_to(MONACO)
    with (
        real_osrm(folder / MONACO.name) as roads,
        geocoder.imitation() as addresses,
        tile_server() as tiles,
    ):
        settings = {
            "PDSITE_ALLOWED_HOSTS": "127.0.0.1",
            "PDSITE_OSRM_URL": roads,
            "PDSITE_GEOCODER_URL": geocoder.REAL or addresses.url,
            "PDSITE_GEOCODER_RATE": "20",
            "PDSITE_TILE_URL": tiles.url + "{z}/{x}/{y}.png",
            "no_proxy": "127.0.0.1",
        }
        with Site(folder, env=settings) as site:
            account = ("--noinput", "--username", "dispatcher", "--email", "d@example.org")
            site.run_command(
                "createsuperuser", *account, env={"DJANGO_SUPERUSER_PASSWORD": PASSWORD}
            )
            site.tiles, site.neighbours = tiles, [tiles.url]
            yield site


@pytest.fixture
def page(open_page):
    page = open_page("/plans/new/")
    page.get_by_label("Username").fill("dispatcher")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    return page


def plan_the_morning(page, workbook):
    page.get_by_label("File", exact=True).set_input_files(workbook)
    page.get_by_role("button", name="Preview", exact=True).click()
    expect(page.locator("#positions")).to_contain_text("7 rue Grimadli, Monaco: not found")
    expect(page.locator("#doubts")).to_contain_text("is only a street")
    expect(page.locator(".streets .dot").first).to_be_visible()
    page.get_by_role("region", name="Map").click()
    expect(page.get_by_label("Its position")).to_have_value(re.compile(r"43\.7\d+, 7\.4\d+"))
    page.get_by_role("button", name="Keep this position").click()
    page.get_by_role("button", name="Yes, plan it so").click()
    expect(page.locator(".stat").first).to_contain_text("35 of 35")


def rows_of(page):
    run = re.search(r"/runs/(\d+)/", page.url)[1]
    rows = page.request.get(f"/api/v1/runs/{run}/plan/?page_size=1000").json()["results"]
    return [(r["vehicle"], r["start"], r["action"], r["order"], r.get("taken_from")) for r in rows]


def assert_the_map_is_readable(page):
    expect(page.locator(".streets")).to_contain_text("Routes follow the roads.")
    expect(page.locator(".streets")).to_contain_text("© OpenStreetMap contributors")
    assert max(way.get_attribute("d").count("L") for way in page.locator(".way").all()) > 50
    boxes = [label.bounding_box() for label in page.locator(".pill").all()]
    assert len(boxes) > 30
    for a, b in itertools.combinations(boxes, 2):
        assert any(
            a[s] + a[n] <= b[s] or b[s] + b[n] <= a[s] for s, n in (("x", "width"), ("y", "height"))
        )


def test_a_day_from_the_workbook_to_the_drivers_phones(page, open_page, site, tmp_path):
    plan_the_morning(page, write_day(tmp_path / "Tuesday.xlsx"))
    assert_the_map_is_readable(page)
    first, morning = page.url, rows_of(page)
    vans = {van for van, *_ in morning}
    assert {van for van, _, action, *_ in morning if action == "break"} == vans
    served = [
        (van, start, order) for van, start, action, order, _ in morning if action == "delivery"
    ]
    out = {van for van, start, _ in served if start < "10:30"}
    broken = next(
        van for van, start, order in served if van in out and start > "11:30" and order < "M31"
    )
    marking = min(vans - {broken}, key=lambda van: (van not in out, van))

    phone = open_page(
        page.get_by_role("link", name=f"Link for {marking}").get_attribute("href"), **PHONE
    )
    expect(phone.get_by_role("heading", name=marking)).to_be_visible()
    assert phone.evaluate("document.documentElement.scrollWidth") <= 360 and "#key" not in phone.url
    phone.locator("#stop-1").get_by_role("button", name="Done").tap()
    expect(phone.locator("#stop-1")).to_contain_text("Take the mark back")
    expect(page.locator("#drivers").get_by_role("row", name=marking)).to_contain_text("1 of")

    page.get_by_role("link", name="Add an order").click()
    for title, cell in RUSH.items():
        page.get_by_label(title).fill(cell)
    page.get_by_label("It is now").fill("11:00")
    page.get_by_text("Is a vehicle late, or out of service?").click()
    page.get_by_label(f"{broken}: out of service").check()
    page.get_by_role("button", name="Add it and plan again").click()
    expect(page.get_by_role("heading", name="Plan for Tuesday v2")).to_be_visible()
    expect(page.locator(".stat").first).to_contain_text("36 of 36")
    assert_the_map_is_readable(page)
    day = rows_of(page)
    assert [row for row in day if row[1] < "11:00" and row[2] != "wait"] == [
        row for row in morning if row[1] < "11:00"
    ]
    aboard = {
        order for van, start, order in served if van == broken and start > "11:00" and order < "M31"
    }
    fetched = {order: van for van, _, _, order, source in day if source == broken}
    assert aboard <= set(fetched) and not [
        row for row in day if row[0] == broken and row[1] > "11:25"
    ]

    expect(phone.get_by_role("status")).to_contain_text("The plan has changed from 11:00 on")
    expect(phone.locator("#stop-1")).to_contain_text("done")
    helper = fetched[min(aboard)]
    phone.goto(page.get_by_role("link", name=f"Link for {helper}").get_attribute("href"))
    expect(phone.locator("#stops")).to_contain_text(f"from {broken}")

    if shutil.which("pdftotext"):
        page.goto(f"{first}sheets/")
        expect(page.locator(".qr")).to_have_count(len(vans))
        papers = printed(page, tmp_path / "sheets.pdf").split("\f")[:-1]
        stamp = r"Van ., Driver . · Tuesday, Tuesday 2 March 2027, version 1 · SUPERSEDED"
        assert len(papers) >= len(vans) and all(re.search(stamp, paper) for paper in papers)
    assert site.tiles.referers == {site.url} and "key=" not in site.log


def test_a_stray_point_does_not_set_the_scale(page, tmp_path):
    rows = "".join(f"K{k},52.3{k},9.7{k % 3}\n" for k in range(1, 9))
    (tmp_path / "list.csv").write_text(f"Order,Lat,Lon\nDepot,52.3,9.7\n{rows}Far,9.7,52.3\n")
    page.get_by_label("File", exact=True).set_input_files(tmp_path / "list.csv")
    page.get_by_role("button", name="Preview", exact=True).click()
    expect(page.get_by_role("button", name="Show 1 far-off place too")).to_be_visible()
    tops = [dot.bounding_box()["y"] for dot in page.locator(".dot:not(.is-doubtful)").all()[:9]]
    assert max(tops) - min(tops) > 250
