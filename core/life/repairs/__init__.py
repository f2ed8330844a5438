"""Machines that are repaired: their trend, their rate, and how long repairs take."""
