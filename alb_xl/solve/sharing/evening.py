"""Evens out the loads. Pieces pass only between people who already share an operation."""

from alb_xl.solve.sharing.instance import Draft, Instance

_MOST_SWEEPS = 300


def evened(instance: Instance, draft: Draft) -> Draft:
    shop, people = instance.shop(draft.pieces), {person: dict(own) for person, own in draft.people.items()}
    times = {person: shop.times[instance.group_of(person)].tolist() for person in people}
    loads = {person: sum(n * times[person][row] for row, n in own.items()) for person, own in people.items()}
    doers: dict[int, list[int]] = {}
    for person, own in people.items():
        for row in own:
            doers.setdefault(row, []).append(person)

    def pass_on(row: int) -> bool:
        """From the fullest person who can give, to the one with the least. Neither ends above the giver."""
        givers = [person for person in doers[row] if people[person][row] > shop.least_share]
        giver, taker = (
            max(givers or doers[row], key=loads.__getitem__),
            min(doers[row], key=loads.__getitem__),
        )
        saved, costs, gap = times[giver][row], times[taker][row], loads[giver] - loads[taker]
        pieces = gap // (saved + costs) or int(costs < gap) if saved else 0
        if (pieces := min(pieces, people[giver][row] - shop.least_share)) > 0:
            people[giver][row] -= pieces
            people[taker][row] += pieces
            loads[giver] -= pieces * saved
            loads[taker] += pieces * costs
        return pieces > 0

    shared = [row for row in sorted(doers) if doers[row][1:]]
    for _ in range(_MOST_SWEEPS):
        if not sum(map(pass_on, shared)):
            break
    even = Draft(draft.pieces, people)
    return even if instance.fits(even) else draft
