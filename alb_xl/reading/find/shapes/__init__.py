"""Tables of other shapes, rearranged into a plain list of tasks."""
