"""Steel that responds as OpenSees' Hysteretic does, with pinching and without its damage factors.

Each side has a backbone through three points; in compression it falls, as a buckled bar's does. A
bar unloads elastically. From zero stress it heads, by way of a pinching point, for the furthest
point it has reached on the other backbone.
"""

from quakelife.common.lanes import Lanes, any_lane, load, store, where
from quakelife.structures.pier.materials import Backbone, Steel
from quakelife.structures.pier.native.compile import inlined
from quakelife.structures.pier.native.structs import Fields, Struct, every_lane

_ROUND_OFF = 1e-15  # in strain


def law(steel: Steel) -> Fields:
    """The constants that the kernels read. Both backbones start with the same slope."""
    yield_strain, yield_stress = steel.tension[0]
    return {
        "modulus": yield_stress / yield_strain,
        "compliance": yield_strain / yield_stress,
        "pinch_strain": steel.pinch_strain,
        "pinch_stress": steel.pinch_stress,
        "tension": _backbone(steel.tension),
        "compression": _backbone(steel.compression),
    }


def _backbone(points: Backbone) -> Fields:
    """Past the last point a rising backbone goes on, and a falling one levels off."""
    (strain1, stress1), (strain2, stress2), (strain3, stress3) = points
    slope3 = (stress3 - stress2) / (strain3 - strain2)
    return {
        "strain1": strain1,
        "strain2": strain2,
        "stress2": stress2,
        "strain3": strain3,
        "stress3": stress3,
        "slope1": stress1 / strain1,
        "slope2": (stress2 - stress1) / (strain2 - strain1),
        "slope3": slope3,
        "slope4": max(slope3, 0.0),
    }


def virgin(steel: Steel) -> Fields:
    """A bar's state.

    It is at `strain` and `stress`, is known to be elastic between `low` and `high`, and is on a
    backbone beyond `least` and `most`. Reloading upwards starts from `up_zero` and heads for
    `up_strain` and `up_stress`; likewise downwards.
    """
    zeros = ("strain", "stress", "low", "high", "least", "most", "up_zero", "down_zero")
    return {name: every_lane(0.0) for name in zeros} | {
        "up_strain": every_lane(steel.tension[0][0]),
        "up_stress": every_lane(steel.tension[0][1]),
        "down_strain": every_lane(-steel.compression[0][0]),
        "down_stress": every_lane(-steel.compression[0][1]),
    }


@inlined
def respond(law: Struct, bar: Struct, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Stress and tangent at a trial strain."""
    elastic = bar.stress + (strain - bar.strain) * law.modulus
    if _known_elastic(bar, strain):
        return elastic, load(law.modulus)
    stress, tangent = _between_backbones(law, bar, strain, elastic)
    pulled, pushed = strain >= bar.most, strain <= bar.least
    if any_lane(pulled | pushed):
        tension, tension_slope = _on_backbone(law.tension, strain)
        compression, compression_slope = _on_backbone(law.compression, -strain)
        stress = where(pulled, tension, where(pushed, -compression, stress))
        tangent = where(pulled, tension_slope, where(pushed, compression_slope, tangent))
    return stress, tangent


@inlined
def commit(law: Struct, bar: Struct, strain: Lanes, stress: Lanes) -> None:
    """Accept a strain and the stress that `respond` gave for it."""
    if not _known_elastic(bar, strain):
        unloaded = strain - stress * law.compliance
        store(bar.up_zero, where(stress <= 0.0, unloaded, bar.up_zero))
        store(bar.down_zero, where(stress >= 0.0, unloaded, bar.down_zero))
        _note_extremes(bar, strain, stress)
        _note_elastic_range(law, bar, strain, unloaded)
    store(bar.strain, strain)
    store(bar.stress, stress)


@inlined
def _known_elastic(bar: Struct, strain: Lanes) -> bool:
    return not any_lane((strain <= bar.low) | (strain >= bar.high))


@inlined
def _between_backbones(
    law: Struct, bar: Struct, strain: Lanes, elastic: Lanes
) -> tuple[Lanes, Lanes]:
    """The elastic line or, once past zero stress, the reloading path where that is softer."""
    up = strain > bar.strain
    sign = where(up, 1.0, -1.0)
    zero = where(up, bar.up_zero, bar.down_zero)
    goal = where(up, bar.up_strain, bar.down_strain)
    goal_stress = where(up, bar.up_stress, bar.down_stress)
    # The pinching point lies between zero stress and the elastic line through the goal.
    knee_stress = goal_stress * law.pinch_stress
    rise = goal_stress - knee_stress
    run = (goal - rise * law.compliance - zero) * law.pinch_strain
    knee = zero + run
    early = sign * (strain - knee) < 0.0
    slope = where(early, knee_stress, rise) / where(early, run, goal - knee)
    reloading = knee_stress + slope * (strain - knee)
    softer = (sign * (strain - zero) > 0.0) & (sign * (reloading - elastic) < 0.0)
    return where(softer, reloading, elastic), where(softer, slope, law.modulus)


@inlined
def _on_backbone(side: Struct, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Stress and tangent, in magnitudes."""
    first, second, third = strain <= side.strain1, strain <= side.strain2, strain <= side.strain3
    slope = where(second, side.slope2, where(third, side.slope3, side.slope4))
    corner = where(second, side.strain2, side.strain3)
    stress = where(second, side.stress2, side.stress3) + slope * (strain - corner)
    return where(first, strain * side.slope1, stress), where(first, side.slope1, slope)


@inlined
def _note_extremes(bar: Struct, strain: Lanes, stress: Lanes) -> None:
    # A side's backbone starts at zero until the bar has once moved that way without being on it.
    most = where(strain > bar.strain, bar.up_strain, bar.most)
    least = where(strain < bar.strain, bar.down_strain, bar.least)
    store(bar.most, where(strain >= bar.most, strain, most))
    store(bar.least, where(strain <= bar.least, strain, least))
    pulled, pushed = strain > bar.up_strain, strain < bar.down_strain
    store(bar.up_strain, where(pulled, strain, bar.up_strain))
    store(bar.up_stress, where(pulled, stress, bar.up_stress))
    store(bar.down_strain, where(pushed, strain, bar.down_strain))
    store(bar.down_stress, where(pushed, stress, bar.down_stress))


@inlined
def _note_elastic_range(law: Struct, bar: Struct, strain: Lanes, unloaded: Lanes) -> None:
    """After yield, it runs from zero stress to as far as the bar has been on its present line."""
    same_line = abs(unloaded - bar.strain + load(bar.stress) * law.compliance) < _ROUND_OFF
    low = where(same_line & (strain > bar.low), bar.low, strain)
    high = where(same_line & (strain < bar.high), bar.high, strain)
    pulled = strain > unloaded
    low, high = where(pulled, unloaded, low), where(pulled, high, unloaded)
    span = load(bar.up_strain) - bar.down_strain
    yielded = span > law.tension.strain1 + law.compression.strain1
    store(bar.low, where(yielded, low, bar.least))
    store(bar.high, where(yielded, high, bar.most))
