"""Bytes to text, in whichever encoding a spreadsheet saved them."""

import codecs
import re

from alb_xl.reading.cells.vocabulary import mentions
from alb_xl.reading.notes import Notes

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = {
    "cp1252": "Western European",
    "cp1254": "Turkish",
    "gb18030": "Simplified Chinese",
    "cp949": "Korean",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "mac_roman": "Western European for Mac",
    "cp850": "Western European for DOS",
    "cp1251": "Cyrillic",
}
_SIGNS = r" \u2010-\u303f\uff00-\uff5e"
# The core of a code page, and what its text is like. In this order, since the last admits the most.
_EVERYDAY_WRITING = {
    "cp1251": ("cp1251", r"(?:[А-ЯЁ]?[а-яё]++(?![А-ЯЁ])|[А-ЯЁ](?![^ ])|[ «»–—№])+"),
    "cp932": ("shift_jis", rf"(?=.*[\u3040-\u30ff])[{_SIGNS}\u3040-\u9fff]+"),
    "cp949": ("euc_kr", rf"[{_SIGNS}\uac00-\ud7a3]+"),
    "gb18030": ("gb2312", rf"[{_SIGNS}\u4e00-\u9fff]+"),
}
_HEADER_KINDS = ("id", "name", "task", "time", "standard_time", "predecessors", "successors")
_SAMPLE = 20_000
_SAVE_AS_UTF8 = 'If names look wrong, save the file as "CSV UTF-8".'


def decode(content: bytes, notes: Notes) -> str | None:
    """None for a file that is not text."""
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    encoding = encoding or _unmarked_utf16(content[:_SAMPLE])
    if encoding is None and _is_binary(content[:_SAMPLE].decode("latin-1")):
        return None
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding or _is_mostly_utf8(content):
            notes.warn("Some characters are damaged, and were replaced by \ufffd.", _SAVE_AS_UTF8)
            text = content.decode(encoding or "utf-8", "replace")
        else:
            text = content.decode(_code_page(content, notes), "replace")
    return None if _is_binary(text[:_SAMPLE]) else text.lstrip("\ufeff").rstrip("\0\x1a")


def _unmarked_utf16(sample: bytes) -> str | None:
    """Digits and separators have a zero byte in UTF-16, always on the same side."""
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(len(sample) / 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_binary(sample: str) -> bool:
    return len(re.findall("[\0-\x08\x0e-\x19]", sample.rstrip("\0"))) > 1 + len(sample) / 50


def _is_mostly_utf8(content: bytes) -> bool:
    """Another code page forms UTF-8 sequences now and then, but never mostly."""
    text = content.decode("utf-8", "replace")
    return text.count("\ufffd") * 4 <= len(text) - len(text.encode("ascii", "ignore"))


def _code_page(content: bytes, notes: Notes) -> str:
    """The one in which the headers make sense. Failing that it is a guess, and a warning says so."""
    sample = b"\n".join([line for line in content.splitlines() if not line.isascii()][:200])[:_SAMPLE]
    readings = {}
    for page in _CODE_PAGES:
        try:
            readings[page] = codecs.getincrementaldecoder(page)().decode(sample)
        except UnicodeDecodeError:
            continue
    if "cp1254" in readings and re.search("[ðýþÐÝÞ]", readings.get("cp1252", "")):
        del readings["cp1252"]  # Icelandic letters, which are Turkish ones in the other code page
    known = {page: _known_words(text) for page, text in readings.items()}
    best = max(known, key=known.__getitem__)
    if known[best] > min(known.values()):
        return best
    in_latin_words = len(re.findall(rb"(?<![\x80-\xff])[\x80-\xff]{1,2}(?![\x80-\xff])", sample))
    has_kana = re.search(r"[\u3041-\u30fc]{2}", readings.get("cp932", ""))  # half their bytes look Latin
    if has_kana or in_latin_words <= 2 * len(re.findall(rb"[\x80-\xff]{3,}", sample)):
        best = _other_script(sample, list(readings)) or best
    notes.warn(f"The file does not state its encoding, and was read as {_CODE_PAGES[best]}.", _SAVE_AS_UTF8)
    return best


def _other_script(sample: bytes, pages: list[str]) -> str | None:
    """A few short names are too little for statistics, so everyday writing is looked for first."""
    for page, (core, everyday) in _EVERYDAY_WRITING.items():
        runs = re.findall(r"[^\0-\x7f]+", sample.decode(core, "replace"))
        if page in pages and re.fullmatch(everyday, " ".join(runs)):
            return page
    from charset_normalizer import from_bytes

    guess = from_bytes(sample, cp_isolation=pages).best()
    return guess.encoding if guess and guess.encoding in pages else None


def _known_words(text: str) -> int:
    """Letters of header words. Wrongly decoded text makes a short Latin word by chance, but no Asian one."""
    score = 0
    for word in re.findall(r"\w+", text[:1000]):
        known = 0 if word.isascii() else max(mentions(word, kind) for kind in _HEADER_KINDS)
        if max(word) >= "\u3040":
            score += 3 * known
        elif known * 2 > len(word):
            score += known
    return score
