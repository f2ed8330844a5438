"""From a column of text to names, numbers, durations and dates, a whole column at a time."""
