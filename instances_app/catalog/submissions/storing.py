"""Storing what passed, as one submission."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from instances_app.catalog.methods import claim_method
from instances_app.catalog.solutions import NOTE_LENGTH
from instances_app.catalog.submissions.checking import Checked, check_files
from instances_app.catalog.text import one_line
from instances_app.models import Solution, Submission
from instances_app.models.instance import NAME_LENGTH
from solvers.errors import InputError
from solvers.files.archive import Entry, open_zip, zip_entries
from solvers.files.limits import MAX_ARCHIVE_BYTES


class NothingAccepted(InputError):
    def __init__(self, checked: Checked) -> None:
        self.rejected, self.skipped = checked.rejected, checked.skipped
        cause = "every solution was rejected" if checked.rejected else "it has no solution file"
        super().__init__(f"{cause}, so nothing was submitted", field="file")


def submit_upload(fields: dict[str, Any], owner: User | None) -> tuple[Submission, bool]:
    """Submit the cleaned fields of the form or of its API twin."""
    file: UploadedFile = fields["file"]
    if file.read(2) != b"PK":
        raise InputError("must be a zip archive of solution files", field="file")
    with open_zip(file, MAX_ARCHIVE_BYTES) as archive:
        return submit_files(
            zip_entries(archive),
            file.name or "",
            fields["method"],
            owner,
            seconds=fields.get("seconds"),
            reference=fields.get("reference", ""),
        )


def submit_files(
    entries: Iterable[Entry],
    filename: str,
    method: str,
    owner: User | None,
    *,
    seconds: float | None = None,
    reference: str = "",
) -> tuple[Submission, bool]:
    """The submission, and whether it is new. `seconds` is for the files that state none."""
    checked = check_files(entries, owner)
    for solution in checked.solutions:
        solution.seconds = seconds if solution.seconds is None else solution.seconds
        solution.reference = one_line(reference, NOTE_LENGTH) or solution.reference
    with transaction.atomic():
        method = claim_method(method, owner)  # its lock makes one method's submissions take turns
        earlier = _drop_repeats(checked, method)
        if not checked.solutions and len(earlier) == 1:
            return Submission.objects.get(pk=earlier.pop()), False
        if not checked.solutions:
            raise NothingAccepted(checked)
        submission = Submission.objects.create(
            method=method,
            filename=one_line(filename, NAME_LENGTH),
            owner=owner,
            rejected=sorted(checked.rejected, key=lambda note: note["file"]),
            skipped=checked.skipped,
        )
        for solution in checked.solutions:
            solution.submission, solution.method = submission, method
        Solution.objects.bulk_create(checked.solutions, batch_size=200)
    return submission, True


def _drop_repeats(checked: Checked, method: str) -> set[int]:
    """Reject results that the method has submitted before, and return those submissions' ids."""
    stored = Solution.objects.filter(origin=Solution.Origin.UPLOAD, method=method)
    known = {_identity(s): s.submission_id for s in stored.exclude(submission=None).defer("routes")}
    fresh, earlier = [], set()
    for solution in checked.solutions:
        if submission := known.get(_identity(solution)):
            checked.reject(solution.filename, f"this result is already in submission {submission}")
            earlier.add(submission)
        else:
            fresh.append(solution)
    checked.solutions = fresh
    return earlier


def _identity(solution: Solution) -> tuple[object, ...]:
    """Identical routes from another seed, or after another time, are another result."""
    run = solution.filename if solution.seed is None else solution.seed
    return solution.instance_id, solution.digest, run, solution.seconds
