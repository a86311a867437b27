"""Parameter values and layered models for many points at once."""

import numpy as np

from swpp_qt.compiled.jit import kernel
from swpp_qt.ground.free.kernels import fill_tables
from swpp_qt.ground.free.prior import LAYERS, FreeLayering
from swpp_qt.ground.layer_kernels import fill_layers
from swpp_qt.ground.layout import Layout, lay_out, row_count
from swpp_qt.ground.parameterization import Parameterization
from swpp_qt.ground.prior_kernels import fill_values
from swpp_qt.ground.profiles import Profiles
from swpp_qt.numpy_types import Floats


def free_values(layout: Layout, unit: Floats) -> Floats:
    """Values of the free parameters at points of the unit cube, both along the last axis."""
    points = np.array(unit.reshape(-1, unit.shape[-1]), np.float64, order="C")
    values = np.empty((len(points), len(layout.axis)))
    _fill_all_values(layout, points, values)
    return values[:, layout.axis >= 0].reshape(unit.shape)


def profiles_of(prior: Parameterization | FreeLayering, values: Floats) -> Profiles:
    """The models for values of the free parameters, which run along the last axis."""
    free = values.reshape(-1, values.shape[-1])
    if isinstance(prior, FreeLayering):
        tables = np.empty((len(free), int(free[:, LAYERS].max(initial=1)) + 1, 4))
        fill_tables(np.array(free, order="C"), prior.limits().density, tables)
        return Profiles(tables)
    layout = lay_out(prior)
    every = np.tile(layout.origin, (len(free), 1))
    every[:, layout.axis >= 0] = free
    tables = np.empty((len(free), row_count(layout), 4))
    _fill_all_layers(layout, every, tables)
    return Profiles(tables)


@kernel
def _fill_all_values(layout: Layout, points: Floats, values: Floats) -> None:
    for index in range(len(points)):
        fill_values(layout, points[index], values[index])


@kernel
def _fill_all_layers(layout: Layout, values: Floats, tables: Floats) -> None:
    for index in range(len(values)):
        table = tables[index]
        for spare in range(max(fill_layers(layout, values[index], table), 1), len(table)):
            for column in range(4):
                table[spare, column] = table[spare - 1, column]
