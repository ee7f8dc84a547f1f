"""The keys of study.toml. docs/assess.md describes them."""

import dataclasses
from typing import Annotated, Any, Literal, Self, get_type_hints

from pydantic import Field, create_model, model_validator

from quakelife.assessment.own_model import OwnModel
from quakelife.assessment.section import NonNegative, Positive, Section
from quakelife.common.units import G
from quakelife.hazard import GutenbergRichter, ModifiedOmori
from quakelife.structures import Frame, Oscillator, Pier


def _default(field: dataclasses.Field[Any]) -> Any:
    if callable(field.default_factory):
        return Field(default_factory=field.default_factory)
    return ... if field.default is dataclasses.MISSING else field.default


def _section_of(description: Any) -> Any:
    """A section with the fields of a dataclass, so that the two cannot drift apart."""
    hints = get_type_hints(description)
    fields: dict[str, Any] = {
        field.name: (hints[field.name], _default(field))
        for field in dataclasses.fields(description)
    }
    if kind := getattr(description, "kind", None):
        fields["kind"] = (Literal[kind], ...)
    return create_model(description.__name__, __base__=Section, **fields)


DESCRIPTIONS: dict[str, Any] = {each.kind: each for each in (Oscillator, Pier, Frame)}
StructureSection: Any = Annotated[
    _section_of(Oscillator) | _section_of(Pier) | _section_of(Frame) | OwnModel,
    Field(discriminator="kind"),
]
Aftershocks: Any = _section_of(ModifiedOmori)


class CurveHazard(Section):
    kind: Literal["curve"]
    file: str
    units: str | None = None
    investigation_time: Positive | None = None
    site: tuple[float, float] | int | str | None = None
    period: NonNegative | None = None
    aftershocks: Aftershocks | None = None
    magnitude: Annotated[float, Field(ge=2, le=10)] | None = None
    distance_km: Annotated[float, Field(ge=0, le=1000)] | None = None
    disaggregation: str | None = None
    ground: Literal["rock", "stiff", "soft"] = "rock"

    @model_validator(mode="after")
    def _mainshocks_known(self) -> Self:
        given = self.model_fields_set & {"magnitude", "distance_km", "disaggregation"}
        if not self.aftershocks and (idle := given | self.model_fields_set & {"ground"}):
            raise ValueError(f"{min(idle)} has no effect without [hazard.aftershocks]")
        if self.aftershocks and given not in ({"magnitude", "distance_km"}, {"disaggregation"}):
            raise ValueError(
                "aftershocks on a curve need their mainshock: in [hazard], give either magnitude "
                "and distance_km, or a disaggregation file"
            )
        return self


class SourceHazard(Section):
    kind: Literal["source"]
    rate: Positive
    b: Positive
    m_min: Annotated[float, Field(ge=2)]
    m_max: Annotated[float, Field(le=10)]
    length_km: Annotated[float, Field(gt=0, le=2000)]
    width_km: Annotated[float, Field(gt=0, le=2000)]
    site_km: tuple[float, float] = (0.0, 0.0)
    ground: Literal["rock", "stiff", "soft"] = "rock"
    period: NonNegative | None = None
    aftershocks: Aftershocks | None = None

    @property
    def recurrence(self) -> GutenbergRichter:
        return GutenbergRichter(self.rate, self.b, self.m_min, self.m_max)


class FolderRecords(Section):
    kind: Literal["folder"]
    folder: str
    pattern: str = "*"
    dt: Positive | None = None
    units: str | None = None
    channel: int | str | None = None


class P695Records(Section):
    kind: Literal["p695"]


class SimulatedRecords(Section):
    kind: Literal["simulated"]
    magnitude: Annotated[float, Field(ge=2, le=9)] | None = None
    distance_km: Annotated[float, Field(ge=0, le=1000)] | None = None
    count: Annotated[int, Field(ge=1, le=2000)] = 40
    stress_drop: Annotated[float, Field(ge=1e5, le=1e8)] | None = None
    vs30: Positive | None = None
    kappa: NonNegative = 0.03
    scatter: Annotated[float, Field(ge=0, le=2)] = 0.0

    @model_validator(mode="after")
    def _one_use(self) -> Self:
        if (self.magnitude is None) != (self.distance_km is None):
            raise ValueError("give both magnitude and distance_km, or neither")
        idle = "count" if self.magnitude is None else "scatter"
        if idle in self.model_fields_set:
            having = "without" if self.magnitude is None else "with"
            raise ValueError(f"{idle} has no effect {having} magnitude and distance_km")
        return self


