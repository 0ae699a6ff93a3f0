import re

import pytest

from instances_app.management.describing import allowed_values
from solvers.formats import parse_instance
from solvers.registry import ALGORITHMS
from tests.processes import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_list_of_algorithms_follows_their_declarations():
    rows = []
    for a in ALGORITHMS.values():
        rows.append(f"| `{a.name}` | {', '.join(a.kinds).upper()} | {a.summary} |")
        rows += [
            f"| `{a.name}` | `{p.name}` | {p.default} | {allowed_values(p)} | {p.help} |"
            for p in a.parameters
        ]
    page = (ROOT / "docs/algorithms.md").read_text()
    missing = [row for row in rows if row not in page]
    assert not missing, "\n".join(["docs/algorithms.md needs:", *missing])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_examples_of_formats_can_be_read():
    pages = "".join((ROOT / f"docs/{name}.md").read_text() for name in ("orders", "formats"))
    examples = re.findall(r"```(?:csv|json)\n(.*?)```", pages, re.S)
    assert [parse_instance(text.encode()).problem.requests for text in examples] == [2, 1]


def test_the_example_in_python_runs():
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/model.md").read_text(), re.S)
    names = {}
    exec(example, names)
    assert names["result"].status == "feasible"
