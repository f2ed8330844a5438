"""Life data: taken from the log or from a table, and described without any model."""
