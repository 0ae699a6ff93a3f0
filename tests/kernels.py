"""Compiles every kernel on two cores, before the test processes would each do it."""

import multiprocessing
from unittest.mock import patch

from solvers.registry import ALGORITHMS


def compile_lns(plain_is_compiled):
    lns = ALGORITHMS["lns"].load()
    try:
        lns.compile_kernels()
    finally:
        plain_is_compiled.set()
    lns.compile_general_kernels()


def compile_the_others(plain_is_compiled):
    """The exact methods start from `lns`, and `ils-mrd` shares kernels with it."""
    with patch("solvers.exact.algorithms.start.compile_kernels"):
        for algorithm in ALGORITHMS.values():
            if ".exact." in algorithm.module:
                algorithm.load().compile_kernels()
    plain_is_compiled.wait()
    ALGORITHMS["ils-mrd"].load().compile_kernels()
    ALGORITHMS["lns"].load().compile_full_kernels()


def compile_all():
    context = multiprocessing.get_context("spawn")
    event = context.Event()
    processes = [context.Process(target=f, args=[event]) for f in (compile_lns, compile_the_others)]
    for process in processes:
        process.start()
    for process in processes:
        process.join()
