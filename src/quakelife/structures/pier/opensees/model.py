"""Build a pier in OpenSeesPy. X is lateral and Y is up."""

from typing import Any

from quakelife.structures.pier.description import Pier
from quakelife.structures.pier.materials import (
    Concrete,
    Steel,
    bar_steel,
    core_concrete,
    cover_concrete,
)
from quakelife.structures.pier.mesh import bar_fibres, core_fibres, cover_fibres, elements

BASE, JOINT, TIP = 1, 2, 3  # nodes
LOWER, UPPER = 1, 2  # elements
CORE, COVER, BAR, UNFATIGUED_BAR = 1, 2, 3, 4  # materials
SECTION = TRANSFORMATION = GRAVITY = 1


def force_scale(pier: Pier) -> float:
    """About the section's crushing load, N. Tolerances are set against it, to suit any size."""
    return pier.concrete_strength * pier.diameter**2


def define_concrete(ops: Any, tag: int, law: Concrete) -> None:
    compression = -law.strength, -law.peak_strain, -law.crushing_strain
    tension = law.tensile_strength, law.tensile_strain, law.tensile_residual
    if not law.friction:
        ops.uniaxialMaterial("Concrete04", tag, *compression, law.modulus, *tension)
        return
    whole, pressed, sliding = parts = 100 * tag, 100 * tag + 1, 100 * tag + 2
    ops.uniaxialMaterial("Concrete04", whole, *compression, law.modulus, *tension)
    ops.uniaxialMaterial("Concrete04", pressed, *compression, law.modulus)
    ops.uniaxialMaterial("ElasticPPGap", sliding, law.modulus, -law.strength, 0.0)
    ops.uniaxialMaterial("Parallel", tag, *parts, "-factors", 1.0, -law.friction, law.friction)


def define_steel(ops: Any, tag: int, inner_tag: int, law: Steel) -> None:
    backbone = [x for strain, stress in law.tension for x in (stress, strain)]
    backbone += [-x for strain, stress in law.compression for x in (stress, strain)]
    pinching = law.pinch_strain, law.pinch_stress
    ops.uniaxialMaterial("Hysteretic", inner_tag, *backbone, *pinching, 0.0, 0.0, 0.0)
    fatigue = "-E0", law.fatigue_strain, "-m", law.fatigue_exponent
    ops.uniaxialMaterial("Fatigue", tag, inner_tag, *fatigue)


def start_model(ops: Any, pier: Pier) -> None:
    """Replace whatever model OpenSees holds with one that has only the pier's materials."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    define_concrete(ops, CORE, core_concrete(pier))
    define_concrete(ops, COVER, cover_concrete(pier))
    define_steel(ops, BAR, UNFATIGUED_BAR, bar_steel(pier))


def define_section(ops: Any, pier: Pier) -> None:
    ops.section("Fiber", SECTION)
    parts = {CORE: core_fibres(pier), COVER: cover_fibres(pier), BAR: bar_fibres(pier)}
    for material, fibres in parts.items():
        for y, area in zip(fibres.y.tolist(), fibres.area.tolist(), strict=True):
            ops.fiber(y, 0.0, area, material)


def build(ops: Any, pier: Pier) -> None:
    """Replace whatever model OpenSees holds with the pier. Gravity acts from the first step."""
    start_model(ops, pier)
    lower, upper = elements(pier)
    for node, height in ((BASE, 0.0), (JOINT, lower.length), (TIP, pier.height)):
        ops.node(node, 0.0, height)
    ops.fix(BASE, 1, 1, 1)
    ops.mass(TIP, pier.mass, 0.0, 0.0)
    define_section(ops, pier)
    ops.geomTransf("PDelta", TRANSFORMATION)
    work = 1e-13 * force_scale(pier) * pier.diameter  # tolerance of an element's own iterations
    for tag, nodes, element in ((LOWER, (BASE, JOINT), lower), (UPPER, (JOINT, TIP), upper)):
        # Lobatto points, spelt out because the base point's weight includes bar slip.
        count, weights = element.points.size, element.weights / element.length
        rule = *[SECTION] * count, *element.points.tolist(), *weights.tolist()
        ops.beamIntegration("UserDefined", tag, count, *rule)
        ops.element("forceBeamColumn", tag, *nodes, TRANSFORMATION, tag, "-iter", 10, work)
    ops.timeSeries("Constant", GRAVITY)
    ops.pattern("Plain", GRAVITY, GRAVITY)
    ops.load(TIP, 0.0, -pier.axial_load, 0.0)
