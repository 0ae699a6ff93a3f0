"""Numba compilation, with a disk cache that cannot go stale.

Numba checks only a function's own file, so it misses a change to a callee elsewhere. Here each
package's cache folder is named after the contents of all its kernel files, those that import this
module. A kernel must therefore take callees, constants and tuple types from such files alone.

Importing this module keeps Numba from AVX-512 for the rest of the process.
"""

import hashlib
import platform
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, update_wrapper, wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import cgutils, event
from numba.core.registry import cpu_target
from numba.extending import overload

from solvers.installation import data_dir

Function = TypeVar("Function", bound=Callable[..., Any])

intrinsic: Callable[..., Any] = numba.extending.intrinsic  # its callers give no `context`

X86 = ("x86_64", "amd64")


def _leave_out_avx512() -> None:
    """LLVM may give AVX-512's masked store too wide a mask, which overwrites the entries beside it.

    It does so from Numba 0.63 on, when tuning for AMD. The program may have used Numba already,
    so the code generator is replaced. The last mention of a feature wins, over the processor's name
    too, and all of AVX-512 goes with its foundation.
    """
    config: Any = numba.config
    context = cpu_target.target_context
    *_, features = context.codegen().magic_tuple()
    config.CPU_FEATURES = f"{features},-avx512f".lstrip(",")
    context.init()


if platform.machine().lower() in X86:
    _leave_out_avx512()


def kernel(function: Function) -> Function:
    """Compile `function` on first use. It runs without the interpreter lock."""
    return _compile(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that makes no arrays and so counts no references, which makes calls far cheaper."""
    return _compile(function, _nrt=False)


def vector_kernel(function: Function) -> Function:
    """A lean kernel whose sums may be taken in any order, and so several terms at a time."""
    freedoms = {"reassoc", "nsz", "nnan", "contract"}
    return _compile(function, _nrt=False, forceinline=True, fastmath=freedoms)


def inlined_kernel(function: Function) -> Function:
    """A lean kernel for an inner loop, where passing the arrays would cost more than its work."""
    return _compile(function, _nrt=False, forceinline=True)


def specialised(plain: Function, **options: Any) -> Any:
    """A lean kernel that, like `functools.singledispatch`, may have a body for each class of data.

    `@name.register(*classes)` adds one. The choice is made when a caller is compiled, so it costs
    no time, and a problem never compiles the bodies of another class.
    """
    bodies: dict[type, Any] = {}
    default: Any = lean_kernel(plain)

    @wraps(plain)
    def call(data: Any, *rest: Any) -> Any:
        return bodies.get(type(data), default)(data, *rest)

    def choose(data: Any, *rest: Any) -> Any:
        return bodies.get(data.instance_class, default).py_func

    def register(*kinds: type) -> Callable[[Function], Function]:
        def add(body: Function) -> Function:
            bodies.update(dict.fromkeys(kinds, compiled := lean_kernel(body)))
            return compiled

        return add

    lean: Any = options | {"_nrt": False, "error_model": "numpy"}
    overload(call, jit_options=lean, strict=False)(choose)
    call.register = register  # type: ignore[attr-defined]
    return call


def specialised_inline(plain: Function) -> Any:
    return specialised(plain, forceinline=True)


def address_of(function: Any, *examples: Any) -> int:
    """Compile a kernel for arguments like these, for `call_at`.

    Numba compiles a callee again within each caller, but not one that is called by its address.
    """
    dispatcher, kinds = function.for_kernels, tuple(map(numba.typeof, examples))
    dispatcher.compile(kinds)
    compiled = dispatcher.overloads[kinds]
    return compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name)


@intrinsic
def call_at(context: Any, address: Any, like: Any, arguments: Any) -> Any:
    """Call a kernel that returns a value `like` this. Nothing checks the arguments' types."""

    def call(target: Any, builder: Any, _: Any, values: Any) -> Any:
        convention, kinds = target.call_conv, list(arguments)
        function = builder.inttoptr(
            values[0], convention.get_function_type(like, kinds).as_pointer()
        )
        given = cgutils.unpack_tuple(builder, values[2])
        return convention.call_function(builder, function, like, kinds, given)[1]

    return like(address, like, arguments), call


@intrinsic
def stack_array(context: Any, size: Any, kind: Any) -> Any:
    """For a lean kernel, an array of a small constant size. It is not zeroed, and not returned."""
    if not isinstance(size, numba.types.IntegerLiteral):
        return None
    array_type = numba.types.Array(kind.instance_type, 1, "C")

    def allocate(target: Any, builder: Any, *_: Any) -> Any:
        entry, count = target.get_data_type(array_type.dtype), size.literal_value
        array, width = target.make_array(array_type)(target, builder), target.get_abi_sizeof(entry)
        length, stride = (target.get_constant(numba.intp, value) for value in (count, width))
        data = cgutils.alloca_once(builder, entry, size=count)
        layout = {"shape": [length], "strides": [stride], "itemsize": stride}
        target.populate_array(array, data=data, meminfo=None, **layout)
        return array._getvalue()

    return array_type(size, kind), allocate


class Kernel:
    """It is compiled apart for Python and for other kernels, and each only when it is first called.

    The code that unpacks Python's arguments is slow to compile, and few kernels need it.
    """

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        update_wrapper(self, function)
        self.py_func = function
        self.for_python = _dispatcher(function, "python", **options)
        self.for_kernels = _dispatcher(function, "kernels", no_cpython_wrapper=True, **options)
        self._numba_type_ = numba.typeof(self.for_kernels)  # what Numba takes this object for

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self.for_python(*arguments, **named)


def _compile(function: Function, **options: Any) -> Function:
    return cast(Function, Kernel(function, options))


def _dispatcher(function: Callable[..., Any], caller: str, **options: Any) -> Any:
    """Numba's cache does not tell options apart, so each kind of caller has its own folder."""
    config: Any = numba.config
    folder = _cache_folder(function.__module__.split(".")[1])
    usual, config.CACHE_DIR = config.CACHE_DIR, f"{folder}/{caller}"
    try:
        options |= {"error_model": "numpy", "no_cfunc_wrapper": True}
        return numba.njit(cache=True, nogil=True, **options)(function)
    finally:
        config.CACHE_DIR = usual


@cache
def _cache_folder(package: str) -> str:
    """Each processor has its own, since Numba's index is not safe from two that write at once."""
    processor = repr(cpu_target.target_context.codegen().magic_tuple()).encode()
    here = Path(__file__)
    sources = [path.read_bytes() for path in sorted((here.parent / package).rglob("*.py"))]
    kernels = [source for source in sources if b"solvers.jit" in source]
    digest = hashlib.sha256(b"".join([processor, here.read_bytes(), *kernels])).hexdigest()
    return str(data_dir() / "kernels" / f"{package}-{digest[:16]}")


class _FirstCompile(event.Listener):
    def __init__(self, announce: Callable[[], object]) -> None:
        self.pending = [announce]

    def on_start(self, event: event.Event) -> None:
        if self.pending:
            self.pending.pop()()

    def on_end(self, event: event.Event) -> None:
        pass


@contextmanager
def on_first_compile(announce: Callable[[], object]) -> Iterator[None]:
    """Call `announce` once if a kernel used in the block is not in the cache."""
    with event.install_listener("numba:compile", _FirstCompile(announce)):
        yield
