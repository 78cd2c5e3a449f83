"""What a heading, label or title says of levels: their band, weighting and statistic."""

import re
import unicodedata
from collections.abc import Collection
from functools import lru_cache

import attrs

from jnframework import InputError, band_number, frequency_in

_STATISTIC = r"(?i:eq|max|min|peak|pk|mx|mn)|E|\d\d?(?:[.,]\d+)?%?"
_SYMBOL = re.compile(
    rf"(?<![A-Za-z])L[ _]?(?P<before>[A-DGUZL]?)[ _,]?(?P<speed>[FSI]?)[ _,]?"
    rf"(?P<statistic>{_STATISTIC})?(?:[ _,(]{{0,2}}(?P<after>[A-CZ])\)?)?(?![A-Za-z])"
)
_ANY_CASE = re.compile(r"(?i)(?<![a-z])l_?([a-dz]?)([fsi]?)(eq|max|min|peak)(?![a-z])")
_WEIGHTING = re.compile(
    r"(?i)(?<![a-z])(?:(?:db|spl)(?:[_-]?| (?=[a-dz]\b(?!-)))([a-dgz])"
    r"|([a-dgz])[-_ ]?(?:weight(?:ed|ing)?|wtd?|bewert\w*)|(?:weight(?:ing|ed)?|bewertung|"
    r"pond[ée]r\w+)\W+([a-dgz]|lin|linear|flat|none)|(unweighted|linear|lin|flat))(?![a-z])"
    r"|\(([acz]), ?(?:fast|slow|lin|exp|imp)\w*\)"
)
_WORDS = re.compile(r"(?i)(?<![a-z])(max|min)(?:imum)?(?![a-z])")
_CHANCE = re.compile(r"(?<![\w(\[])L ?(?:[A-Z]|\d+)(?![\w,])(?! (?:eq|[\[(]))")
_WIDTH = re.compile(r"(?<![\d/])1[/_]([13]|6|12|24)(?![\d/])")
_NO_LEVEL = re.compile(
    r"(?<![A-Za-z/])(?:m?Pa(?:\^?2)?|(?i:psd|pwl|swl|sound power|pascals?)|L[wW]A?)(?![A-Za-z])"
    r"|(?i:db ?(?:/|per )hz)"
)
_REFERENCE = re.compile(r"(?i)(?:20 ?(?:[uμ]|micro)|2e-0?5 ?)pa")
_BRACKETS = re.compile(r"\[([^][]*)\]|\(((?:[^()]|\([^()]*\))*)\)")
_FREQUENCY = re.compile(r"(?i)(\d+(?:[.,pk]\d+|_\d+(?= ?k?hz))?)[ _]?(k(?![a-gi-z]))?[ _]?(hz)?")
_LETTER_IN_BRACKETS = re.compile(r"(?i)(db|spl|eq|max|min) ?[(\[]([a-dgz])[)\]]")
_HERTZ = re.compile(r"(?i)([\d.,]*) ?k?hz")
_NUMBER = re.compile(r"[-+−–]?(?:[.,]?\d[\d.,' \u00a0\u202f]*(?:[eEdD][-+]?\d+)?|inf)")
_SPELLINGS = {"mx": "max", "mn": "min", "pk": "peak"}


@attrs.frozen
class Kind:
    """What levels are. Each field is empty where the file does not say."""

    weighting: str = ""
    """``A``, ``C``, ``Z`` and so on; several letters if the file contradicts itself."""
    statistic: str = ""
    """``eq``, ``max``, ``min``, ``peak``, ``E`` or a percentile."""
    speed: str = ""
    width: str = ""
    """``3`` for thirds, ``1`` for octaves."""
    other_quantity: str = ""
    """The word that shows them not to be sound pressure levels."""

    def over(self, general: "Kind") -> "Kind":
        """Fill in what this leaves unsaid."""
        pairs = zip(attrs.astuple(self), attrs.astuple(general), strict=True)
        return Kind(*(own or other for own, other in pairs))

    @property
    def symbol(self) -> str:
        text = self.weighting + self.speed + self.statistic
        return f"L{text}" if text else ""

    @property
    def rank(self) -> tuple[int, bool, bool]:
        """Lower suits rating better: Leq before others, then thirds, then unweighted."""
        statistic = {"eq": 0, "": 1}.get(self.statistic, 2)
        return statistic, self.width == "1", self.weighting not in ("", "Z")


