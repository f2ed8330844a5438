"""What to do about it: policy, replacement age, spares and missions."""
