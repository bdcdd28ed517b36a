"""The headers of a time study, and its words for the categories."""

import re

from alb_xl.model.task import CATEGORIES, Category
from alb_xl.reading.cells.vocabulary import (
    abbreviates,
    loosely_means,
    loosely_mentions,
    means,
    mentions,
    without,
)

FACTOR_ROLES = ("rating", "allowance", "frequency", "pieces")
PART_ROLES = ("manual_time", "walk_time", "machine_time", *CATEGORIES)
SPREAD_ROLES = ("deviation", "variance", "variation")
_UNITS = ("s", "min", "h", "tmu", "cmin")
_NUMBER = re.compile(r"(?<![\d.,/])\d{1,3}(?:[.,]0|st|nd|rd|th|º|ª)?(?![\d.,]\d|\d)|第|#")


def study_role(text: str, bare: str, *, has_unit: bool) -> str | None:
    """`bare` is the header without its brackets, which may hold a unit or the point: "Time (VA)"."""
    if names_measure(text):
        return None
    for form in dict.fromkeys((text, bare)):
        if role := next(
            (role for role in (*FACTOR_ROLES, "category", "take_rate", "option") if means(form, role)), None
        ):
            return role
        core = without(form.replace("%", " "), "time", *_UNITS)
        is_time = has_unit or bool(mentions(text, "time"))
        if role := _factor_role(form, core) or _part_role(core, text, is_time=is_time) or _reading_role(form):
            return role
    return None


def names_measure(text: str) -> bool:
    """As "Frequency (Hz)" and "Deviation (mm)" do, which describe the product."""
    return any(means(inside, "measure") for inside in re.findall(r"[(\[](.*?)[)\]]", text))


def _factor_role(text: str, core: str) -> str | None:
    plain = without(text.replace("%", " "), "factor")
    role = next((role for role in FACTOR_ROLES if loosely_means(plain, role)), None)
    if role and not mentions(text, "time"):  # "Time per unit" is not "Times per unit"
        return role
    if _counts_pieces(text):
        return "pieces"
    if not loosely_mentions(text, "allowance"):
        return None
    is_time_with_it = mentions(text, "time") and not loosely_means(core, "allowance") and "%" not in text
    return "standard_time" if is_time_with_it else "allowance"


def _counts_pieces(text: str) -> bool:
    """As "Pcs/obs" and "No. of pcs per cyc." do: a word for pieces, and at most one for a reading."""
    said = without(text.replace("/", " ").replace("#", " "), "per", "filler", "count", "id").split()
    if not 0 < len(said) <= 2 or mentions(text, "time"):
        return False
    if len(said) == 1:
        return means(said[0], "pieces")
    is_pieces = abbreviates(said[0], "piece", shortest=2) or means(said[0], "demand")
    return is_pieces and abbreviates(said[1], "reading", "cycle")


def _part_role(core: str, text: str, *, is_time: bool) -> str | None:
    if role := next((role for role in SPREAD_ROLES if means(core, role)), None):
        return "variation" if "%" in text and role != "variance" else role
    if "%" in text or len(core) == 1:
        return None
    if role := next((role for role in PART_ROLES if means(core, role)), None):
        is_distance = re.search(r"\bm\W*$", text) or (re.search(r"[(\[]\w", text) and not is_time)
        return None if role == "walk_time" and is_distance else role
    return "machine_time" if is_time and means(core, "machine") and not re.search(r"\w\(s\)", text) else None


def _reading_role(text: str) -> str | None:
    unnumbered = _NUMBER.sub(" ", text)
    kinds = ("raw_time", "reading", "running", "snapback")
    is_observed = any(loosely_mentions(unnumbered, kind) for kind in kinds[:2])
    rest = without(unnumbered, *kinds, "time", *_UNITS, "filler")
    if means(rest, "mean"):
        return "raw_time"
    if unnumbered != text and (is_observed or not mentions(text, "time")):
        is_numbered = means(rest, "numbered_reading") or (is_observed and (not rest or means(rest, "id")))
        return "reading" if is_numbered and re.search(r"\d", text) else None
    return (
        "reading"
        if not rest and loosely_mentions(text, "reading") and not mentions(text, "raw_time")
        else None
    )


def category_of(text: str) -> Category | None:
    """Also of "VA (value added)"."""
    for form in (text, text.partition("(")[0]):
        if category := next((each for each in CATEGORIES if means(form, each)), None):
            return category
    return "nva" if means(text, "waste") else None
