"""An answer as users get it: with its verdict, and as JSON."""

from dataclasses import asdict, dataclass
from typing import Any

from alb_xl.model.answer import Answer, Convergence, Status, Stop
from alb_xl.model.balance import Station
from alb_xl.model.columns import task_dict
from alb_xl.model.quantities import plain
from alb_xl.model.verdict import verdict

__all__ = ["Convergence", "Result", "Status", "Stop"]


@dataclass(frozen=True)
class Result(Answer):
    """A balanced line with its figures, or the reason why there is none."""

    @property
    def verdict(self) -> str:
        """In plain words, whether a better line can exist."""
        return verdict(self)

    def to_dict(self) -> dict[str, Any]:
        """What `alb-xl balance --json` prints."""
        real = self.bound_with_real_links
        return {
            "status": self.status,
            "goal": self.request.goal.kind,
            "lower_bound": None if self.lower_bound is None else plain(self.lower_bound),
            "bound_with_real_links": None if real is None else plain(real),
            "verdict": self.verdict,
            "layout": self.request.layout,
            "method": self.request.method,
            "seed": self.request.seed,
            "seconds": round(self.seconds, 3),
            "stopped_by": self.stopped_by,
            "time_unit": self.line.time_unit,
            "cycle_time": self.cycle_time,
            "tasks": [task_dict(task) for task in self.line.tasks],
            "stations": [self._station_dict(station) for station in self.stations],
            "metrics": asdict(self.metrics) if self.metrics else None,
            "moves": [{"task": m.task, "from": m.origin, "to": m.destination} for m in self.moves],
            "operator_moves": [
                {"operator": m.operator, "from": m.origin, "to": m.destination} for m in self.operator_moves
            ],
            "nearest": [
                asdict(each.metrics) | ({"simulation": each.simulation.to_dict()} if each.simulation else {})
                for each in self.nearest
                if each.metrics
            ],
            "simulation": self.simulation.to_dict() if self.simulation else None,
            "conflict": [problem.to_dict() for problem in self.conflict],
            "warnings": list(self.warnings),
        }

    def _station_dict(self, station: Station) -> dict[str, Any]:
        entry: dict[str, Any] = {
            "number": station.number,
            "name": station.name,
            "load": plain(station.load(self.line)),
            "tasks": list(station.tasks),
            "return_tasks": list(station.return_tasks),
            "operators": station.operators,
            "operator": station.operator,
            "workplaces": [
                {"side": each.side, "tasks": list(each.tasks), "starts": list(map(plain, each.starts))}
                for each in station.workplaces
            ],
        }
        if self.line.models:
            loads = zip(self.line.models, station.model_loads(self.line), strict=True)
            entry["model_loads"] = {model.name: plain(load) for model, load in loads}
        return entry
