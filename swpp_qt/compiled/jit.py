"""The decorators that compile every kernel.

Kernels release the GIL, cannot allocate and never raise. With numba's reference counting off,
two threads that read one array do not fight over its counter, and compilation is quicker.
"""

from collections.abc import Callable
from threading import Lock
from typing import Any, TypeVar, cast

import numba

from swpp_qt.compiled.cache import cache_folder, cache_root
from swpp_qt.compiled.pipeline import Callee, Kernel

Function = TypeVar("Function", bound=Callable[..., Any])

_CACHE_SETTING = Lock()
_config: Any = numba.config


def kernel(function: Function) -> Function:
    """Compile on first call, and keep the machine code on disk."""
    compiled = Kernel(function)
    with _CACHE_SETTING:
        root = str(cache_root())
        _config.CACHE_DIR = str(cache_folder(function.__module__))
        try:
            compiled.enable_caching()
        finally:
            _config.CACHE_DIR = root
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A helper for kernels alone, always merged into its caller so that loops vectorise."""
    return cast(Function, Callee(function, inline=True))
