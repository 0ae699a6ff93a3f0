"""Solutions that pdsite found and that beat the best published. Each file says how it was found."""

from pathlib import Path

from django.db.models import QuerySet

from instances_app.catalog.solutions import store_imported
from instances_app.models import Instance
from solvers.formats import read_solution

HOLDER = "pdsite"


def store_own_records(public: QuerySet[Instance]) -> None:
    """For those of these public instances whose file is here, since the checker needs it."""
    files = {path.stem: path for path in Path(__file__).parent.glob("*.txt")}
    for instance in public.filter(name__in=files, available=True):
        file = read_solution(files[instance.name])
        store_imported(instance, file, HOLDER, file.date, None)
