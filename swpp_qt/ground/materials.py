"""The relations of `typical`, compiled."""

from swpp_qt.compiled.jit import inlined
from swpp_qt.ground import typical

dry_vp = inlined(typical.dry_vp)
saturated_vp = inlined(typical.saturated_vp)
typical_density = inlined(typical.typical_density)
gardner_density = inlined(typical.gardner_density)
water_table_at = inlined(typical.water_table_at)
