"""A researcher's whole job, on a new site that fetches the real archives from a loopback mirror."""

import re
import shutil
import subprocess
import threading
import zipfile
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest
from playwright.sync_api import expect

from solvers.formats import read_instance
from solvers.solve import solve
from tests.browser.test_site import solve_by_form
from tests.instances_app.examples import as_text
from tests.processes import LONG_PATIENCE, Site
from tests.public import ARCHIVES, LI_LIM, ROOT, needs_archives, needs_public_files

pytestmark = [needs_archives, needs_public_files]
CUT_OFF = "[...document.querySelectorAll('.scroll')].filter(e => e.scrollWidth > e.clientWidth)"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with HTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=ARCHIVES)
    ) as mirror:
        threading.Thread(target=mirror.serve_forever, daemon=True).start()
        env = {"PDSITE_BENCHMARK_SOURCE": f"http://127.0.0.1:{mirror.server_port}"}
        env["no_proxy"] = "127.0.0.1"
        with Site(tmp_path_factory.mktemp("site"), workers=2, env=env) as site:
            yield site
        mirror.shutdown()


@pytest.fixture
def results(tmp_path):
    """Three seeds on the 56 smallest instances, long enough to tie many records."""
    with zipfile.ZipFile(tmp_path / "results.zip", "w") as archive:
        for path in LI_LIM.glob("l*[a-z][12]??.txt"):
            for seed in (1, 2, 3) if "_" not in path.stem else ():
                found = solve(read_instance(path), iterations=1500, seed=seed)
                text = as_text(found.routes, Authors="A team", Seconds=found.seconds)
                archive.writestr(f"seed{seed}/{path.name}", text)
    return tmp_path / "results.zip"


def holders(site):
    rows = site.api("leaderboard/?set=li-lim&size=100")["results"]
    return [(row["best_source"], row["best_date"]) for row in rows]


def test_from_an_empty_site_to_a_table_for_a_paper(open_page, site, results, tmp_path):
    page = open_page()
    page.get_by_role("button", name="Fetch the public sets").click()
    outcome = page.get_by_role("status").filter(has_text="Fetching the public sets")
    imported = "done Imported 1,257 instances, 2,288 verified solutions and 611 unverified claims"
    expect(outcome).to_contain_text(imported, timeout=1000 * LONG_PATIENCE)
    assert not re.search("Refused|not here", outcome.inner_text())
    sets = {"li-lim": 354, "dumitrescu": 35, "renaud": 128, "pdp-x": 300, "uploaded": 0}
    assert {name: site.api(f"instances/?set={name}")["count"] for name in sets} == sets
    table = str(ROOT / "vrp-benchmarks/tables.csv")
    check = f"from tests.browser.fetched import check; check(open({table!r}))"
    site.run_command("shell", "--no-imports", "-c", check)
    before = holders(site)

    solve_by_form(page, site, "lc101", "ils-mrd", 3)
    expect(page.locator("#state")).to_contain_text("done")
    page.get_by_role("link", name="Leaderboard").click()
    row = page.get_by_role("row", name="lc101")
    expect(row).to_contain_text(re.compile(r"Li and Lim.*2001-01-01.*828\.94★.*ils-mrd"))

    page.get_by_role("link", name="Run on these instances").click()
    page.get_by_label("Name", exact=True).fill("Baseline")
    page.get_by_label("Seeds").fill("1")
    page.get_by_label("Time limit").first.fill("0.1")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Queue the runs").click()
    expect(page.get_by_text("56 of 56 runs have ended")).to_be_visible(timeout=1000 * LONG_PATIENCE)

    page.get_by_role("link", name="Submissions").click()
    page.get_by_role("link", name="Submit your solutions").click()
    page.get_by_label("Zip of solutions").set_input_files(results)
    page.get_by_label("Method").fill("Tabu & co")
    page.get_by_role("button", name="Check and submit").click()
    expect(page.locator(".stat").first).to_contain_text("168")
    page.get_by_role("main").get_by_role("link", name="Compare").click()
    expect(page.get_by_label("Performance profile")).to_be_visible()
    assert page.evaluate(f"{CUT_OFF}.length") == 0
    with page.expect_download() as download:
        page.get_by_role("link", name="LaTeX").last.click()
    latex = download.value.path().read_text()
    for words in ("Best known", r"Tabu \& co", "{lns}", "SD", "lrc208", "Wilcoxon", "p = "):
        assert words in latex
    assert latex.count("lrc208") == 1  # both methods stand side by side
    assert holders(site) == before

    if shutil.which("pdflatex"):
        preamble = r"\documentclass{article}\usepackage{booktabs}\textwidth=16.5cm\begin{document}"
        (tmp_path / "paper.tex").write_text(f"{preamble}\n{latex}\\end{{document}}")
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
        assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout
