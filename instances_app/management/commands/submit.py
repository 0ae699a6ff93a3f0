from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.contrib.auth.models import User
from django.core.management import CommandError, call_command

from instances_app.catalog.submissions.storing import NothingAccepted, submit_files
from instances_app.catalog.submissions.timings import MAX_SECONDS
from instances_app.management import base
from solvers import formats
from solvers.errors import InputError


class Command(base.Command):
    help = "Check your solver's solutions, from a zip or a folder, and store them as a submission."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("path", metavar="PATH", type=Path)
        add("--method", metavar="NAME", required=True, help="your solver's name in comparisons")
        add("--seconds", metavar="S", type=float, help="for each file that states none")
        add("--reference", metavar="TEXT", default="", help="a paper, a commit or a note")
        add("--owner", metavar="USER", help="the account that it belongs to, on a shared site")

    def handle(self, *args: Any, path: Path, **options: Any) -> None:
        if options["seconds"] is not None and not 0 <= options["seconds"] <= MAX_SECONDS:
            raise InputError(f"must be from 0 to {MAX_SECONDS:,.0f}", field="--seconds")
        call_command("migrate", verbosity=0)
        above = f"{path.as_posix()}/"
        entries = ((name.removeprefix(above), load) for name, load in formats.walk(path))
        try:
            submission, is_new = submit_files(
                entries,
                path.resolve().name,
                options["method"],
                _owner(options["owner"]),
                seconds=options["seconds"],
                reference=options["reference"],
            )
        except NothingAccepted as error:
            self._list("Skipped", error.skipped)
            self._list("Rejected", error.rejected)
            raise CommandError(error.message, returncode=1 if error.rejected else 2) from error
        self._list("Skipped", submission.skipped)
        self._list("Rejected", submission.rejected)
        self.stdout.write(
            f"{submission}{'' if is_new else ' is the same, and was here already'}: "
            f"{submission.solutions.count():,} accepted, {len(submission.rejected):,} rejected. "
            f"Its page is {submission.get_absolute_url()}"
        )
        if submission.rejected:
            raise CommandError(f"rejected files: {len(submission.rejected)}", returncode=1)

    def _list(self, verb: str, notes: list[dict[str, str]]) -> None:
        for note in notes:
            self.stdout.write(f"{verb} {note['file']}: {note['reason']}")


def _owner(name: str | None) -> User | None:
    owner = User.objects.filter(username=name).first()
    if name and owner is None:
        raise InputError(f"there is no account {name!r}", field="--owner")
    return owner
