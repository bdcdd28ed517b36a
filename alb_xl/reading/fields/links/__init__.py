"""Each task's predecessors."""
