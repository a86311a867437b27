"""A shorter way through numba's compiler.

numba optimises every function and makes machine code of it, and does both again inside each of
its callers. Here a callee stays as plain LLVM IR, and only the outermost kernel is optimised, once.
"""

from functools import cache
from typing import Any

from llvmlite.binding import Linkage
from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, Flags
from numba.core.compiler_machinery import PassManager
from numba.core.registry import CPUDispatcher, cpu_target
from numba.core.targetconfig import ConfigStack

from swpp_qt.compiled.cache import turn_to_compile

# Full fastmath would let the compiler delete tests for NaN.
_OPTIONS: dict[str, Any] = {
    "nopython": True,
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract", "arcp", "nsz"},
    "no_cfunc_wrapper": True,
    "_nrt": False,
}
_NEEDLESS_PASSES = {"with_lifting", "inline_closure_likes", "nopython_rewrites"}
"""Kernels have no `with`, no closures and no expressions of whole arrays."""


class _Library(JITCodeLibrary):
    def _optimize_functions(self, ll_module: Any) -> None:
        ll_module.data_layout = self._codegen._data_layout

    def _relink(self, old: Any, new: Any) -> None:
        for function in self._final_module.functions:
            if function.linkage == old and not function.is_declaration:
                function.linkage = new


class _CalleeLibrary(_Library):
    def finalize(self) -> None:
        for library in dict.fromkeys(self._linking_libraries):
            self._final_module.link_in(library._get_module_for_linking(), preserve=True)
        self._relink(Linkage.external, Linkage.linkonce_odr)
        self._shared_module, self._finalized = self._final_module, True
        # numba next asks for the address of the machine code, and tells that code of its module.
        self._codegen = self

    def get_pointer_to_function(self, _name: str) -> int:
        self._ensure_finalized()
        return 0

    def set_env(self, _name: str, _environment: Any) -> None:
        pass


class _KernelLibrary(_Library):
    def _optimize_final_module(self) -> None:
        # A private function is dropped once it has been merged into all of its callers.
        self._relink(Linkage.linkonce_odr, Linkage.internal)
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class _SharedFlags(Flags):
    """numba files its own `min`, `abs` and so on under their caller's flags, which it compares
    slowly. Under one object for all callers, each is compiled once and found at once."""

    __hash__ = object.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other


@cache
def _shared_flags() -> Any:
    flags = _SharedFlags()
    cpu_target.options.parse_as_flags(flags, _OPTIONS | {"forceinline": True})
    return flags


class _Passes(PassManager):
    def run(self, state: Any) -> None:
        with ConfigStack().enter(_shared_flags()):
            super().run(state)


class _Pipeline(Compiler):
    def define_pipelines(self) -> list[Any]:
        state = self.state
        library = _CalleeLibrary if state.flags.no_cpython_wrapper else _KernelLibrary
        state.library = library(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        (usual,), passes = super().define_pipelines(), _Passes("nopython")
        passes.passes += [each for each in usual.passes if each[0].name() not in _NEEDLESS_PASSES]
        passes.finalize()
        return [passes]


class Callee(CPUDispatcher):
    """A function as kernels see it. It has no machine code of its own."""

    def __init__(self, function: Any, *, inline: bool) -> None:
        options = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": inline}
        super().__init__(function, {}, options, _Pipeline)

    def get_call_template(self, args: Any, kws: dict[str, Any]) -> Any:
        """numba would compile it again for each constant that it is given."""
        named = {name: types.unliteral(kind) for name, kind in kws.items()}
        return super().get_call_template(tuple(map(types.unliteral, args)), named)

    def add_overload(self, cres: Any) -> None:
        """Unlike numba's, this offers Python no entrance, so a call ends in the error below."""
        self.overloads[tuple(cres.signature.args)] = cres

    def _compile_for_args(self, *_args: Any) -> None:
        raise TypeError(f"Only a kernel can call {self.py_func.__name__}")


class Kernel(CPUDispatcher):
    """For Python to call, or a kernel by its address. A kernel that names it gets a `Callee`."""

    def __init__(self, function: Any) -> None:
        self._callee = Callee(function, inline=False)
        super().__init__(function, {}, dict(_OPTIONS), _Pipeline)

    def compile(self, sig: Any) -> Any:
        with turn_to_compile(f"{self.py_func.__module__}.{self.py_func.__name__}"):
            return super().compile(sig)

    @property
    def _numba_type_(self) -> Any:
        return self._callee._numba_type_
