"""The decorators that compile every kernel.

Kernels release the GIL, cannot allocate and never raise. With numba's reference counting off,
two threads that read one array do not fight over its counter, and compilation is quicker.
"""

from collections.abc import Callable
from threading import Lock
from typing import Any, TypeVar, cast

import numba

from swpp_qt.compiled.cache import cache_folder, cache_root

Function = TypeVar("Function", bound=Callable[..., Any])

# Full fastmath would let the compiler delete tests for NaN.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract", "arcp", "nsz"},
    "no_cfunc_wrapper": True,
    "_nrt": False,
}
_CACHE_SETTING = Lock()
_config: Any = numba.config


def kernel(function: Function) -> Function:
    """Compile on first call, and keep the machine code on disk."""
    with _CACHE_SETTING:
        root = str(cache_root())
        _config.CACHE_DIR = str(cache_folder(function.__module__))
        try:
            return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
        finally:
            _config.CACHE_DIR = root


def inlined(function: Function) -> Function:
    """A helper that is always merged into its caller, so that loops vectorise.

    Python cannot call it: leaving out that entrance saves a tenth of the time to compile.
    """
    options = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**options)(function))
