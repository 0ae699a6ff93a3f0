"""Reading and writing instances and solutions. A file's content decides its format."""

from solvers.files.archive import load_file, walk
from solvers.files.clock import format_time
from solvers.files.options import ReadOptions, UnsupportedProblem
from solvers.formats.detect import InstanceFile, classify, parse_instance, read_instance
from solvers.formats.json_writer import problem_to_json
from solvers.formats.solutions import SolutionFile, parse_solution, read_solution, write_solution
from solvers.formats.vroom.writer import to_vroom
from solvers.orders.reader import request_table_template

__all__ = [
    "InstanceFile",
    "ReadOptions",
    "SolutionFile",
    "UnsupportedProblem",
    "classify",
    "format_time",
    "load_file",
    "parse_instance",
    "parse_solution",
    "problem_to_json",
    "read_instance",
    "read_solution",
    "request_table_template",
    "to_vroom",
    "walk",
    "write_solution",
]
