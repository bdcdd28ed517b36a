"""The kind of each row: a task, a total, a heading or a note."""
