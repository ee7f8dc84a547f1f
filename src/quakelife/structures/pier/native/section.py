"""Integrate the fibres of all eight sections at once. Fibre strain is strain + y curvature."""

from typing import NamedTuple

from quakelife.common.lanes import Lanes, any_lane, load, store, where
from quakelife.structures.pier.native import concrete, fatigue, steel
from quakelife.structures.pier.native.compile import inlined
from quakelife.structures.pier.native.model import Model
from quakelife.structures.pier.native.structs import Struct


class Resultants(NamedTuple):
    """Axial force (N), moment (N m), and their tangent [[ea, es], [es, ei]]."""

    force: Lanes
    moment: Lanes
    ea: Lanes
    es: Lanes
    ei: Lanes


@inlined
def _add(sums: Resultants, fibre: Struct, stress: Lanes, tangent: Lanes) -> Resultants:
    return Resultants(
        sums.force + stress * fibre.area,
        sums.moment + stress * fibre.first_moment,
        sums.ea + tangent * fibre.area,
        sums.es + tangent * fibre.first_moment,
        sums.ei + tangent * fibre.second_moment,
    )


@inlined
def respond(model: Model, strain: Lanes, curvature: Lanes) -> tuple[Resultants, bool]:
    """The resultants at a trial deformation, and whether any concrete is on its envelope."""
    column, zero = model.column[0], load(0.0)
    sums, loading = Resultants(zero, zero, zero, zero, zero), False
    for strip in model.strips:
        own = strain + curvature * strip.y
        stress, tangent = concrete.inside(strip, own)
        beyond = concrete.on_envelope(strip, own)
        if any_lane(beyond):
            first, slope = concrete.envelope(column.core if strip.core else column.cover, own)
            stress, tangent = where(beyond, first, stress), where(beyond, slope, tangent)
            store(strip.envelope_stress, first)
            loading = True
        if strip.rubs:
            rubbing, slope = concrete.friction(column.core, strip, own)
            stress, tangent = stress + rubbing, tangent + slope
        sums = _add(sums, strip, stress, tangent)
    for bar in model.bars:
        stress, tangent = steel.respond(column.steel, bar, strain + curvature * bar.y)
        store(bar.trial_stress, stress)
        sums = _add(sums, bar, stress * bar.intact, tangent * bar.intact)
    return sums, loading


@inlined
def commit_concrete(model: Model, strain: Lanes, curvature: Lanes, loading: bool) -> None:
    """Accept the deformation last given to `respond`. Off the envelope only friction changes."""
    column = model.column[0]
    for strip in model.strips:
        if not (loading or strip.rubs):  # the core comes first
            break
        own = strain + curvature * strip.y
        if strip.rubs:
            concrete.commit_friction(column.core, strip, own)
        if loading and any_lane(concrete.on_envelope(strip, own)):
            law = column.core if strip.core else column.cover
            concrete.commit(law, strip, own, load(strip.envelope_stress))


@inlined
def commit_bars(model: Model, strain: Lanes, curvature: Lanes) -> None:
    """Accept the deformation last given to `respond`."""
    column = model.column[0]
    for bar in model.bars:
        previous, own, stress = load(bar.strain), strain + curvature * bar.y, load(bar.trial_stress)
        steel.commit(column.steel, bar, own, stress)
        widest = load(bar.up_strain) - bar.down_strain
        fatigue.commit(column.fatigue, bar, previous, own, stress, widest)
