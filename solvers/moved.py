"""The import paths of earlier releases. Each gives the module that now has its contents."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

PROBLEM = "features fingerprint fleet generate metrics plain_changes solution validation"
VERIFY = "mismatch screening timetable warm_start"
FILES = "archive clock encoding json_values keywords limits matrix numerals options speed text"
# The modules of the table reader that went into the package of their stage, and their names there.
STAGES = {
    "notation": "units written_times days:dates time_forms positions values:kinds stop_types",
    "guessing": "guessing.loads:pairing guessing.times:number_times guessing.units:column_units",
    "sheets": "rows sheets:opening workbook:xlsx long_sheets:xlsx_limit",
    "titles": "titles:words",
    "tables": "table book",
    "building": "building:builder cells orders places depot loads vehicles fleet travel matrices",
    "building.times": "moments windows horizon",
}

MOVED = {
    **{f"solvers.{name}": f"solvers.problem.{name}" for name in PROBLEM.split()},
    **{f"solvers.{name}": f"solvers.verify.{name}" for name in VERIFY.split()},
    **{f"solvers.formats.{name}": f"solvers.files.{name}" for name in FILES.split()},
    **{
        f"solvers.formats.requests.{names[0]}": f"solvers.orders.{stage}.{names[-1]}"
        for stage, modules in STAGES.items()
        for names in (module.split(":") for module in modules.split())
    },
    "solvers.formats.requests": "solvers.orders",
    "solvers.paths": "solvers.installation",
    "solvers.version": "solvers.installation",
}


def present_name(name: str) -> str | None:
    """None unless the module, or a package around it, has moved."""
    for old, new in MOVED.items():
        if f"{name}.".startswith(f"{old}."):
            return new + name.removeprefix(old)
    return None


class MovedModules(MetaPathFinder, Loader):
    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if present_name(name) else None

    def exec_module(self, module: ModuleType) -> None:
        """An import returns what `sys.modules` has afterwards, so both names share one module."""
        sys.modules[module.__name__] = import_module(str(present_name(module.__name__)))
