"""What became of each row of a file."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np

from core.history.plan import ImportPlan
from core.reading import Log


@dataclass(frozen=True)
class ImportReport:
    added: int
    updated: int
    unchanged: int
    repeated: int
    set_aside: int
    assets: frozenset[str] = frozenset()

    @classmethod
    def of(cls, log: Log, plan: ImportPlan) -> "ImportReport":
        assets = frozenset(log.interventions["asset"].unique())
        return cls(len(plan.added), len(plan.updated), plan.unchanged, log.repeated, len(log.set_aside), assets)

    @classmethod
    def total(cls, reports: Sequence["ImportReport"]) -> "ImportReport":
        counts = np.sum([astuple(report)[:-1] for report in reports], axis=0).tolist()
        return cls(*counts, frozenset().union(*(report.assets for report in reports)))

    @property
    def rows(self) -> int:
        return self.added + self.updated + self.unchanged + self.repeated + self.set_aside
