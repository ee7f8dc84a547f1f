"""The format of case.toml."""

from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from quakelife.common.tables import column_name
from quakelife.harness.checks import PROFILES, Evidence, Profile


def _only_numbers(value: object) -> object:
    if isinstance(value, bool | str):
        raise ValueError(f"must be a number, got {value!r}")
    return value


def _as_list(value: object) -> object:
    return value if isinstance(value, list) else [value]


Text = Annotated[str, Field(min_length=1)]
Number = Annotated[Decimal, BeforeValidator(_only_numbers), Field(allow_inf_nan=False)]
Positive = Annotated[float, Field(gt=0, allow_inf_nan=False)]


class Strict(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, str_strip_whitespace=True
    )


class InputSpec(Strict):
    value: Annotated[list[Number], BeforeValidator(_as_list), Field(min_length=1)] | None = None
    is_list: bool = False
    table: Text | None = None
    unit: str
    origin: Literal["printed", "sourced", "assumed", "calibrated"]
    source: Text
    rounded: bool | list[Annotated[str, AfterValidator(column_name)]] = False
    signed: bool = False
    at_most: Number | None = None

    @model_validator(mode="before")
    @classmethod
    def _note_shape(cls, raw: object) -> object:
        if not isinstance(raw, dict):
            raise ValueError("must be a table with value, unit, origin and source")
        return {**raw, "is_list": isinstance(raw.get("value"), list)}

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.value is None) == (self.table is None):
            raise ValueError("needs either value or table")
        if self.table is None and isinstance(self.rounded, list):
            raise ValueError("rounded must be true or false; only a table has columns to name")
        return self


class Band(Strict):
    rel: Positive | None = None
    abs: Annotated[float, Field(ge=0)] | None = None
    factor: Annotated[float, Field(gt=1)] | None = None
    low: float | None = None
    high: float | None = None

    @property
    def is_limits(self) -> bool:
        return self.low is not None or self.high is not None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        widths = [width for width in (self.rel, self.abs, self.factor) if width is not None]
        if len(widths) + self.is_limits != 1:
            raise ValueError("needs exactly one of rel, abs, factor, or the limits low and high")
        if self.low is not None and self.high is not None and self.low > self.high:
            raise ValueError("low is above high")
        return self


class Discrepancy(Strict):
    ours: Number
    reason: Text


class CheckGroup(Strict):
    step: Text
    evidence: Evidence
    quantities: Annotated[list[Text], Field(min_length=1)]
    band: Band | None = None
    reason: str = ""
    source: str = ""
    profiles: Annotated[list[Profile], Field(min_length=1)] = list(PROFILES)
    discrepant: dict[str, Discrepancy] = {}
    weak: dict[str, Text] = {}  # why a pass of this quantity says little
    probability: bool = False  # its band stays within 0 and 1

    @model_validator(mode="after")
    def _explained(self) -> Self:
        if self.evidence == "snapshot":
            raise ValueError("snapshots are not declared: every number a step returns is one")
        if self.band is None and self.evidence != "printed":
            raise ValueError(
                f"band is missing; only printed checks compute one, not {self.evidence}"
            )
        if self.band is not None and not self.reason:
            raise ValueError("reason is missing; every band needs one")
        for key, names in (("discrepant", self.discrepant), ("weak", self.weak)):
            if stray := sorted(set(names) - {name.lower() for name in self.quantities}):
                raise ValueError(f"{key}.{stray[0]} is not among this check's quantities")
        return self

    def discrepancy(self, quantity: str) -> Discrepancy | None:
        return self.discrepant.get(quantity.lower())  # TOML keys are read in lower case


class SnapshotTolerance(Strict):
    rel: Positive = 1e-8
    opensees_rel: Positive | None = None
    reason: Text


class CaseSpec(Strict):
    format: Literal[1]
    name: Annotated[str, Field(pattern=r"^\w[\w.-]*$")]
    title: Text
    citation: Text
    split_before: list[Text] = []  # steps from which on another worker may run the case
    inputs: dict[str, InputSpec] = {}
    profiles: dict[Profile, dict[str, Annotated[Number, Field(ge=0)]]] = {}
    checks: Annotated[list[CheckGroup], Field(min_length=1)]
    snapshots: dict[str, SnapshotTolerance] = {}
