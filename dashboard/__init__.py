"""What people touch: the pages, the charts, the translations and the command."""
