"""Reading an uploaded solution, and what all uploads share."""

from pathlib import PurePosixPath
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile

from instances_app.catalog.solutions import Rejected, store_upload
from instances_app.catalog.submissions.naming import InstanceNames
from instances_app.models import Instance, Solution
from solvers import formats
from solvers.errors import InputError
from solvers.files.limits import MAX_FILE_BYTES
from solvers.verify.mismatch import of_another_instance


def store_solution_upload(
    instance: Instance, fields: dict[str, Any], owner: User | None
) -> tuple[Solution, bool]:
    """Check and store the `file`, `text` or `routes` of the solution form or of its API twin."""
    given = [key for key in ("file", "text", "routes") if fields.get(key)]
    if len(given) != 1:
        raise InputError("give the routes once: as a file, as text or as a list")
    name, file = "", formats.SolutionFile(fields.get("routes") or [], "")
    if given == ["file"]:
        name = fields["file"].name
        file = formats.parse_solution(content_of(fields["file"]), name).with_routes()
    elif given == ["text"]:
        file = formats.parse_solution(fields["text"].encode()).with_routes()
    try:
        return store_upload(
            instance,
            file.routes,
            owner,
            vehicles=fields.get("route_vehicles") or file.vehicles_in(instance.problem),
            method=fields.get("method", ""),
            authors=file.authors,
            reference=fields.get("reference") or file.reference,
            seconds=file.seconds if fields.get("seconds") is None else fields["seconds"],
            seed=file.seed if fields.get("seed") is None else fields["seed"],
        )
    except Rejected as rejection:
        names = InstanceNames()
        meant = names.in_header(file) or names.in_path(PurePosixPath(name))
        if meant and meant != instance.name.lower():
            other = names.instances[meant][0].name
            raise Rejected([of_another_instance(other, instance.problem)]) from rejection
        raise


def content_of(file: UploadedFile) -> bytes:
    if (file.size or 0) > MAX_FILE_BYTES:
        raise InputError(f"{file.name} is larger than the limit of {MAX_FILE_BYTES >> 20} MB")
    return file.read()


def too_much_text() -> str:
    limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE >> 20
    return (
        f"A JSON body or pasted text may have {limit} MB at most. "
        f"Upload it as a file, which may have {MAX_FILE_BYTES >> 20} MB."
    )
