import zipfile

import pytest

from solvers.errors import InputError
from solvers.files import archive
from solvers.files.limits import MAX_FILE_BYTES
from solvers.formats import load_file, walk
from tests.solvers.orders.test_request_table import CELLS, workbook


def write_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in files.items():
            file.writestr(name, content)
    return path


def test_a_folder_yields_files_zip_entries_and_whole_workbooks(tmp_path):
    write_zip(tmp_path / "a.zip", {"../up.txt": "1", "__MACOSX/._up.txt": "2"})
    (tmp_path / "b.xlsx").write_bytes(book := workbook(CELLS))
    (tmp_path / ".hidden").write_text("3")
    found = {name.removeprefix(f"{tmp_path}/"): load() for name, load in walk(tmp_path)}
    assert found == {"a.zip/../up.txt": b"1", "b.xlsx": book}
    assert not (tmp_path.parent / "up.txt").exists()


@pytest.mark.parametrize("limit", ["MAX_ARCHIVE_BYTES", "MAX_ARCHIVE_ENTRIES"])
def test_a_zip_past_a_limit_is_refused_before_any_entry(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(archive, limit, 2)
    with pytest.raises(InputError, match="limit"):
        next(walk(write_zip(tmp_path / "a.zip", dict.fromkeys("abc", "text"))))


def test_a_huge_or_missing_file(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit"):
        load_file(tmp_path / "huge")
    with pytest.raises(InputError, match="cannot read"):
        load_file(tmp_path / "missing")
