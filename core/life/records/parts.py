"""Which stops concern one component or failure mode of some machines."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.arrays import BoolArray, IntArray
from core.ledger import Ledger
from core.ledger.placing import CORRECTIVE, PREVENTIVE
from core.plant.equipment import name_key


def components(ledger: Ledger, assets: Sequence[str] | None = None) -> pd.Series:
    """The failures of each component, most first. A row that names none counts for its sub-assembly."""
    return Part(ledger, assets).failures_by("component")


def failure_modes(
    ledger: Ledger, assets: Sequence[str] | None = None, component: str | None = None
) -> pd.Series:
    """The failures of each mode, most first."""
    return Part(ledger, assets, component).failures_by("failure_mode")


def relatives(ledger: Ledger, asset: str) -> list[str]:
    """The other machines of this one's family."""
    family = ledger.plant.register["family"][ledger.machines.names]
    own = family.iloc[ledger.numbers([asset])[0]]
    return family.index[family == own].drop(asset, errors="ignore").tolist()


class Part:
    """A component or a failure mode of some machines; with neither, the machines as a whole."""

    def __init__(
        self,
        ledger: Ledger,
        assets: Sequence[str] | None,
        component: str | None = None,
        mode: str | None = None,
    ) -> None:
        self.ledger, self.assets, self.component, self.mode = ledger, assets, component, mode
        chosen = np.zeros(len(ledger.machines.names), bool)
        chosen[ledger.numbers(assets)] = True
        self._rows = ledger.memo.get(
            "rows_of_machines", chosen.tobytes(), lambda: np.flatnonzero(chosen[ledger.rows.machine]), kept=2
        )
        self._machines = chosen
        self._kind = ledger.rows.kind[self._rows]

    @property
    def is_whole_machine(self) -> bool:
        return self.component is None and self.mode is None

    @property
    def is_replaced(self) -> bool:
        """A failure brings a new unit, and not merely a repair."""
        return not self.is_whole_machine or not self._registered("repairable")[self._machines].any()

    @property
    def is_critical(self) -> bool:
        return bool((self._registered("criticality")[self._machines] == "critical").all())

    @property
    def failing_rows(self) -> IntArray:
        """The placed rows that report its failures."""
        named = self._naming("component", self.component) & self._naming("failure_mode", self.mode)
        return self._rows[named & (self._kind == CORRECTIVE)]

    @property
    def failing_stops(self) -> BoolArray:
        """For each of the ledger's stops, whether it is one of its failures."""
        return self.stops_holding(self.failing_rows)

    @property
    def renewing_rows(self) -> IntArray:
        """Those that end a life: the part fails, in any mode, or is changed before it does.

        A service renews only the part that it names, or an item that the register says is not repairable.
        """
        ledger = self.ledger
        concerned = self._naming("component", self.component)
        if self.component is None and self.mode is not None:
            concerned = self._on_parts_with_mode()
        renews = ~self._registered("repairable")[ledger.rows.machine[self._rows]]
        if not self.is_whole_machine:
            renews |= row_labels(ledger, "component").codes[self._rows] >= 0
        return self._rows[concerned & ((self._kind == CORRECTIVE) | (renews & (self._kind <= PREVENTIVE)))]

    def stops_holding(self, rows: IntArray) -> BoolArray:
        """For each of the ledger's stops, whether any of these placed rows belongs to it."""
        holding = np.zeros(len(self.ledger.stops.key), bool)
        holding[self.ledger.stops.of_row[rows]] = True
        return holding

    def written(self, field: str, rows: IntArray) -> pd.Series:
        """What the log says in this field, for placed rows."""
        return self.ledger.plant.interventions[field].iloc[self.ledger.rows.position[rows]]

    def failures_by(self, field: str) -> pd.Series:
        labels, rows = row_labels(self.ledger, field), self.failing_rows
        rows = rows[labels.codes[rows] >= 0]
        size = max(len(labels.names), 1)
        once_a_stop = pd.unique(self.ledger.stops.of_row[rows] * size + labels.codes[rows])
        counts = pd.Series(np.bincount(once_a_stop % size, minlength=len(labels.names)), labels.names)
        return counts[counts > 0].sort_values(ascending=False, kind="stable").rename("failures")

    def _registered(self, field: str) -> np.ndarray:
        """By machine."""
        column, names = self.ledger.plant.register[field], self.ledger.machines.names
        return self.ledger.memo.get("registered", field, lambda: column.reindex(names).to_numpy())

    def _naming(self, field: str, name: str | None) -> BoolArray:
        if name is None:
            return np.ones(len(self._rows), bool)
        labels = row_labels(self.ledger, field)
        (code,) = labels.keys.get_indexer([name_key(name)])
        return (labels.codes[self._rows] == code) & (code >= 0)

    def _on_parts_with_mode(self) -> BoolArray:
        """The rows about a component that has failed in this mode; all rows, if the log names none."""
        part = row_labels(self.ledger, "component").codes[self._rows]
        in_mode = self._naming("failure_mode", self.mode)
        prone = np.unique(part[in_mode & (part >= 0)])
        return np.isin(part, prone) | in_mode | (len(prone) == 0)


@dataclass(frozen=True)
class Labels:
    codes: IntArray  # by placed row: a position among the names, or −1
    names: pd.Index  # the most frequent spelling of each
    keys: pd.Index


def row_labels(ledger: Ledger, field: str) -> Labels:
    """What each placed row names in this field, whatever its case, accents or spacing."""
    return ledger.memo.get("row_labels", field, lambda: _labels(ledger, field), kept=4)


def _labels(ledger: Ledger, field: str) -> Labels:
    log, register = ledger.plant.interventions, ledger.plant.register
    written = log[field]
    if field == "component":
        inside = log["asset"].isin(register.index[register["level"] == "sub_assembly"])
        written = written.fillna(log["asset"][inside].astype("str"))
    spelling, spellings = pd.factorize(written)
    frequent_first = np.argsort(-np.bincount(spelling + 1, minlength=1)[1:], kind="stable")
    merged, keys = pd.factorize(spellings[frequent_first].map(name_key))
    code = np.append(merged[np.argsort(frequent_first)], -1)
    names = spellings[frequent_first[np.unique(merged, return_index=True)[1]]]
    return Labels(code[spelling[ledger.rows.position]], names, keys)
