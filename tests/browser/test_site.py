"""The main paths, in a real browser, against a real `serve` with its worker."""

import json
import re
from urllib.request import Request

from playwright.sync_api import expect

from solvers.formats import read_instance, read_solution
from solvers.verify import verify
from tests.processes import open_url, wait_for
from tests.public import DUMITRESCU, LI_LIM, needs_public_files

REQUESTS = """request;pickup_x;pickup_y;delivery_x;delivery_y;load;pickup_early;delivery_late
Bread for the café;1,5;2;8;3;4;08:30;11:00
Parcel <b>7</b>;4;9;2;6;3;09:00;12:00
"""


def api(site, path, body=None):
    data = body and json.dumps(body).encode()
    request = Request(f"{site.url}api/v1/{path}", data, {"Content-Type": "application/json"})
    with open_url(request, timeout=60) as response:
        return json.load(response)


def instance_id(site, name):
    return api(site, f"instances/?name={name}")["results"][0]["id"]


def solve_by_form(page, site, name, algorithm, seconds):
    page.goto(f"/instances/{instance_id(site, name)}/?research")
    page.get_by_role("link", name="Solve", exact=True).click()
    page.get_by_label("Algorithm").select_option(algorithm)
    page.get_by_label("Time limit").fill(str(seconds))
    page.get_by_role("button", name="Start the run").click()


def prove_by_api(site, name):
    body = {"instance": instance_id(site, name), "algorithm": "branch-and-cut", "time_limit": 60}
    path = f"runs/{api(site, 'runs/', body)['id']}/"
    wait_for(lambda: api(site, path)["finished_at"])
    run = api(site, path)
    assert (run["state"], run["error"], run["result"]["status"]) == ("done", "", "optimal")
    return run["result"]


def test_the_first_start_fills_the_leaderboard_by_itself(open_page):
    page = open_page()
    samples = page.get_by_role("region", name="Generated samples")
    expect(samples.locator("tbody tr")).to_have_count(13)
    expect(samples.locator(".record").first).to_be_visible()
    page.get_by_role("link", name="See the leaderboard").click()
    expect(page.get_by_role("row", name="lc102")).to_contain_text("828.94")


def test_a_proof_needs_no_choice_of_method_and_marks_the_leaderboard(open_page, site):
    name = "gen-mixed-15-s1"
    page = open_page(f"/instances/{instance_id(site, name)}/")
    page.get_by_role("link", name="Prove or bound").click()
    chosen = page.get_by_label("Algorithm").locator("option:checked")
    expect(chosen).to_have_text("branch-and-price (likeliest to prove it)")
    page.get_by_role("button", name="Start the run").click()
    expect(page.get_by_text("✓ Proven minimal")).to_be_visible()
    expect(page.get_by_text("✓ The bound met the solution")).to_be_visible()
    page.goto("/leaderboard/?set=generated")
    expect(page.get_by_role("row", name=name).locator(".proven")).to_have_count(2)


def test_a_generated_instance_from_form_to_map_to_leaderboard(open_page, site, tmp_path):
    file = tmp_path / "trial.txt"
    site.run_command("generate", "--requests", "12", "--seed", "9", "--output", str(file))
    page = open_page("/instances/upload/")
    page.get_by_label("File", exact=True).set_input_files(file)
    page.get_by_label("Name").fill("trial")
    page.get_by_role("button", name="Save without a preview").click()
    solve_by_form(page, site, "trial", "ils-mrd", 1)
    expect(page.locator("#state")).to_contain_text("done")

    with page.expect_download() as download:
        page.get_by_role("link", name="Solution file").click()
    verdict = verify(read_instance(file), read_solution(download.value.path()).routes)
    assert verdict.feasible
    expect(page.locator(".map .route")).to_have_count(verdict.vehicles)

    page.locator(".timeline .row").first.hover()
    expect(page.locator(".map .route.lit .links")).to_have_css("display", "inline")
    whole = page.locator(".map").get_attribute("viewBox")
    page.get_by_role("button", name="Zoom in").click()
    assert page.locator(".map").get_attribute("viewBox") != whole

    page.goto("/leaderboard/?q=trial")
    expect(page.get_by_role("row", name="trial")).to_contain_text(f"{verdict.distance:.2f}")


def test_a_generated_tour_is_proven_by_api(site):
    tours = api(site, "instances/?set=generated&kind=tsppd")["results"]
    result = prove_by_api(site, tours[1]["name"])
    assert result["lower_bound"] == result["distance"]


