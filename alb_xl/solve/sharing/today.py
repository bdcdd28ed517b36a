"""Today's plan as the searches take it."""

from collections.abc import Mapping

import numpy as np

from alb_xl.solve.sharing.instance import CANNOT, Draft, Instance, Places, Shares, Shop


def shop_of_today(instance: Instance, pieces: int) -> tuple[Shop, list[Shares]]:
    """For the beam, each of today's people is a group, with their operations."""
    shop, today = instance.shop(pieces), instance.today
    people = range(len(instance.crew) or len(today) + 1)
    times, size = shop.times[list(map(instance.group_of, people))], np.ones(len(people), np.int64)
    if not instance.crew:
        size[-1] = shop.size[0]  # this group stands for all who change
        for person, shares in today.items():
            times[person, [row not in shares for row in range(len(shop.kind))]] = CANNOT
    return shop._replace(times=times, size=size), [today.get(person, {}) for person in people]


def with_stand_ins(instance: Instance) -> Draft:
    """The shares of each absent person go to the idle one who knows most of them, and is the fastest."""
    people, row = dict(instance.today), {task.id: at for at, task in enumerate(instance.line.tasks)}
    here = {each.name for each in instance.crew}
    for away in (each for each in instance.request.last_plan or () if each.name not in here):
        known = {
            person: {
                task: n * float(each.times[task]) for task, n in away.shares.items() if task in each.times
            }
            for person, each in enumerate(instance.crew)
            if person not in people
        }
        if any(known.values()):
            person = min(known, key=lambda each: (-len(known[each]), sum(known[each].values())))
            people[person] = {row[task]: away.shares[task] for task in known[person]}
    return Draft(0, people)


def staffed_as_today(instance: Instance, pieces: int, places: Places) -> Draft:
    if instance.crew:
        return Draft(pieces, dict(places))
    return as_todays_people(Draft(pieces, dict(enumerate(shares for _, shares in places))), instance.today)


def as_todays_people(draft: Draft, today: Mapping[int, Shares]) -> Draft:
    """Where anyone can do anything: each place goes to the one of today who has most of its operations."""
    places, people = dict(draft.people), dict[int, Shares]()
    doers: dict[int, list[int]] = {}
    for place, shares in places.items():
        for row in shares:
            doers.setdefault(row, []).append(place)
    pairs = {(person, place) for person, own in today.items() for row in own for place in doers.get(row, ())}
    for person, place in sorted(pairs, key=lambda p: (len(today[p[0]].keys() ^ places[p[1]].keys()), p)):
        if person not in people and place in places:
            people[person] = places.pop(place)
    others = (person for person in range(len(draft.people) + len(today)) if person not in people)
    return Draft(draft.pieces, people | dict(zip(others, places.values(), strict=False)))
