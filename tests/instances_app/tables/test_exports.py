import csv
import io
import shutil
import subprocess

import pytest

from instances_app.standings.thesis import thesis_table
from instances_app.tables.exports import to_csv, to_latex
from instances_app.tables.table import RECORD, Cell, Column, Table

NAMES = [
    "=1+1",
    "@SUM(A1)",
    "\t-2",
    r"\input{missing} \end{tabular} & % $ # _ ^ ~",
    "[1em] *",
    'Pełka, "Araújo" 東京 🚚\nnext',
]
HOSTILE = Table(
    "A title\n\\bad",
    [Column("name", "Name", r"\group"), Column("gap", "Gap %", digits=2)],
    [{"name": Cell(name), "gap": Cell(-1.234, mark=RECORD)} for name in NAMES],
    note="100% & more",
)


def test_csv_keeps_numbers_and_disarms_formulas():
    header, *rows = csv.reader(io.StringIO(to_csv(HOSTILE)))
    assert header == ["name", "gap"]
    assert [name for name, _ in rows] == [f"'{name}" for name in NAMES[:3]] + NAMES[3:]
    assert {gap for _, gap in rows} == {"-1.234"}


def test_latex_escapes_text():
    latex = to_latex(HOSTILE)
    assert latex.isascii()
    assert r"\input" not in latex
    assert r"Pe\l{}ka" in latex
    assert r"\textbf{-1.23}" in latex


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_with_booktabs_alone(db, tmp_path):
    tables = [HOSTILE, Table("Empty", HOSTILE.columns, []), *map(thesis_table, (1, 8, 14))]
    preamble = "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n"
    body = "\n".join(map(to_latex, tables))
    (tmp_path / "tables.tex").write_text(f"{preamble}{body}\\end{{document}}\n")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "tables.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout


def test_two_methods_with_seeds_on_the_largest_instances_are_one_tabular():
    own = {"V": 100, "T": 42488.66, "Gap %": 12.34, "Mean V": 100.5, "Mean T": 42488.66}
    own |= {"SD": 1234.56, "Mean s": 600}
    groups = {"Best known": {"V": 100, "T": 42488.66}, "Tabu search": own, "lns": own}
    columns, row = [Column("instance", "Instance")], {"instance": Cell("lrc1_10_10")}
    for group, values in groups.items():
        for title, value in values.items():
            columns.append(Column(group + title, title, group, 0 if title == "V" else 2))
            row[group + title] = Cell(value)
    totals = {key: Cell(60 * cell.value) for key, cell in row.items() if key[-1] in "VT"}
    assert to_latex(Table("Two", columns, [row] * 60, totals)).count(r"\begin{tabular}") == 1
