"""The weekly review. docs/review.md states the method."""

from core.review.actions import Action
from core.review.effects import action_effects
from core.review.review import Review, build_review
from core.review.signals import find_signals
from core.review.subject import Subject

__all__ = ["Action", "Review", "Subject", "action_effects", "build_review", "find_signals"]
