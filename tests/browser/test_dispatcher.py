"""A dispatcher's whole job: an untidy workbook, the drivers' sheets, and a change of plan."""

import io
import re
import shutil
import subprocess

import openpyxl
import pytest
from playwright.sync_api import expect

from instances_app.catalog.sample_orders import sample_workbook
from tests.processes import Site


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("site")) as site:
        yield site


@pytest.fixture
def workbook(tmp_path):
    """With a title in another language, a slip of the hand and a hidden row, besides the usual."""
    book = openpyxl.load_workbook(io.BytesIO(sample_workbook(41, seed=7)))
    sheet = book["Orders"]
    sheet["L4"], sheet["J8"] = "Standzeit", "4o kg"
    sheet.row_dimensions[46].hidden = True
    book.save(tmp_path / "Tuesday.xlsx")
    return tmp_path / "Tuesday.xlsx"


def printed(page, path):
    page.pdf(path=path, format="A4")
    return subprocess.check_output(["pdftotext", "-layout", path, "-"], text=True)


def test_from_a_workbook_to_printed_sheets_and_on_to_the_next_version(
    open_page, workbook, tmp_path
):
    page = open_page()
    page.get_by_role("link", name="Upload your own orders").click()
    page.get_by_label("File", exact=True).set_input_files(workbook)
    page.get_by_role("button", name="Preview", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text("1 thing to settle")
    page.get_by_role("link", name="Edit this row").click()
    page.get_by_label("Gross weight").fill("40 kg")
    page.get_by_role("button", name="Keep this row").click()
    expect(page.locator("#read-back")).to_contain_text("The longest stop takes 10 min")
    expect(page.get_by_role("group", name="Standzeit").get_by_label("Service time")).to_be_checked()
    expect(page.get_by_role("group", name="is hidden").get_by_label("Leave it out")).to_be_checked()
    page.get_by_role("button", name="Yes, plan it so").click()

    expect(page.get_by_role("heading", name="Plan for Tuesday")).to_be_visible()
    expect(page.locator(".stat").first).to_contain_text("40 of 40")
    vans = page.get_by_label("Vehicles of Tuesday").locator("tbody th").all_inner_texts()
    assert set(vans) <= {"Small van", "Cool van", "Long van", "Late van"} and len(vans) > 1
    plan = page.url
    page.get_by_role("link", name="Drivers' sheets").first.click()
    page.wait_for_url("**/sheets/", wait_until="load")
    if shutil.which("pdftotext"):
        text = printed(page, tmp_path / "sheets.pdf")
        assert sorted(re.findall(r"\b100[4-8]\d\b", text)) == sorted(
            map(str, [*range(10041, 10081)] * 2)
        )
        assert all(van in text for van in vans) and "Leaderboard" not in text
    phone = open_page(page.url, viewport={"width": 360, "height": 740})
    assert phone.evaluate("document.documentElement.scrollWidth") <= 360
    expect(phone.get_by_role("link", name="Navigate")).to_have_count(80 + 2 * len(vans))

    page.goto(plan)
    page.get_by_role("button", name="Change and plan again").click()
    page.get_by_label("Rows of the orders").get_by_role("row", name="10045").get_by_role(
        "link", name="Edit"
    ).click()
    page.get_by_label("Gross weight").fill("2 t")
    page.get_by_role("button", name="Keep this row").click()
    page.get_by_label("No: no vehicle has left").check()
    page.get_by_role("button", name="Save and plan again").click()
    expect(page.get_by_role("heading", name="Plan for Tuesday v2")).to_be_visible()
    expect(page.locator("#unserved")).to_contain_text("10045: its load of 2")
    expect(page.locator("#changes").get_by_role("row", name="10045")).to_contain_text(
        "edited, now unserved"
    )
    with page.expect_download() as download:
        page.get_by_role("link", name="Excel").first.click()
    download.value.save_as(tmp_path / "plan.xlsx")
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx")["Unserved"]["B2"].value == "10045"


def test_a_list_of_deliveries_with_reloading(open_page, tmp_path):
    rows = "".join(
        f"\nK{k},52.4{k},9.7{k},300,{'Storniert' if k == 5 else 'Offen'}" for k in range(6)
    )
    (tmp_path / "Liste.csv").write_text(
        f"Auftrag,Breite,Länge,Gewicht,Status\nDepot,52.3,9.7,,{rows}"
    )
    page = open_page("/instances/upload/")
    page.get_by_label("File", exact=True).set_input_files(tmp_path / "Liste.csv")
    for label, value in (("Vehicle capacity", "1000"), ("Fleet size", "1"), ("Speed", "30")):
        page.get_by_label(label).fill(value)
    page.get_by_role("button", name="Preview", exact=True).click()
    page.get_by_label("may go back to reload").check()
    page.get_by_role("button", name="Yes, plan it so").click()
    expect(page.get_by_text("that has raised new questions")).to_be_visible()
    page.get_by_label("10 minutes").check()
    page.get_by_role("button", name="Yes, plan it so").click()
    expect(page.locator(".stat").first).to_contain_text("5 of 5")
    expect(page.get_by_text("Left out of the orders: K5 (line 8).")).to_be_visible()
    expect(page.locator("#vehicle").get_by_role("row", name="Pickup")).to_have_count(2)
    page.locator("#vehicle").get_by_role("link", name="K3").first.click()
    page.get_by_label("No: no vehicle has left").check()
    page.get_by_role("button", name="Cancel this order").click()
    expect(page.locator(".stat").first).to_contain_text("4 of 4")
    page.get_by_role("button", name="Undo").click()
    expect(page.locator(".stat").first).to_contain_text("5 of 5")
