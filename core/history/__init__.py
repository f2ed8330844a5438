"""How the stored log changes: new exports merge into it, and rules and corrections lie over it."""

from core.history.change import Change
from core.history.corrections import Overlay
from core.history.plan import ImportPlan, plan_import
from core.history.rules import Condition, Rule

__all__ = ["Change", "Condition", "ImportPlan", "Overlay", "Rule", "plan_import"]
