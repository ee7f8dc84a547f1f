"""Concrete that responds as OpenSees' Concrete04 does. Compression is negative.

The envelope is Popovics' curve up to crushing, and in tension a straight line up to cracking and an
exponential decay after it. Inside the envelope a fibre follows the secant in tension, and in
compression a line through Karsan and Jirsa's plastic strain. That is where a fibre spends nearly
all its time, so those lines are stored and the envelope is evaluated only when a lane is on it.

Friction is ElasticPPGap: elastic from the strain of `contact` until it slides. The contact follows
a fibre that slides, and also one that opens, as long as that is shorter than at first.
"""

import math

import numpy as np

from quakelife.common.lanes import Lanes, Mask, store, where
from quakelife.structures.pier.materials import Concrete
from quakelife.structures.pier.native.compile import inlined
from quakelife.structures.pier.native.elementary import exp, log
from quakelife.structures.pier.native.structs import Fields, Struct, every_lane


def law(concrete: Concrete) -> Fields:
    """The constants that the kernels read."""
    cracking_strain = concrete.tensile_strength / concrete.modulus
    cohesion = 1 - concrete.friction
    return {
        "modulus": cohesion * concrete.modulus,
        "strength": -cohesion * concrete.strength,
        "friction_modulus": concrete.friction * concrete.modulus,
        "sliding_strain": -concrete.strength / concrete.modulus,
        "peak_strain": -concrete.peak_strain,
        "crushing_strain": -concrete.crushing_strain,
        "exponent": concrete.modulus
        / (concrete.modulus - concrete.strength / concrete.peak_strain),
        "tensile_strength": concrete.tensile_strength,
        "cracking_strain": cracking_strain,
        "open_strain": concrete.tensile_strain,
        "decay": math.log(concrete.tensile_residual) / (concrete.tensile_strain - cracking_strain),
    }


def virgin(concrete: Concrete) -> Fields:
    """A fibre's state: the extreme strains so far, and the lines that lead back to them."""
    return {
        "least": every_lane(0.0),
        "plastic": every_lane(0.0),
        "slope": every_lane((1 - concrete.friction) * concrete.modulus),
        "contact": every_lane(0.0),
        "most": every_lane(concrete.tensile_strength / concrete.modulus),
        "secant": every_lane(concrete.modulus),
    }


@inlined
def on_envelope(fibre: Struct, strain: Lanes) -> Mask:
    return (strain < fibre.least) | (strain > fibre.most)


@inlined
def inside(fibre: Struct, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Stress and tangent between the extreme strains reached so far."""
    closed = strain <= fibre.plastic
    tangent = where(closed, fibre.slope, where(strain > 0.0, fibre.secant, 0.0))
    return tangent * where(closed, strain - fibre.plastic, strain), tangent


@inlined
def friction(law: Struct, fibre: Struct, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Stress and tangent of the frictional share."""
    pressed = strain - fibre.contact
    sliding = pressed < law.sliding_strain
    modulus = where(pressed > 0.0, 0.0, law.friction_modulus)
    return modulus * where(sliding, law.sliding_strain, pressed), where(sliding, 0.0, modulus)


@inlined
def commit_friction(law: Struct, fibre: Struct, strain: Lanes) -> None:
    slid = strain - law.sliding_strain
    contact = where(slid < fibre.contact, slid, fibre.contact)
    store(fibre.contact, where((strain > contact) & (strain < 0.0), strain, contact))


@inlined
def envelope(law: Struct, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Stress and tangent under first loading, in compression or past cracking.

    Popovics: stress = fc r x / (r - 1 + x**r), with x the strain over its value at the peak.
    """
    pushed = strain < 0.0
    x, r = abs(strain * (1.0 / law.peak_strain)), law.exponent
    # Either branch needs one exponential, so they share it.
    power = exp(where(pushed, r * log(x), (strain - law.cracking_strain) * law.decay))
    scale = 1.0 / (r - 1.0 + power)
    stress = where(pushed, x * law.strength * r * scale, power * law.tensile_strength)
    steepness = (r - 1.0) * (r - 1.0) * (1.0 - power) * scale * scale
    tangent = where(pushed, steepness * law.modulus, stress * law.decay)
    lost = (strain < law.crushing_strain) | (strain > law.open_strain)
    return where(lost, 0.0, stress), where(lost, 0.0, tangent)


@inlined
def commit(law: Struct, fibre: Struct, strain: Lanes, stress: Lanes) -> None:
    """Accept a strain, and draw new unloading lines in the lanes that are on the envelope."""
    pushed, pulled = strain < fibre.least, strain > fibre.most
    x = strain * (1.0 / law.peak_strain)
    ratio = where(x < 2.0, (0.145 * x + 0.13) * x, 0.707 * (x - 2.0) + 0.834)
    # Unloading is never steeper than first loading.
    plastic, limit = ratio * law.peak_strain, strain - stress * (1.0 / law.modulus)
    steep = plastic < limit
    plastic = where(steep, limit, plastic)
    slope = stress / (strain - where(pushed, plastic, 0.0))
    store(fibre.plastic, where(pushed, plastic, fibre.plastic))
    store(fibre.slope, where(pushed, where(steep, law.modulus, slope), fibre.slope))
    store(fibre.secant, where(pulled, slope, fibre.secant))
    # Once crushed, or cracked right through, a fibre has no envelope left on that side.
    crushed, opened = strain < law.crushing_strain, strain > law.open_strain
    store(fibre.least, where(crushed, -np.inf, where(pushed, strain, fibre.least)))
    store(fibre.most, where(opened, np.inf, where(pulled, strain, fibre.most)))
