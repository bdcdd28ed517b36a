"""When two labels, such as machine types or options, are one."""

import re
import unicodedata


def same_label(label: str) -> str:
    """Alike for Press, PRESS and Press., in letters of any width, and for 7, 07 and 7.0."""
    key = " ".join(unicodedata.normalize("NFKC", label).casefold().split())
    whole_number = re.fullmatch(r"(\d+)(?:\.0?)?", key)
    if whole_number:
        return whole_number[1].lstrip("0") or "0"
    return key.removesuffix(".") or key
