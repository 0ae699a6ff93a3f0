"""How the supervisor starts a process: `python -m pdsite.launch PARENT NAME ARGUMENT...`."""

import sys
from importlib import import_module

import django

from instances_app.jobs.lifeline import die_with
from instances_app.jobs.titles import set_title

if __name__ == "__main__":
    parent, name, *arguments = sys.argv[1:]
    die_with(int(parent))
    set_title(f"pdsite {name}")
    django.setup()
    import_module(f"pdsite.{name}").main(*arguments)