@needs_public_files
def test_lc101_by_form_and_prob20a_by_form(open_page, site):
    site.run_command("import_data", str(LI_LIM / "lc101.txt"), str(DUMITRESCU / "prob20a.txt"))
    page = open_page()
    solve_by_form(page, site, "lc101", "ils-mrd", 3)
    expect(page.locator("#state")).to_contain_text("done")
    expect(page.locator(".stat").first).to_contain_text("10 / 828.94")
    page.get_by_role("link", name="Leaderboard").click()
    row = page.get_by_role("row", name="lc101")
    expect(row).to_contain_text(re.compile(r"10\s*828\.94★.*ils-mrd"))
    solve_by_form(page, site, "prob20a", "branch-and-cut", 60)
    expect(page.get_by_text("✓ The bound met the solution")).to_be_visible()
    expect(page.locator(".stat").first).to_contain_text("5698.00")


def test_a_live_run_is_charted_cancelled_and_keeps_its_routes(open_page, site):
    page = open_page()
    name = api(site, "instances/?set=generated&size=100")["results"][0]["name"]
    solve_by_form(page, site, name, "lns", 600)
    expect(page.locator(".chart")).to_be_visible()
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#state")).to_contain_text("cancelled")
    expect(page.locator(".map")).to_be_visible()


def test_a_spreadsheet_without_javascript(open_page, site, tmp_path):
    (tmp_path / "monday.csv").write_text(REQUESTS, encoding="utf-16")
    page = open_page("/instances/upload/", java_script_enabled=False)
    page.get_by_label("File", exact=True).set_input_files(tmp_path / "monday.csv")
    page.get_by_label("Depot x").fill("0")
    page.get_by_label("Depot y").fill("0")
    page.get_by_role("button", name="Preview", exact=True).click()
    understood = page.get_by_role("region", name="Requests")
    expect(understood.get_by_role("row", name="Bread for the café")).to_contain_text("08:30")
    page.get_by_role("button", name="Save without planning").click()
    page.get_by_role("link", name="Solvers and records").click()
    expect(page.get_by_role("link", name="Solve", exact=True)).to_be_visible()
    solve_by_form(page, site, "monday", "lns", 0.2)
    schedule = page.locator("#vehicle")
    expect(schedule).to_contain_text("Parcel <b>7</b>")
    expect(schedule).to_contain_text("09:00")


def test_an_experiment_from_estimate_to_report(open_page):
    page = open_page("/experiments/new/?set=generated&size=30")
    page.get_by_label("Name", exact=True).fill("Two heuristics")
    page.get_by_label("Seeds").fill("1")
    for row, algorithm in enumerate(["lns", "ils-mrd"]):
        page.get_by_label("Algorithm").nth(row).select_option(algorithm)
        page.get_by_label("Time limit").nth(row).fill("0.1")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("6 runs")
    page.get_by_role("button", name="Queue the runs").click()
    expect(page.get_by_text("6 of 6 runs have ended")).to_be_visible()
    expect(page.get_by_label("Performance profile")).to_be_visible()


def test_sorting_lives_in_the_address(open_page):
    page = open_page("/leaderboard/?set=li-lim&size=100")
    page.get_by_label("Class", exact=True).select_option("lc1")
    page.get_by_role("button", name="Filter").click()
    page.get_by_role("link", name="T", exact=True).first.click()
    expect(page).to_have_url(re.compile("class=lc1.*sort=best_distance"))
    expect(page.locator("tbody tr").first).to_contain_text("lc108")


def test_no_page_is_wider_than_a_phone(open_page, site):
    page = open_page(viewport={"width": 360, "height": 740})
    sample = api(site, "instances/")["results"][0]["id"]
    paths = ["", "leaderboard/", "compare/", "thesis/14/", "instances/", f"instances/{sample}/"]
    paths += ["instances/upload/", "runs/", "runs/1/", "runs/new/", "experiments/new/", "status/"]
    for path in paths:
        page.goto(f"/{path}")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, path


def test_the_api_docs_render(open_page):
    expect(open_page("/api/v1/docs/").get_by_text("/api/v1/leaderboard/")).to_be_visible()


def test_the_home_page_leads_to_a_sample_plan(open_page):
    page = open_page()
    page.get_by_role("link", name="See a sample plan").click()
    expect(page.locator(".stat").first).to_contain_text("40 of 40")
