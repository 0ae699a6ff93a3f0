import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from instances_app.management import base, output
from solvers.formats import li_lim, problem_to_json, renaud
from solvers.problem import Kind
from solvers.problem.generate import LAYOUTS, generate_pdptw, generate_tsppd


class Command(base.Command):
    help = "Write a seeded random instance: a PDPTW as Li & Lim do, or a TSPPD as Dumitrescu does."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("--kind", choices=[Kind.PDPTW.value, Kind.TSPPD.value], default=Kind.PDPTW.value)
        add("--requests", metavar="N", type=int, default=50, help="default: %(default)s")
        add("--seed", metavar="N", type=int, default=1)
        add("--layout", choices=LAYOUTS, default="random", help="of a PDPTW's stops")
        add("--output", metavar="FILE", type=Path, help="JSON for a .json name; default: print")

    def handle(self, *args: Any, requests: int, seed: int, **options: Any) -> None:
        if options["kind"] == Kind.TSPPD:
            problem, write = generate_tsppd(requests, seed), renaud.write
        else:
            problem, write = generate_pdptw(requests, seed, options["layout"]), li_lim.write
        path = options["output"]
        text = json.dumps(problem_to_json(problem)) if output.wants_json(path) else write(problem)
        if path:
            output.write_file(path, text)
        else:
            self.stdout.write(text)
