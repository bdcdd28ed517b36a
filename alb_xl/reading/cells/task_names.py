"""Finds known names, such as task IDs, in a cell's text. Whole names are matched before anything is split."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from alb_xl.reading.cells.text import DASHES

_MARKS = r""" ,;|/\\&+、，；／＆＋·•()\[\]{}'"“”‘’→~～…"""
_SEPARATOR = rf" ?[{DASHES}]+>? ?|\.{{2,}}|[{_MARKS}]"
_PIECE = re.compile(rf"{_SEPARATOR}|(?:(?!\.\.)[^{DASHES}{_MARKS}])+")
_IS_SEPARATOR = re.compile(_SEPARATOR)
_IS_DASH = re.compile(rf" ?[{DASHES}]+ ?")
_BEFORE_NUMBER = re.compile(r"(?<=[^\W\d]) ?(?=\d)")  # Op 7 is Op7
_NUMBERED = re.compile(r"(\D*)(\d{1,15})")


@dataclass(frozen=True)
class Mention:
    text: str
    names: tuple[str, ...]  # none if unknown; several if they differ only in case or zeros
    joint: str  # the separators before it: "-" for any dash


@lru_cache(maxsize=100_000)
def _key(piece: str) -> str:
    if _IS_DASH.fullmatch(piece):
        return "-"
    key = unicodedata.normalize("NFKC", piece).casefold()
    whole_number = re.fullmatch(r"0*(\d+?)(?:\.0*)?", key[:40])
    return (
        whole_number[1]
        if whole_number and len(key) < 40
        else key.removesuffix(".")
        if key.strip(".")
        else key
    )


class Names:
    def __init__(self, names: Iterable[str]) -> None:
        self.position = {name: at for at, name in enumerate(dict.fromkeys(names))}

    @cached_property
    def _by_key(self) -> dict[tuple[str, ...], list[str]]:
        by_key: dict[tuple[str, ...], list[str]] = {}
        for name in self.position:
            for spelling in {name, _BEFORE_NUMBER.sub(" ", name), _BEFORE_NUMBER.sub("", name)}:
                if key := tuple(map(_key, _PIECE.findall(spelling))):
                    by_key.setdefault(key, []).append(name)
        return by_key

    @cached_property
    def _lengths(self) -> dict[str, set[int]]:
        """In pieces, of the names that start with each piece."""
        lengths: dict[str, set[int]] = {}
        for key in self._by_key:
            lengths.setdefault(key[0], set()).add(len(key))
        return lengths

    def __contains__(self, name: str) -> bool:
        return name in self.position

    def lists_plainly(self, text: str) -> bool:
        """Is it names just as they are spelled, with a comma and a space between them?"""
        return not self._has_commas and all(name in self.position for name in text.split(", "))

    def matching(self, text: str) -> tuple[str, ...]:
        """The name itself, or those that differ from it only in case, dashes or zeros."""
        if text in self.position:
            return (text,)
        return tuple(dict.fromkeys(self._by_key.get(tuple(map(_key, _PIECE.findall(text))), ())))

    def mentions(self, lines: list[str]) -> list[Mention]:
        """A line break separates, unless it only wraps a name."""
        apart = [mention for line in lines for mention in self._split(line)]
        if len(lines) > 1 and not all(mention.names for mention in apart):
            joined = self._split(" ".join(lines))
            return joined if all(mention.names for mention in joined) else apart
        return apart

    def between(self, first: str, last: str) -> list[str]:
        """By number where the two differ only in that; otherwise in the order of the list."""
        one, other = _NUMBERED.fullmatch(first), _NUMBERED.fullmatch(last)
        if one and other and one[1] == other[1]:
            numbers, names = self._series[one[1]]
            low, high = sorted((int(one[2]), int(other[2])))
            return names[bisect_left(numbers, low) : bisect_right(numbers, high)]
        low, high = sorted((self.position[first], self.position[last]))
        return self._in_order[low : high + 1]

    def ascends(self, first: str, last: str) -> bool:
        return self.between(first, last)[0] == first

    def with_value(self, number: float) -> list[str]:
        """Names such as 1.1 and 1.10, which are one number to Excel."""
        return self._decimals.get(number, [])

    @cached_property
    def _in_order(self) -> list[str]:
        return list(self.position)

    @cached_property
    def _decimals(self) -> dict[float, list[str]]:
        found: dict[float, list[str]] = {}
        for name in self.position:
            if re.fullmatch(r"\d+[.,]\d+", name):
                found.setdefault(float(name.replace(",", ".")), []).append(name)
        return found

    @cached_property
    def _series(self) -> dict[str, tuple[list[int], list[str]]]:
        series: dict[str, tuple[list[int], list[str]]] = {}
        parts = filter(None, map(_NUMBERED.fullmatch, self.position))
        for number, prefix, name in sorted((int(part[2]), part[1], part[0]) for part in parts):
            numbers, names = series.setdefault(prefix, ([], []))
            numbers.append(number)
            names.append(name)
        return series

    @cached_property
    def has_dots(self) -> bool:
        return any(re.search(r"\w\.\w", name) for name in self.position)

    @cached_property
    def _has_commas(self) -> bool:
        return any("," in name for name in self.position)

    @cached_property
    def _inner_joints(self) -> set[str]:
        return {piece for name in self.position for piece in map(_key, _PIECE.findall(name))} & {" ", "-"}

    def _split(self, text: str) -> list[Mention]:
        if text in self.position:
            return [Mention(text, (text,), "\n")]
        if self.lists_plainly(text):
            return [Mention(name, (name,), ", ") for name in text.split(", ")]
        pieces = _PIECE.findall(text)
        keys = [_key(piece) for piece in pieces]
        ends = self._best_ends(pieces, keys)
        mentions: list[Mention] = []
        at, joint = 0, "\n"
        while at < len(pieces):
            if (end := ends[at]) is None:
                at, joint = at + 1, joint + keys[at]
                continue
            found = "".join(pieces[at:end]).strip()
            mentions.append(Mention(found, self.matching(found), joint))
            at, joint = end + 1, "".join(keys[end : end + 1])
        return self._with_whole_unknowns(mentions)

    def _best_ends(self, pieces: list[str], keys: list[str]) -> list[int | None]:
        """Where the name that starts at each piece ends, or None to skip a separator.

        Working from the right, it keeps the split with the fewest unknown words, then the fewest separators.
        """
        count = len(pieces)
        separates = [bool(_IS_SEPARATOR.fullmatch(piece)) for piece in pieces] + [True]
        unknown = count + 2
        cost = [0] * (count + 2)
        ends: list[int | None] = [None] * count
        for at in reversed(range(count)):
            cost[at], ends[at] = (
                (cost[at + 1] + 1, None) if separates[at] else (cost[at + 2] + unknown, at + 1)
            )
            for length in sorted(self._lengths.get(keys[at], ())):
                end = at + length
                if end <= count and separates[end] and tuple(keys[at:end]) in self._by_key:
                    if (total := cost[end + 1] + (end < count)) <= cost[at]:
                        cost[at], ends[at] = total, end
        return ends

    def _with_whole_unknowns(self, mentions: list[Mention]) -> list[Mention]:
        """Where names hold spaces or dashes, "Op 99" is one unknown name, not two."""
        whole: list[Mention] = []
        for mention in mentions:
            if whole and mention.joint in self._inner_joints and not (mention.names or whole[-1].names):
                whole[-1] = Mention(whole[-1].text + mention.joint + mention.text, (), whole[-1].joint)
            else:
                whole.append(mention)
        return whole
