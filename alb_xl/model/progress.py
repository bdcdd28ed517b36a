"""What a running search tells a front end."""

from dataclasses import dataclass

COMPILING = "Compiling this method for this computer, once. It can take a minute."


@dataclass(frozen=True)
class Progress:
    seconds: float
    time_limit: float
    best: str  # such as "21 stations, at least 20 needed"; empty before the first answer
    compiling: bool = False  # sent as a compile starts, and as it advances
    compiled: float | None = None  # the share of it that is done, where that is known
