"""Running each kernel of the exact methods beside its own source, as plain Python."""

import pkgutil
from collections import Counter
from importlib import import_module
from types import FunctionType

import numpy as np

import solvers.exact
from solvers.jit import Kernel

MODULES = [
    import_module(found.name)
    for found in pkgutil.walk_packages(solvers.exact.__path__, "solvers.exact.")
]
KERNELS = {each for m in MODULES for each in vars(m).values() if isinstance(each, Kernel)}
INTRINSICS = {"trailing_zeros": lambda word: (int(word) & -int(word)).bit_length() - 1}


class Twins:
    def __init__(self):
        self.ran, self.calls = set(), Counter()
        scopes = {module.__name__: vars(module) | INTRINSICS for module in MODULES}
        self.plain = {kernel: self._plain(kernel, scopes) for kernel in KERNELS}
        for scope in scopes.values():
            scope |= {k: self.plain[v] for k, v in scope.items() if isinstance(v, Kernel)}

    def _plain(self, kernel, scopes):
        function = FunctionType(kernel.py_func.__code__, scopes[kernel.py_func.__module__])

        def noted(*arguments):
            self.ran.add(kernel)
            return function(*arguments)

        return noted

    def watch(self, monkeypatch, wanted):
        """From now on, compare the calls from Python for whose number `wanted` is true."""
        self.calls.clear()
        for module in MODULES:
            for name, kernel in list(vars(module).items()):
                if isinstance(kernel, Kernel):
                    monkeypatch.setattr(module, name, self._compared(kernel, wanted))

    def _compared(self, kernel, wanted):
        def call(*arguments):
            self.calls[kernel] += 1
            if not wanted(self.calls[kernel]):
                return kernel(*arguments)
            copies = copied(arguments, {})
            with np.errstate(over="ignore"):  # hashes wrap around
                expected = self.plain[kernel](*copies)
            result = kernel(*arguments)
            exactly = not kernel.for_python.targetoptions.get("fastmath")
            assert_same((result, arguments), (expected, copies), exactly, kernel.__name__)
            return result

        return call


def copied(value, seen):
    """With the fields of records as attributes, as kernels have them."""
    if id(value) not in seen:
        if isinstance(value, tuple):
            parts = [copied(part, seen) for part in value]
            seen[id(value)] = value._make(parts) if hasattr(value, "_make") else tuple(parts)
        elif isinstance(value, np.ndarray | np.void):
            array = np.array(value, ndmin=1).copy()
            array = array.view((np.record, array.dtype)) if array.dtype.names else array
            seen[id(value)] = array if value.shape else array[0]
        else:
            return value
    return seen[id(value)]


def assert_same(compiled, plain, exactly, where):
    if isinstance(compiled, tuple | list):
        names = getattr(compiled, "_fields", range(len(compiled)))
        for name, one, other in zip(names, compiled, plain, strict=True):
            assert_same(one, other, exactly, f"{where}.{name}")
    elif isinstance(compiled, np.ndarray | np.void) and compiled.dtype.names:
        assert compiled.tobytes() == plain.tobytes(), where
    elif exactly or compiled is None:
        np.testing.assert_array_equal(compiled, plain, err_msg=where)
    else:
        np.testing.assert_allclose(compiled, plain, 1e-9, 1e-9, err_msg=where)
