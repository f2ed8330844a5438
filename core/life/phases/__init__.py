"""The bathtub curve: which phases the failures support, and where the rate is heading."""
