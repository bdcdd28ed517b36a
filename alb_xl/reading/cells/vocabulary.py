"""Looks words up in vocabulary.toml, whatever their case, accents and spacing."""

import difflib
import re
import tomllib
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files

_EAST_ASIAN = "\u3040-\u9fff\uac00-\ud7af"
_WORD = re.compile(rf"[{_EAST_ASIAN}]+|[^\W\d_{_EAST_ASIAN}]+|\d+|[#%∑]")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_PLAIN_LETTERS = str.maketrans("°ıłŁđĐ", "oilLdD")  # these do not come apart into a letter and an accent
_LONGEST_PHRASE = 120
_PLURAL_ENDINGS = ("s", "es", "n", "en", "e", "lar", "ler", "lari", "leri", "ы", "и")
_LAST_VOWELS = re.compile(r"(?<=\w{5})(?:[aeioy]s?|[аеиоыя]{1,2})$")


@lru_cache(maxsize=50_000)
def words(text: str) -> tuple[str, ...]:
    """The words of "Std.Durée(s)" are std, duree and s."""
    text = _CAMEL_HUMP.sub(" ", text[:_LONGEST_PHRASE])
    if not text.isascii():
        apart = unicodedata.normalize("NFKD", text.translate(_PLAIN_LETTERS))
        text = unicodedata.normalize("NFC", "".join(c for c in apart if not unicodedata.combining(c)))
    return tuple(_WORD.findall(text.casefold()))


def squashed(text: str) -> str:
    return "".join(words(text))


def same_words(text: str, other: str) -> bool:
    return text.strip() == other.strip() or "" != squashed(text) == squashed(other)


def resembles(text: str, kinds: Iterable[str]) -> bool:
    """Is the text a phrase of one of these kinds, but for a slip in typing?"""
    phrases = [phrase for kind in kinds for phrase in _phrases(kind)]
    return bool(difflib.get_close_matches(squashed(text), phrases, 1, 0.9))


def abbreviates(text: str, *kinds: str, shortest: int = 3) -> bool:
    """Is it a word of these kinds, its start, or some of its consonants? So "rdg" is "reading"."""
    short = squashed(text)
    phrases = [phrase for kind in kinds for phrase in _phrases(kind) if phrase[:1] == short[:1]]
    if len(short) < shortest:
        return short in phrases
    consonants = re.compile(".*".join(map(re.escape, short))) if not re.search("[aeiou]", short[1:]) else None
    return any(phrase.startswith(short) or (consonants and consonants.match(phrase)) for phrase in phrases)


def means(text: str, kind: str) -> bool:
    """Is the whole text a phrase of this kind?"""
    return squashed(text) in _phrases(kind)


def is_worded_as(text: str, kind: str) -> bool:
    """Is it one, and split into the same words? "n/a" is a phrase, but "n/o" is not "no"."""
    return any(words(text) == words(phrase) for phrase in _entries(kind))


def loosely_means(text: str, kind: str) -> bool:
    """Is it one but for plurals, the order of its words, and words such as "of"?"""
    return _stems(text) in _stemmed_phrases(kind)


def mentions(text: str, kind: str) -> int:
    """The length of the longest phrase of this kind within the text, or 0."""
    spaced = f" {' '.join(words(text))} "
    return next((len(phrase.strip()) for phrase in _longest_first(kind) if phrase in spaced), 0)


def loosely_mentions(text: str, kind: str) -> int:
    """The same, where the phrase's words may stand anywhere in the text, and in the plural."""
    stems = _stems(text)
    found = (len(" ".join(phrase)) for phrase in _stemmed_phrases(kind) if phrase <= stems)
    return mentions(text, kind) or max((length for length in found if length > 3), default=0)


def without(text: str, *kinds: str) -> str:
    """The words that are left when the phrases of these kinds are taken out."""
    left = f" {' '.join(words(text))} "
    for phrase in (phrase for kind in kinds for phrase in _longest_first(kind)):
        while phrase in left:
            left = left.replace(phrase, " ")
    return " ".join(word for word in left.split() if not any(loosely_means(word, kind) for kind in kinds))


@cache
def unspaced(kind: str) -> re.Pattern[str]:
    """Finds the East Asian phrases of this kind, with any spaces around them."""
    phrases = [phrase for phrase in _entries(kind) if re.match(f"[{_EAST_ASIAN}]", phrase)]
    return re.compile(f" ?(?:{'|'.join(sorted(phrases, key=len, reverse=True))}) ?")


def unit_of(word: str) -> str | None:
    """s, min, h, tmu, cmin, or "other_unit" for one that we do not convert."""
    return next((unit for unit in ("s", "min", "h", "tmu", "cmin", "other_unit") if means(word, unit)), None)


@cache
def languages() -> dict[str, dict[str, list[str]]]:
    """Each language's phrases, by kind."""
    return tomllib.loads(files("alb_xl.reading.cells").joinpath("vocabulary.toml").read_text("utf-8"))


def _entries(kind: str) -> list[str]:
    return [phrase for language in languages().values() for phrase in language.get(kind, ())]


@cache
def _phrases(kind: str) -> frozenset[str]:
    return frozenset(map(squashed, _entries(kind)))


@cache
def _stemmed_phrases(kind: str) -> frozenset[frozenset[str]]:
    return frozenset(filter(None, map(_stems, _entries(kind))))


@cache
def _known_words() -> frozenset[str]:
    phrases = (phrase for language in languages().values() for kind in language.values() for phrase in kind)
    return frozenset(word for phrase in phrases for word in words(phrase))


@lru_cache(maxsize=20_000)
def _stems(text: str) -> frozenset[str]:
    return frozenset(_stem(word) for word in words(text) if word not in _phrases("filler"))


def _stem(word: str) -> str:
    """A plural ending goes only if a known word is left, so that the French "temps" is not "temp"."""
    singulars = (word.removesuffix(ending) for ending in _PLURAL_ENDINGS if word.endswith(ending))
    word = next((each for each in singulars if len(each) > 3 and each in _known_words()), word)
    return _LAST_VOWELS.sub("", word)


@cache
def _longest_first(kind: str) -> tuple[str, ...]:
    """With the spaces around them, which East Asian words do not need. One letter alone says too little."""
    phrases = sorted({" ".join(words(phrase)) for phrase in _entries(kind)}, key=lambda p: (-len(p), p))
    return tuple(
        phrase if "\u3040" <= phrase[0] <= "\ud7af" else f" {phrase} "
        for phrase in phrases
        if len(phrase) > 1 or (phrase and not phrase.isalpha())
    )
