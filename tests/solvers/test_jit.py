"""No kernel is compiled for AVX-512. Reading the assembly shows that on any x86 processor."""

import os
import platform
import re
import subprocess
import sys

import pytest

from solvers.jit import X86

pytestmark = pytest.mark.skipif(platform.machine().lower() not in X86, reason="needs x86")

CONDITIONAL_STORE = """
import numba

def sides(role, level):
    for node in range(len(role)):
        if role[node] == 0:
            role[node] = 1 if level[node] >= 0 else 2

def assembly():
    compiled = numba.njit("void(int8[::1], int64[::1])")(sides)
    return compiled.inspect_asm(compiled.signatures[0])
"""
ZEN_4 = {"NUMBA_CPU_NAME": "znver4", "NUMBA_CPU_FEATURES": "+avx512f,+avx512bw,+avx512vl"}


def output_of(program, environment):
    command = [sys.executable, "-c", f"{CONDITIONAL_STORE}\n{program}"]
    return subprocess.check_output(command, env=os.environ | environment, text=True)


def has_masks(assembly):
    return re.search(r"%k[0-7]", assembly) is not None


def test_numba_loses_its_masks_even_if_the_program_has_used_it_before():
    program = "print(assembly(), 'THEN'); import solvers.jit; print(assembly())"
    before, after = output_of(program, ZEN_4).split("THEN")
    assert has_masks(before)
    assert not has_masks(after) and "%ymm" in after


def test_the_name_of_a_processor_does_not_bring_them_back():
    program = "import solvers.jit; print(assembly())"
    assert not has_masks(output_of(program, ZEN_4 | {"NUMBA_CPU_FEATURES": ""}))


def test_kernels_run_beside_what_the_program_compiled_before(tmp_path):
    program = """
import numpy as np
own = numba.njit(lambda size: np.zeros(size).sum() + size)
own(3)
from solvers.exact.models.cuts import subset_row
pairs = np.array([[1, 1, 1, 0], [1, 0, 1, 1], [1, 1, 0, 1]], dtype=bool)
print(subset_row.separate(pairs, np.full(3, 0.5), 9), own(4), numba.njit(lambda: own(5))())
"""
    assert output_of(program, {"PDSITE_DATA_DIR": str(tmp_path)}).strip() == "[(1, 2, 3)] 4.0 5.0"
