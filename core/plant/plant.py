"""Everything that the figures are counted from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from core.frames import completed
from core.plant.equipment import equipment_frame, inherited, with_machines
from core.plant.interventions import interventions_frame
from core.plant.settings import Settings

_READING_DTYPES = {"asset": "str", "time": "datetime64[s]", "value": "float64"}


def readings_frame(columns: Mapping[str, Any] | pd.DataFrame | None = None) -> pd.DataFrame:
    """Meter readings: `asset`, `time` and `value`."""
    return completed(pd.DataFrame(columns), _READING_DTYPES, {})


@dataclass(frozen=True, eq=False)
class Plant:
    interventions: pd.DataFrame = field(default_factory=interventions_frame)
    equipment: pd.DataFrame = field(default_factory=equipment_frame)
    settings: Settings = field(default_factory=Settings)
    readings: pd.DataFrame = field(default_factory=readings_frame)

    @cached_property
    def register(self) -> pd.DataFrame:
        """The equipment, with every asset that the log names."""
        return with_machines(self.equipment, self.interventions["asset"].cat.categories)

    @cached_property
    def targets(self) -> pd.Series:
        """Each entry's availability target: its own or its parent's, else that of its criticality."""
        critical = self.register["criticality"] == "critical"
        usual = critical.map({True: self.settings.critical_target, False: self.settings.target})
        return inherited(self.register, "target").fillna(usual.astype(float))
