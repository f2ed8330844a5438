"""The weekly review. docs/review.md states the method."""

from core.review.actions import Action

__all__ = ["Action"]
