from argparse import ArgumentParser
from typing import Any

from django.core.management import call_command

from instances_app.management import base
from instances_app.models import Import
from solvers.errors import InputError


class Command(base.Command):
    help = "Remove the solutions and claims that an import added. Without an id, list the imports."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("id", metavar="ID", nargs="?", type=int)

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", verbosity=0)
        if options["id"] is None:
            lines = [
                f"{i}, {i.created_at:%Y-%m-%d %H:%M}. {i.summary}" for i in Import.objects.all()
            ]
            self.stdout.write("\n".join(lines) or "There are no imports.")
            return
        row = Import.objects.filter(pk=options["id"]).first()
        if row is None:
            raise InputError(f"there is no import {options['id']}; leave out the id to list them")
        done = f"Removed {row.solutions.count():,} solutions and {row.claims.count():,} claims."
        row.delete()
        self.stdout.write(done)
