"""Places people and machines on shared operations. It has no stations, and knows no other engine."""
