"""Lines on which people share operations and machines, as in sewing. They have no stations."""
