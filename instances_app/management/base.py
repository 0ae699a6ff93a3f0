"""What pdsite's commands share."""

from typing import Any

from django.core.management.base import BaseCommand, CommandError

from solvers.errors import InputError, SolverError


class Command(BaseCommand):
    """Bad input ends in a message and exit status 2, and a failure in one and status 3."""

    requires_system_checks = []
    suppressed_base_arguments = {
        "--force-color",
        "--no-color",
        "--pythonpath",
        "--settings",
        "--traceback",
        "--verbosity",
        "--version",
    }

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except InputError as error:
            raise CommandError(str(error), returncode=2) from error
        except SolverError as error:
            raise CommandError(f"the solver failed: {error}", returncode=3) from error
        except MemoryError as error:
            raise CommandError("the machine ran out of memory", returncode=3) from error
