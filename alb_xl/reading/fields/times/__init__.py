"""From a table's times, or from a time study, to each task's time."""
