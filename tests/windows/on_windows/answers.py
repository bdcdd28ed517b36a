"""What each engine, each method and the simulation answer at a fixed amount of work."""

import json
import os
from dataclasses import replace

from alb_xl.model.method_parameters import PARAMETERS
from alb_xl.model.settings import Settings
from alb_xl.sheets.inputs.templates import TEMPLATES
from alb_xl.simulation.simulator import simulate
from alb_xl.solve.published.catalog import layouts
from alb_xl.solve.sharing.solver import allocate
from alb_xl.solve.solver import solve


def answer(template, **settings):
    if (study := TEMPLATES[template]()).settings.shares:
        line, request = study.ready_to_share()
        return ascii(allocate(line, replace(request, time_limit=900, work_limit=20_000_000)).people)
    line, request = study.with_settings(Settings(variation=0.2, **settings)).ready()
    result = solve(line, replace(request, time_limit=900, work_limit=20_000_000))
    return ascii((result.stations, simulate(result, advise=False)))


answers = {name: answer(name) for name, template in TEMPLATES.items() if template().tasks}
answers |= {method: answer("example", method=method, layout=layouts(method)[-1]) for method in PARAMETERS}
answers["conveyor"] = answer("mixed-models", window=90, sequence="best")
print(json.dumps(answers | {"processor": os.environ["NUMBA_CPU_NAME"]}))
