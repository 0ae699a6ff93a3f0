"""The `pdsite` command."""

import gc
import io
import os
import sys
from importlib import import_module

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, load_command_class

from solvers.installation import VERSION

# These need neither settings nor a database, and start faster without them.
STANDALONE = ("generate", "solve", "verify")
NEED_UNIX = ("serve", "worker", "backup", "restore")  # they fork, or lock files


def main() -> None:
    gc.set_threshold(20_000)  # at the usual 700, collecting takes a fifth of a migration
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name need not fit the terminal's encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    command = sys.argv[1] if len(sys.argv) > 1 else ""
    if command in ("version", "--version"):
        print(f"pdsite {VERSION}")
    elif command in STANDALONE:
        load_command_class("instances_app", command).run_from_argv(sys.argv)
    elif command in NEED_UNIX and sys.platform == "win32":
        _refuse(
            f"`pdsite {command}` needs Linux or macOS. On Windows, install WSL with "
            "`wsl --install`, and install and run pdsite inside it."
        )
    else:
        _load_settings()
        execute_from_command_line(sys.argv)


def _load_settings() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "pdsite.settings"
    try:
        import_module("pdsite.settings")
    except ImproperlyConfigured as error:
        _refuse(str(error))
    except OSError as error:
        _refuse(f"cannot use the data folder ({error}). PDSITE_DATA_DIR chooses another.")


def _refuse(message: str) -> None:
    print(f"CommandError: {message}", file=sys.stderr)
    sys.exit(2)
