"""What an estimator is given, and what it gives back."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from cellrig.model import Model

if TYPE_CHECKING:
    import pandas


class Sample(NamedTuple):
    """One logged point. Positive current charges, and has flowed since the sample before."""

    time_s: float
    voltage_v: float
    current_a: float
    #: The cell's, or else the air's, or else None.
    temperature_c: float | None = None
    #: The charge since the sample before, by the instrument's counter where that is sound.
    moved_ah: float = 0.0
    #: Whether the time since the sample before went unobserved.
    after_gap: bool = False


@dataclass(frozen=True)
class Estimate:
    """SOC, SOH or both as fractions, each with its standard deviation; or a reason to give none."""

    soc: float | None = None
    soc_sigma: float | None = None
    soh: float | None = None
    soh_sigma: float | None = None
    declined: str | None = None


@dataclass(frozen=True)
class Start:
    """All that is known of a cell before its first sample. On a cold start there are no guesses."""

    new_capacity_ah: float
    soc: float | None = None
    soc_sigma: float | None = None
    soh: float | None = None
    soh_sigma: float | None = None
    options: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Recording:
    """One recording of a training cell's checkup, with its truth."""

    cell: str
    checkup: int
    name: str
    soh: float
    capacity_ah: float
    new_capacity_ah: float
    #: The fields of Sample, and the true ``soc``, which is None where nothing anchors it.
    columns: Mapping[str, Sequence[Any]] = field(repr=False)

    @cached_property
    def samples(self) -> pandas.DataFrame:
        """The columns as a DataFrame, with NaN for what is unknown."""
        import pandas

        return pandas.DataFrame(self.columns).astype({"temperature_c": float, "soc": float})


class Estimator(ABC):
    """Follows one cell. ``serve`` makes a new one for each case, with no arguments.

    ``model`` and ``start`` are set before ``__init__`` runs, so it may use them.
    """

    #: Its name in cellrig's tables. By default, that of the class in lower case.
    name: ClassVar[str] = ""

    model: Model
    start: Start

    @classmethod
    def train(cls, model: Model, recordings: Sequence[Recording]) -> None:
        """Override this to learn from the cells that the model was fitted on.

        It is called once, before any case. Each model has a process of its own, so what is
        learned can be kept on the class.
        """

    @abstractmethod
    def accept(self, sample: Sample) -> None:
        """Takes the next sample."""

    @abstractmethod
    def estimate(self) -> Estimate:
        """The answer after the samples so far. It should change nothing."""
