"""The squeeze: closes one station of the best line, and moves tasks until no station has a fault."""