@lru_cache(maxsize=4096)
def kind_of(text: str) -> Kind:
    text = _plain(text)[:300]
    symbols = [
        (m["before"] or m["after"] or "", m["speed"], m["statistic"] or "")
        for m in _SYMBOL.finditer(text)
        if m["before"] or m["speed"] or m["statistic"]
    ] or _ANY_CASE.findall(text)
    letters = [symbol[0] for symbol in symbols] + ["".join(g) for g in _WEIGHTING.findall(text)]
    weightings = {"Z" if len(w) > 1 or w == "L" else w.upper() for w in letters if w}
    _, speed, statistic = symbols[0] if symbols else ("", "", "")
    if not statistic and (word := _WORDS.search(text)):
        statistic = word[1]
    statistic = statistic if statistic == "E" else statistic.lower()
    width, other = _WIDTH.search(text), _NO_LEVEL.search(_REFERENCE.sub("", text))
    return Kind(
        "".join(sorted(weightings)),
        _SPELLINGS.get(statistic, statistic),
        speed.upper(),
        width[1] if width else "",
        other[0] if other else "",
    )


@lru_cache(maxsize=4096)
def kind_in_prose(text: str) -> Kind:
    """Read a title or a name, in which ``LD 831``, ``max thrust`` or ``101325 Pa`` say nothing."""
    if len(_BRACKETS.sub("", text).split()) > 1:
        text = _CHANCE.sub(" ", _WORDS.sub(" ", text))
    kind = kind_of(text)
    has_value = re.search(r"\d{3}", _REFERENCE.sub("", _plain(text)))
    return attrs.evolve(kind, other_quantity="") if has_value else kind


@attrs.frozen
class Heading:
    """A band's heading, such as ``1/3 LZeq 1.25kHz [dB]``."""

    band: int | None
    """None if the frequency is not the centre of a band."""
    stem: str
    """The words beside the frequency."""
    unit: str


@lru_cache(maxsize=4096)
def heading_of(cell: str) -> Heading | None:
    """Return None if the cell holds no frequency."""
    if len(cell) > 120:
        return None
    units = []

    def unwrapped(match: re.Match[str]) -> str:
        inside = (match[1] or match[2] or "").strip()
        if _HERTZ.fullmatch(inside) or is_number(inside):
            return inside
        units.append(inside)
        return ""

    text = _BRACKETS.sub(unwrapped, _plain(cell)).strip()
    stem, frequency = "", frequency_in(text)
    if frequency is None:
        width = _WIDTH.search(text)
        text = _WIDTH.sub(" ", text)
        if not (found := list(_FREQUENCY.finditer(text))):
            return None
        match = next((m for m in found if m[3]), found[-1])
        kilo = "k" * bool(match[2] or "k" in match[1].lower())
        frequency = frequency_in(re.sub("(?i)[pk_]", ".", match[1]) + kilo)
        words = f"{width[0] if width else ''} {text[: match.start()]} {text[match.end() :]}"
        stem = " ".join(words.replace("_", " ").split()).strip(" .-:")
    return Heading(band_of(frequency or 0), stem, " ".join(units))


def band_of(frequency: float) -> int | None:
    try:
        return band_number(frequency)
    except InputError:
        return None


def has_run(bands: Collection[int | None]) -> bool:
    """Say whether four are consecutive thirds or octaves, which other numbers seldom are."""
    found = set(bands)
    return any(
        all(band + step * n in found for n in (1, 2, 3))
        for band in found
        if band is not None
        for step in (1, 3)
    )


def heading_for_table(text: str) -> str:
    """Return a column's heading with what is left of its unit."""
    name, _, unit = _plain(text).replace("(", "[", 1).partition("[")
    return f"{name} [{unit_left(unit)}]"


def unit_left(unit: str) -> str:
    """Return a band's unit without what `kind_of` has taken from it, for the core to judge."""
    unit = _WEIGHTING.sub(lambda m: "dB" if m[1] else "", _plain(unit))
    unit = _WIDTH.sub("", _ANY_CASE.sub("", _SYMBOL.sub("", unit)))
    unit = re.sub(r"(?i)\b(?:TH|SR|oct(?:ave)?|fast|slow|max|min)\b|[][()]", " ", unit)
    return " ".join(unit.split()).strip(" ,;-")


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def at(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).replace("\u2044", "/").replace("\u200b", "")
    return _LETTER_IN_BRACKETS.sub(r"\1_\2", text)
