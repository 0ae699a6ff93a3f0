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
    page.get_by_role("link", name="Upload your own requests").click()
    page.get_by_label("File", exact=True).set_input_files(workbook)
    page.get_by_role("button", name="Preview", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text("2 things to settle")
    page.get_by_label("Role of Standzeit").select_option("service")
    page.get_by_role("button", name="Apply these roles").click()
    page.get_by_role("link", name="Edit this row").click()
    page.get_by_label("Gross weight").fill("40 kg")
    page.get_by_role("button", name="Keep this row").click()
    expect(page.get_by_text("Hidden rows of the orders were left out: 46.")).to_be_visible()
    page.get_by_role("button", name="Save and plan").click()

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
