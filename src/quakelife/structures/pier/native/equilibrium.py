"""Equilibrium of the cantilever by one Newton loop over all its sections.

A cantilever is statically determinate: given the lateral force and the displacements of the joint
and the tip (for P-delta), every section's moment is known. So the loops that force-based elements
nest inside a global one collapse into a single loop, and its linear system into two equations.

The tip is held by  displacement + compliance * force = target.  With no compliance that is
displacement control, and with that of the mass and dashpot it is a step of Newmark's method.
"""

from typing import NamedTuple

from quakelife.common.lanes import Lanes, any_lane, load, store, total
from quakelife.structures.pier.native import section
from quakelife.structures.pier.native.compile import inlined, internal, pasted
from quakelife.structures.pier.native.model import Model
from quakelife.structures.pier.native.section import Resultants
from quakelife.structures.pier.native.structs import Struct

TOLERANCE = 1e-9  # on the correction to any fibre's strain
NEWTON_ITERATIONS = 12
RELAXATIONS = (0, 4, 16, 64, 256, 1024, 4096)


class Iterate(NamedTuple):
    """Section deformations, and the lateral force (N) at the tip."""

    strain: Lanes
    curvature: Lanes
    force: float


@inlined
def _improve(
    column: Struct, now: Iterate, sums: Resultants, compliance: float, target: float
) -> Iterate:
    """Solve the equations linearised about `now`."""
    # Under the axial load, each section's curvature is free + flexibility * moment.
    unbalanced = -column.axial_load - sums.force
    inverse = 1.0 / (sums.ea * sums.ei - sums.es * sums.es)
    flexibility = sums.ea * inverse
    free = now.curvature - (sums.es * unbalanced + sums.ea * sums.moment) * inverse
    # Virtual work gives the same for the displacements at the tip (t) and the joint (j).
    free_t, free_j = total(free * column.tip_reach), total(free * column.joint_reach)
    tt = total(flexibility * column.tip_reach * column.tip_arm)
    tj = total(flexibility * column.joint_reach * column.tip_arm)
    jj = total(flexibility * column.joint_reach * column.joint_arm)
    # P-delta adds a shear to each element. Linear in the force F and the joint's displacement d:
    #   load at the tip   = (1 - eased) F - upper d + lean
    #   load at the joint =      eased  F +  both d - lean
    upper, both = column.upper_sway, column.upper_sway + column.lower_sway
    eased, lean = upper * compliance, upper * target
    a11, a12 = compliance + tt * (1.0 - eased) + tj * eased, tj * both - tt * upper
    a21, a22 = tj * (1.0 - eased) + jj * eased, jj * both - tj * upper - 1.0
    b1, b2 = target - free_t - (tt - tj) * lean, -free_j - (tj - jj) * lean
    determinant = a11 * a22 - a12 * a21
    force, joint = (b1 * a22 - a12 * b2) / determinant, (a11 * b2 - a21 * b1) / determinant
    at_tip = (1.0 - eased) * force - upper * joint + lean
    at_joint = eased * force + both * joint - lean

    moment = load(column.tip_arm) * at_tip + load(column.joint_arm) * at_joint
    strain = now.strain + (sums.ei * unbalanced - sums.es * (moment - sums.moment)) * inverse
    return Iterate(strain, free + flexibility * moment, force)


@inlined
def _accept(model: Model, now: Iterate, sums: Resultants, loading: bool) -> None:
    section.commit_concrete(model, now.strain, now.curvature, loading)
    section.commit_bars(model, now.strain, now.curvature)
    column = model.column[0]
    store(column.strain, now.strain)
    store(column.curvature, now.curvature)
    store(column.accepted.force, sums.force)
    store(column.accepted.moment, sums.moment)
    store(column.accepted.ea, sums.ea)
    store(column.accepted.es, sums.es)
    store(column.accepted.ei, sums.ei)


@internal
def _iterate(model: Model, compliance: float, target: float, relaxations: int) -> bool:
    """Iterate from the accepted state, at first with the initial stiffness, then by Newton."""
    column = model.column[0]
    last = column.accepted
    now = Iterate(load(column.strain), load(column.curvature), column.force)
    sums = Resultants(
        load(last.force), load(last.moment), load(last.ea), load(last.es), load(last.ei)
    )
    loading = False
    for iteration in range(relaxations + NEWTON_ITERATIONS):
        if iteration < relaxations:
            ea, ei = load(column.initial_ea), load(column.initial_ei)
            sums = Resultants(sums.force, sums.moment, ea, load(0.0), ei)
        new = _improve(column, now, sums, compliance, target)
        change = abs(new.strain - now.strain) + abs(new.curvature - now.curvature) * column.radius
        # Written so that NaN never counts as converged.
        if iteration > relaxations and not any_lane(~(change <= TOLERANCE)):
            _accept(model, now, sums, loading)
            column.force, column.displacement = new.force, target - compliance * new.force
            return True
        now = new
        sums, loading = section.respond(model, now.strain, now.curvature)
    return False


@pasted
def solve(model: Model, compliance: float, target: float) -> bool:
    """Find and accept the next equilibrium, or leave the model as it was and return False.

    Newton's method can circle round a kink or head for an unstable state. No fibre is ever stiffer
    than at first, so iterating with the initial stiffness lowers the energy every time, if slowly.
    Ever more such iterations are used to bring Newton's method close enough.
    """
    for relaxations in RELAXATIONS:  # noqa: SIM110 (Numba has no generator expressions)
        if _iterate(model, compliance, target, relaxations):
            return True
    return False
