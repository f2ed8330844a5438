"""The time ledger and the KPIs drawn from it. docs/method.md states the rules."""

from core.ledger.evidence import evidence
from core.ledger.kpis import kpis
from core.ledger.ledger import Ledger, build_ledger
from core.ledger.timeline import timeline

__all__ = ["Ledger", "build_ledger", "evidence", "kpis", "timeline"]
