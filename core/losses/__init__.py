"""Where the hours and the money go. docs/review.md states the method."""

from core.losses.costs import costs
from core.losses.pareto import jack_knife, pareto
from core.losses.rows import Losses, losses_of
from core.losses.target import to_reach_target
from core.losses.waits import down_time_split

__all__ = ["Losses", "costs", "down_time_split", "jack_knife", "losses_of", "pareto", "to_reach_target"]
