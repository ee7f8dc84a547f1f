"""Run a structure through many sequences of shocks."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakelife.common.arrays import FloatArray, IntArray
from quakelife.common.errors import InputError
from quakelife.common.parts import Backend
from quakelife.common.progress import note, progress
from quakelife.common.seeds import stream
from quakelife.engine import Engine
from quakelife.engine.engine import Task
from quakelife.engine.keys import digest
from quakelife.engine.stamp import solver_stamp
from quakelife.engine.store import Columns
from quakelife.motion.record import Record
from quakelife.structures.contract import Structure
from quakelife.structures.response import Outcome
from quakelife.study.chunks import DEMAND, Chunk

CHUNK_SECONDS = 2.0  # about the most work that a crash can lose in each worker
CHUNK_RECORDS, CHUNK_SHOCKS = 1024, 32_768  # bound what a worker holds at once


class PeriodicStructure(Structure, Protocol):
    @property
    def period(self) -> float: ...


@dataclass(frozen=True, eq=False)
class SequenceResults:
    """Arrays of shape (sequences, shocks); `demands` and `outcome` are as in `Response`.

    `intensity` is the 5 % damped pseudo-acceleration at the structure's period, m/s2.
    """

    intensity: FloatArray
    demands: dict[str, FloatArray]
    outcome: NDArray[np.int8]

    @property
    def collapsed(self) -> int:
        """The number of sequences that end in collapse."""
        return int(np.sum(self.outcome[:, -1] == Outcome.COLLAPSED))

    @property
    def unconverged(self) -> int:
        """The number of sequences that the solver could not finish."""
        return int(np.sum(self.outcome[:, -1] == Outcome.UNCONVERGED))

    @property
    def analyses(self) -> int:
        """The number of shocks analysed: none follows a collapse or a solver failure."""
        return len(self.outcome) + int(np.sum(self.outcome[:, :-1] == Outcome.STANDING))


def draw_order(pool_size: int, sequences: int, shocks: int, seed: int) -> IntArray:
    """Which record each shock of each sequence uses, drawn uniformly with replacement.

    Asking for more sequences or more shocks leaves the earlier draws as they were.
    """
    for name, count in ("pool_size", pool_size), ("sequences", sequences), ("shocks", shocks):
        if not isinstance(count, Integral) or count < 1:
            raise InputError(f"{name} must be a whole number of at least 1, got {count!r}")
    draws = np.array([stream(seed, "order", row).random(shocks) for row in range(sequences)])
    return (draws * pool_size).astype(np.int64)


def run_sequences(
    structure: PeriodicStructure,
    motions: Sequence[Record],
    order: ArrayLike,
    engine: Engine,
    backend: Backend | None = None,
) -> SequenceResults:
    """Shake the structure with `motions[order[i, 0]]`, `motions[order[i, 1]]`, ... for each row i.

    Rows already in the engine's store are not run again. `backend` overrides the engine's.
    """
    order, backend = _checked_order(order, len(motions)), backend or engine.backend
    label = f"{structure.kind} on {backend}, {len(order)} x {order.shape[1]} shocks"
    results = run_quietly(structure, motions, order, engine, backend, label, note)
    if results.collapsed or results.unconverged:
        note(f"{label}: {results.collapsed} collapsed, {results.unconverged} did not converge")
    return results


def run_quietly(
    structure: PeriodicStructure,
    motions: Sequence[Record],
    order: IntArray,
    engine: Engine,
    backend: Backend,
    label: str,
    tell: Callable[[str], object],
) -> SequenceResults:
    """`run_sequences` for one of many small batches: `tell` hears of rows found in the store."""
    rows = np.arange(len(order))
    study = Chunk(structure, structure.period, backend, motions, digest(motions), rows, order)
    return _assemble(_complete(study, engine, label, tell), order.shape)


def _checked_order(order: ArrayLike, pool_size: int) -> IntArray:
    try:
        table = np.asarray(order)
    except ValueError:
        raise InputError("order must have equally long rows") from None
    if table.ndim != 2 or not table.size or table.dtype.kind not in "iu":
        raise InputError("order must be whole numbers, one row for each of one or more sequences")
    if (outside := (table < 0) | (table >= pool_size)).any():
        raise InputError(f"order asks for record {table[outside][0]}, but there are {pool_size}")
    return table.astype(np.int64)


def _complete(
    study: Chunk, engine: Engine, label: str, tell: Callable[[str], object]
) -> list[Columns]:
    """The stored parts of the study, and the rest newly run."""
    store = engine.store
    inputs = study.structure, study.backend, study.motions_key, study.order
    key = digest((inputs, solver_stamp())) if store else ""
    parts = list(store.load(key)) if store else []
    missing = np.setdiff1d(study.sequences, [row for part in parts for row in part["sequence"]])
    if parts:
        tell(f"{label}: {len(study.order) - len(missing)} sequences found in the store")
    if len(missing):
        cutter = _Cutter(study, missing, engine, label)
        with progress(label, len(missing)) as advance, closing(engine.stream(cutter)) as replies:
            for _, reply in replies:
                parts.append(reply.value)
                # A worker started after an edit to the solver must not answer for the old code.
                if store and reply.stamp == solver_stamp():
                    store.save(key, reply.value, label)
                count = len(reply.value["sequence"]) // study.order.shape[1]
                cutter.pace = count / max(reply.seconds, 1e-6)
                advance(count)
    if store:
        store.completed(key)
    return parts


@dataclass
class _Cutter:
    """Cuts chunks to the pace of the last: the cost of a sequence spans four powers of ten."""

    study: Chunk
    rows: IntArray
    engine: Engine
    label: str
    pace: float = 0.0  # sequences a second

    def __iter__(self) -> Iterator[Task]:
        left, shocks = self.rows, self.study.order.shape[1]
        while len(left):
            # Chunks shrink towards the end, so that the workers finish together.
            share = max(len(left) / (3 * self.engine.slots), self.pace * CHUNK_SECONDS / 40)
            size = max(int(min(self.pace * CHUNK_SECONDS, share, CHUNK_SHOCKS / shocks)), 1)
            first_uses = np.sort(np.unique(self.study.order[left[:size]], return_index=True)[1])
            if first_uses.size > CHUNK_RECORDS:
                size = max(first_uses[CHUNK_RECORDS] // shocks, 1)
            rows, left = left[:size], left[size:]
            span = f"sequences {rows[0]} to {rows[-1]}" if len(rows) > 1 else f"sequence {rows[0]}"
            yield Task(f"{self.label}, {span}", Chunk.run, (self._chunk(rows),))

    def _chunk(self, rows: IntArray) -> Chunk:
        order, motions = self.study.order[rows], self.study.motions
        if isinstance(motions, list | tuple):  # a lazy sequence is small, and travels whole
            motions = {index: motions[index] for index in np.unique(order).tolist()}
        return replace(self.study, motions=motions, sequences=rows, order=order)


def _assemble(parts: list[Columns], shape: tuple[int, ...]) -> SequenceResults:
    tables = {name: np.empty(shape, column.dtype) for name, column in parts[0].items()}
    for part in parts:
        for name, table in tables.items():
            table[part["sequence"], part["shock"]] = part[name]
    demands = {n.removeprefix(DEMAND): t for n, t in tables.items() if n.startswith(DEMAND)}
    return SequenceResults(tables["intensity"], demands, tables["outcome"])
