"""How the stored log changes: new exports merge into it, and rules and corrections lie over it."""

from core.history.change import Change
from core.history.rules import Condition, Rule

__all__ = [
    "Change",
    "Condition",
    "Rule",
]
