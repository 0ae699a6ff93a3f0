"""Solutions that pdsite found and that beat the best published. Each file says how it was found."""

from collections.abc import Iterable
from pathlib import Path

from instances_app.catalog.solutions import store_imported
from instances_app.models import Instance
from solvers.formats import read_solution

HOLDER = "pdsite"
FILES = {path.stem: path for path in Path(__file__).parent.glob("*.txt")}


def store_own_records(public: Iterable[Instance]) -> None:
    """For those of these public instances whose file is here, since the checker needs it."""
    for instance in public:
        if instance.available and (path := FILES.get(instance.name)):
            file = read_solution(path)
            store_imported(instance, file, HOLDER, file.date, None)
