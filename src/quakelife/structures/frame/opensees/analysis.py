"""Shock sequences on a frame, every step of them in OpenSeesPy."""

from collections.abc import Sequence

import numpy as np

from quakelife.common.arrays import FloatArray
from quakelife.common.opensees import opensees
from quakelife.common.units import G
from quakelife.motion.record import Record
from quakelife.structures.frame.description import Frame
from quakelife.structures.frame.opensees.model import GRAVITY, ROTATION, SWAY, FrameModel
from quakelife.structures.frame.shocks import completed, ground_steps, response
from quakelife.structures.joined import refined
from quakelife.structures.response import Response

SHAKING = GRAVITY + 1
# On the unbalanced force, as a share of the weight. A test on the correction would pass a line
# search that has stalled far from equilibrium.
TOLERANCE = 1e-8
ELASTIC = ("ModifiedNewton", "-FactorOnce"), 1  # enough, and twice as quick, until a hinge yields
NEWTON = ("Newton",), 8
# Newton can cycle between two sets of yielding hinges. These start from the elastic stiffness.
FALLBACKS = (
    (("BFGS", "-initial", "-count", 50), 200),
    (("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 50), 1000),
)
HALVINGS = 6  # the last resort, as it changes the integrator


def shake(structure: Frame, sequences: Sequence[Sequence[Record]]) -> Response:
    runs = (map(FrameAnalysis(structure).shock, sequence) for sequence in sequences)
    return response(structure, len(sequences[0]), runs)


def history(structure: Frame, acceleration: FloatArray, dt: float) -> FloatArray:
    """Floor sways (floors, steps) from the position under gravity, m."""
    record, analysis = Record(acceleration, dt), FrameAnalysis(structure)
    ground = Record(*refined(record.acceleration, record.dt, structure.time_step))
    sways = analysis.follow(ground)
    return completed(sways - sways[0], ground.acceleration.size, analysis.converged)


class FrameAnalysis:
    """A frame standing under gravity. OpenSeesPy holds one model, so only the newest is usable."""

    def __init__(self, frame: Frame) -> None:
        self.frame, self.model, self._ops = frame, FrameModel(frame), opensees()
        self.converged = self._settle()

    def shock(self, record: Record) -> FloatArray:
        """The peak of each of `sway_measures`, or NaN. The frame is left at rest."""
        history = self.history(record)
        peaks: FloatArray = np.abs(history @ self.frame.elastic.sway_measures.T).max(axis=0)
        if peaks[1:].max() >= self.frame.collapse_drift:
            return peaks
        self.converged = self.converged and self._settle()
        return peaks if self.converged else np.full_like(peaks, np.nan)

    def history(self, record: Record) -> FloatArray:
        return self.follow(ground_steps(self.frame, record))

    def follow(self, ground: Record) -> FloatArray:
        """Floor sways at each step, up to the end, a collapse or a step that does not converge."""
        ops, values = self._ops, ground.acceleration.tolist()
        # A Path series is zero at its last sample, so that is given twice.
        ops.timeSeries("Path", SHAKING, "-dt", ground.dt, "-values", *values, values[-1])
        for node in ops.getNodeTags():  # at rest, the frame does not yet follow the ground
            ops.setNodeAccel(node, SWAY, -values[0], "-commit")
        ops.pattern("UniformExcitation", SHAKING, SWAY, "-accel", SHAKING)
        self.prepare("Transient", "Newmark", 0.5, 0.25)
        limits = [self.frame.collapse_drift * height for height in self.frame.storey_heights]
        sways, elastic = [self.sway()], self.converged
        self._use(*ELASTIC)
        for _ in range(ground.acceleration.size - 1):
            if elastic and ops.analyze(1, ground.dt):
                elastic = False
                self._use(*NEWTON)
            self.converged = self.converged and (elastic or self._advance(ground.dt, HALVINGS))
            if not self.converged:
                break
            sways.append(sway := self.sway())
            if any(abs(b - a) > x for a, b, x in zip([0.0, *sway], sway, limits, strict=False)):
                break
        ops.remove("loadPattern", SHAKING)
        ops.remove("timeSeries", SHAKING)
        return np.array(sways)

    def sway(self) -> list[float]:
        return [self._ops.nodeDisp(node, SWAY) for node in self.model.floors]

    def spring_forces(self) -> FloatArray:
        """In the order of `ElasticFrame.strengths`."""
        forces = []
        for member, element in zip(self.frame.members(), self.model.hinged, strict=True):
            _, _, first, tension, _, second = self._ops.eleResponse(element, "localForce")
            forces.append(member.spring_forces() @ [tension, first, second])
        return np.concatenate(forces)

    def prepare(self, analysis: str, *integrator: str | float) -> None:
        ops = self._ops
        ops.wipeAnalysis()
        ops.setTime(0.0)
        ops.constraints("Plain")
        ops.numberer("RCM")
        ops.system("BandGeneral")
        self._use(*NEWTON)
        ops.integrator(*integrator)
        ops.analysis(analysis)

    def step(self, *dt: float) -> bool:
        """Advance one step. If it does not converge, stay at the last one and return False."""
        if self._ops.analyze(1, *dt) == 0:
            return True
        converged = self._retry(*dt)
        self._use(*NEWTON)
        return converged

    def _retry(self, *dt: float) -> bool:
        for fallback in FALLBACKS:
            self._use(*fallback)
            if self._ops.analyze(1, *dt) == 0:
                return True
        return False

    def _advance(self, dt: float, halvings: int) -> bool:
        if self.step(dt):
            return True
        return halvings > 0 and all(self._advance(dt / 2, halvings - 1) for _ in range(2))

    def _use(self, algorithm: tuple[str | int, ...], iterations: int) -> None:
        weight = G * self.frame.elastic.masses.sum()
        self._ops.test("NormUnbalance", TOLERANCE * weight, iterations)
        self._ops.algorithm(*algorithm)

    def _settle(self) -> bool:
        """Stop all motion and find equilibrium under gravity, as a long wait would."""
        ops = self._ops
        for node in ops.getNodeTags():
            for direction in range(SWAY, ROTATION + 1):
                ops.setNodeVel(node, direction, 0.0, "-commit")
                ops.setNodeAccel(node, direction, 0.0, "-commit")
        self.prepare("Static", "LoadControl", 0.0)
        # Not Newton: hinges unload here, whatever their last tangent. The second pass takes out
        # what the tolerance left, which would otherwise be a large part of a faint shock's peak.
        return self._retry() and self._retry()
