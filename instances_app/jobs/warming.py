"""Compiling what planning again needs while the first plan is made, and not at a breakdown."""

import os
from functools import cache

from instances_app.jobs.child import Child, Send
from instances_app.jobs.locks import kernel_lock
from solvers.dispatch.again import compile_kernels
from solvers.registry import DEFAULT_ALGORITHM


@cache
def warm_up() -> Child:
    """Once in each process. If the kernels are there already, the child ends in a second."""
    return Child("pdsite compiler", _compile)


def _compile(send: Send) -> None:
    os.nice(5)
    with kernel_lock(DEFAULT_ALGORITHM):
        compile_kernels()
