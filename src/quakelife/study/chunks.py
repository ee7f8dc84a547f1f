"""A worker's share of a study: some sequences, from records to table rows."""

from collections import OrderedDict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from quakelife.common.arrays import IntArray
from quakelife.common.parts import Backend, supplied
from quakelife.engine.store import Columns
from quakelife.motion.record import Record
from quakelife.motion.spectra import peak_finder
from quakelife.motion.stochastic import records_at
from quakelife.structures.contract import Structure, shake

DEMAND = "demand_"  # prefix of the columns that hold demands
KEPT_BYTES = 256 * 2**20


@dataclass(frozen=True, eq=False)
class Chunk:
    structure: Structure
    period: float
    backend: Backend
    motions: Sequence[Record] | Mapping[int, Record]
    motions_key: str
    sequences: IntArray  # which rows of the study these are
    order: IntArray

    def run(self) -> Columns:
        """One row for each shock of each sequence."""
        shocks = self._shocks(np.unique(self.order).tolist())
        records = [[shocks[index][0] for index in row] for row in self.order.tolist()]
        response = shake(self.structure, records, self.backend)
        count, length = self.order.shape
        return {
            "sequence": np.repeat(self.sequences, length),
            "shock": np.tile(np.arange(length), count),
            "record": self.order.ravel(),
            "intensity": np.array([shocks[index][1] for index in self.order.ravel().tolist()]),
            "outcome": response.outcome.ravel(),
            **{DEMAND + name: values.ravel() for name, values in response.demands.items()},
        }

    def _shocks(self, indices: list[int]) -> dict[int, tuple[Record, float]]:
        # What a user's function gives for Sa must not be taken for ours, nor ours for theirs.
        recent = _RecentShocks() if supplied("spectral_acceleration", 0) else _recent
        study = self.motions_key, self.period
        shocks = {index: shock for index in indices if (shock := recent.get((study, index)))}
        missing = [index for index in indices if index not in shocks]
        peak = peak_finder(0.05, len(missing))
        for index, record in zip(missing, records_at(self.motions, missing), strict=True):
            shocks[index] = record, float(peak(record.acceleration, record.dt, self.period))
            recent.put((study, index), shocks[index])
        return shocks


class _RecentShocks:
    """Records with their intensities. Simulating one costs about as much as analysing it."""

    def __init__(self) -> None:
        self._shocks: OrderedDict[object, tuple[Record, float]] = OrderedDict()
        self._bytes = 0

    def get(self, key: object) -> tuple[Record, float] | None:
        return self._shocks.get(key)

    def put(self, key: object, shock: tuple[Record, float]) -> None:
        self._shocks[key] = shock
        self._bytes += shock[0].acceleration.nbytes
        while self._bytes > KEPT_BYTES:
            _, (oldest, _) = self._shocks.popitem(last=False)
            self._bytes -= oldest.acceleration.nbytes


_recent = _RecentShocks()
