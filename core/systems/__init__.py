"""Block diagrams and fault trees, solved exactly and fed by the log. docs/systems.md states the methods.

Both are a `Model`. `solve` gives its figures, `replay` what the recorded stops really did to it, and
`redundancy` the best ways to add units. Times are in hours.
"""

from core.systems.editing import model_of_assets
from core.systems.files import read_model, write_model
from core.systems.limits import Limits, TooHard
from core.systems.model import Element, Gate, Model
from core.systems.redundancy import redundancy
from core.systems.replay import replay
from core.systems.solution import Solution, solve

__all__ = [
    "Element",
    "Gate",
    "Limits",
    "Model",
    "Solution",
    "TooHard",
    "model_of_assets",
    "read_model",
    "redundancy",
    "replay",
    "solve",
    "write_model",
]
