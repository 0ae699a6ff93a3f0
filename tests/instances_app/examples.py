"""A two-request instance whose solutions can be measured by hand, and rows made on it."""

import io
import zipfile

from django.core.files.uploadedfile import SimpleUploadedFile

from instances_app.catalog.solutions import store_run_solution
from instances_app.models import Run

CORNER = """3 10 1
0 0 0 0 0 100 0 0 0
1 3 0 5 0 100 0 0 2
2 6 0 -5 0 100 0 1 0
3 0 4 5 0 100 0 0 4
4 0 8 -5 0 100 0 3 0
"""
TWO_VEHICLES = [[1, 2], [3, 4]]  # 12 + 16
LONG = [[1, 3, 4, 2]]  # 3 + 5 + 4 + 10 + 6
SHORT = [[1, 2, 3, 4]]  # 3 + 3 + √52 + 4 + 8
SHORT_DISTANCE = 18 + 52**0.5


def upload(text=CORNER, name="corner.txt"):
    return SimpleUploadedFile(name, text.encode())


def zipped(files, name="results.zip"):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for path, text in files.items():
            archive.writestr(path, text)
    return SimpleUploadedFile(name, content.getvalue())


def as_text(routes, **header):
    lines = [f"{key} : {value}" for key, value in header.items()]
    return "\n".join(lines + [f"Route 1 : {' '.join(map(str, route))}" for route in routes])


def finished_run(instance, routes, *, seconds=1.0, **fields):
    """A run as a worker leaves it."""
    fields = {
        "algorithm": "lns",
        "state": "done",
        "status": "feasible",
        "objective": "vehicles",
    } | fields
    run = Run.objects.create(instance=instance, seconds=seconds, **fields)
    solution = store_run_solution(run, routes, seconds)
    run.vehicles, run.distance, run.cost = solution.vehicles, solution.distance, solution.cost
    run.trace = [[seconds, run.vehicles, run.distance, 0, run.lower_bound]]
    summary = ("status", "vehicles", "distance", "lower_bound", "seconds")
    run.result = {key: getattr(run, key) for key in summary} | {"routes": routes, "unserved": []}
    run.save()
    return run
