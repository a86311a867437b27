"""Calling one kernel from another by its address.

numba copies a callee's code into each caller and optimises it again, so every search would
recompile every solver. Through an address each kernel compiles once, and only if it is used.
"""

from collections.abc import Callable
from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

VECTOR = types.float64[::1]
MATRIX = types.float64[:, ::1]
INTEGERS = types.int64[::1]
INTEGER_MATRIX = types.int64[:, ::1]
REAL = types.float64
INTEGER = types.int64
NOTHING = types.none


class Interface:
    """A signature that several kernels share.

    Inside a kernel, `call(address, (argument, ...))` runs the implementation at `address`.
    numba resolves only module globals, so bind `call` to one.
    """

    def __init__(self, returns: Any, *arguments: Any) -> None:
        self._returns = returns
        self._arguments = arguments
        self.call: Callable[[int, tuple[Any, ...]], Any] = self._caller()

    def address(self, implementation: Any) -> int:
        """Compile or load a kernel for this signature. Its address holds for this process only."""
        if self._arguments not in implementation.overloads:
            implementation.compile(self._arguments)
        compiled = implementation.overloads[self._arguments]
        if compiled.signature.return_type != self._returns:
            raise TypeError(f"{implementation.__name__} must return {self._returns}")
        return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))

    def _caller(self) -> Any:
        returns, arguments = self._returns, self._arguments

        def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
            convention = context.call_conv
            pointer_type = convention.get_function_type(returns, arguments).as_pointer()
            callee = builder.inttoptr(values[0], pointer_type)
            unpacked = cgutils.unpack_tuple(builder, values[1])
            return convention.call_function(builder, callee, returns, arguments, unpacked)[1]

        def call(_typing_context: Any, _address: Any, _values: Any) -> Any:
            return returns(INTEGER, types.Tuple(arguments)), generate

        return intrinsic(call)