class Life(Section):
    years: Annotated[float, Field(ge=0.01, le=10_000)] = 50.0
    demand: str | None = None
    limit: Positive | None = None


class Inspection(Section):
    age: NonNegative
    damage: NonNegative | None = None
    shocks: Annotated[int, Field(ge=0, le=10_000)] | None = None


class Ageing(Section):
    file: str
    units: str | None = None
    discount: Annotated[float, Field(ge=0, lt=1)] = 0.03
    initiation: NonNegative = 0.0


class Deterioration(Section):
    rate: Annotated[float, Field(ge=0, lt=1)] | None = None
    initiation: NonNegative = 0.0
    variance: Annotated[float, Field(ge=0, le=1)] = 0.0
    file: str | None = None

    @model_validator(mode="after")
    def _one_law(self) -> Self:
        if (self.rate is None) == (self.file is None):
            raise ValueError("give either rate, the share of the limit lost each year, or file")
        if not self.rate and (self.variance or (self.file and self.initiation)):
            raise ValueError("initiation and variance need a rate above 0")
        return self


class Repair(Section):
    above: Annotated[float, Field(ge=0, lt=1)]
    days: NonNegative
    restores: Literal["damage", "all"] = "damage"


class Analysis(Section):
    precision: Annotated[float, Field(ge=0, le=1)] = 0.2
    budget: Annotated[int, Field(ge=100, le=5_000_000)] = 20_000
    sequences: Annotated[int, Field(ge=0, le=100_000)] = 200
    events: Annotated[float, Field(ge=1, le=200)] | None = None
    highest_intensity: Annotated[float, Field(gt=0, le=100 * G)] = 10 * G
    resamples: Annotated[int, Field(ge=0, le=10_000)] = 100
    seed: Annotated[int, Field(ge=0)] = 1


class StudyFile(Section):
    format: Literal[1]
    title: str = ""
    structure: StructureSection | None = None
    hazard: Annotated[CurveHazard | SourceHazard, Field(discriminator="kind")]
    records: (
        Annotated[FolderRecords | P695Records | SimulatedRecords, Field(discriminator="kind")]
        | None
    ) = None
    life: Life = Life()
    inspection: Inspection | None = None
    ageing: Ageing | None = None
    deterioration: Deterioration | None = None
    repair: Repair | None = None
    analysis: Analysis = Analysis()

    @property
    def unscaled(self) -> bool:
        """Whether each earthquake of the source gets a simulated motion of its own."""
        return isinstance(self.records, SimulatedRecords) and self.records.magnitude is None

    @model_validator(mode="after")
    def _sections_fit(self) -> Self:
        shaken, source = self.structure is not None, isinstance(self.hazard, SourceHazard)
        inspection, given = self.inspection, self.hazard.model_fields_set
        faults = {
            "a study needs a [structure], an [ageing] table, or both": not (shaken or self.ageing),
            "records: a [structure] needs [records] to shake it": shaken and not self.records,
            "structure: [records] and [inspection] need a [structure]": (
                not shaken and (self.records or inspection)
            ),
            "structure: [deterioration] and [repair] need a [structure]": (
                not shaken and (self.deterioration or self.repair)
            ),
            "records: a hazard curve has no magnitudes or distances, so give magnitude and "
            "distance_km for the motions that are to be scaled to it": self.unscaled and not source,
            "hazard: ground and period have no effect on simulated motions; use records.vs30": (
                self.unscaled and not self.ageing and given & {"ground", "period"}
            ),
            "hazard.period: give the period at which the capacities are spectral accelerations": (
                source and not shaken and self.hazard.period is None
            ),
            "inspection.age: must be less than life.years": (
                inspection and inspection.age >= self.life.years
            ),
        }
        if fault := next((message for message, found in faults.items() if found), None):
            raise ValueError(fault)
        return self
