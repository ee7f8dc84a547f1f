"""Low-cycle fatigue that breaks a bar when OpenSees' Fatigue wrapper does.

Cycles are counted as they close, by a rainflow rule that remembers three turning points. A cycle
of strain range r uses (r / ductility) ** (-1 / slope) of the life (Coffin-Manson and Miner). The
bar breaks when the counted cycles use it all, or in tension when they and the open ones do. Only
accepted strains count, so a break takes effect in the next step.
"""

from quakelife.common.lanes import Lanes, Mask, any_lane, load, store, where
from quakelife.structures.pier.materials import Steel
from quakelife.structures.pier.native.compile import inlined, internal
from quakelife.structures.pier.native.elementary import power
from quakelife.structures.pier.native.structs import Fields, Struct, every_lane

_BROKEN = 1e-8


def law(steel: Steel) -> Fields:
    """The constants that the kernels read."""
    exponent = -1 / steel.fatigue_exponent
    # At most a cycle and a half are open. With an exponent of one or more they use less than
    # (widest range / safe_range) of the life, which spares a healthy bar the exact sum.
    safe_range = steel.fatigue_strain / 1.5 if exponent >= 1 else 0.0
    return {"ductility": steel.fatigue_strain, "exponent": exponent, "safe_range": safe_range}


def virgin() -> Fields:
    """A bar's state: `held` turning points, `last` the newest, and the share of its life `used`.

    `intact` multiplies its stress and tangent.
    """
    zeros = ("heading", "held", "last", "second", "third", "used")
    return {name: every_lane(0.0) for name in zeros} | {"intact": every_lane(1.0)}


@inlined
def _cycle(law: Struct, strain_range: Lanes) -> Lanes:
    return power(strain_range / law.ductility, load(law.exponent))


@internal
def _count(law: Struct, bar: Struct, turned: Mask, point: Lanes) -> None:
    """Take in a turning point, in the lanes that turned."""
    held, last, second = load(bar.held), load(bar.last), load(bar.second)
    new, old = abs(point - last), abs(last - second)
    wider = new >= old
    # A fourth point always closes a whole cycle: the narrower of the last two ranges.
    whole = turned & (held > 2.0)
    half = turned & (held > 1.0) & wider & ~whole
    if any_lane(whole | half):
        share = where(whole, 1.0, where(half, 0.5, 0.0))
        store(bar.used, bar.used + share * _cycle(law, where(wider, old, new)))
    store(bar.last, where(whole & ~wider, second, where(turned, point, last)))
    store(bar.second, where(whole, bar.third, where(turned, last, second)))
    store(bar.third, where(turned, second, bar.third))
    store(bar.held, where(whole | half, 2.0, where(turned, held + 1.0, held)))


@internal
def _open_cycles(law: Struct, bar: Struct, strain: Lanes) -> Lanes:
    """The life that would go if the history ended at `strain`."""
    held = load(bar.held)
    new, old = abs(strain - bar.last), abs(load(bar.last) - bar.second)
    whole, wider = held > 2.0, new >= old
    inner = where(whole & ~wider, new, old)
    outer = where(whole, abs(where(wider, strain, bar.second) - bar.third), new)
    return 0.5 * ((held - 1.0) * _cycle(law, inner) + _cycle(law, outer))


@inlined
def commit(
    law: Struct, bar: Struct, previous: Lanes, strain: Lanes, stress: Lanes, widest: Lanes
) -> None:
    """Accept the step from `previous` to `strain`. No range so far exceeds `widest`."""
    if bar.held[0] == 0.0:  # Counting starts from the first accepted strain, not from zero.
        store(bar.last, strain)
        store(bar.held, 1.0)
        previous = strain
    step = strain - previous
    turned = step * bar.heading < 0.0
    store(bar.heading, where(abs(step) > 0.0, step, bar.heading))
    if any_lane(turned):
        _count(law, bar, turned, previous)
    left = 1.0 - load(bar.used)
    if any_lane((widest >= left * law.safe_range) & (load(bar.intact) > _BROKEN)):
        torn = (stress > 0.0) & (_open_cycles(law, bar, strain) >= left)
        store(bar.intact, where(torn | (left <= 0.0), _BROKEN, bar.intact))
