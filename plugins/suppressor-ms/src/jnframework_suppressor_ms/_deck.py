"""The cards of GE's input deck: titles, the CASES card and one namelist a case (table A-3)."""

import re
import unicodedata
from collections.abc import Iterator

import attrs

from jnframework import InputError, located, read_namelist

IMPEDANCE_POINTS = 49
_SCALARS = "Y9 P9 TT3 A9 K9 ALT SL U E9 V0 N RP B9 DT A7 Z5 S1J A6 L9 R4 R6 SS DN AA8 TT4 P4 TT5 P5"
_SIZES = dict.fromkeys(_SCALARS.split(), 1) | {
    "A": 4,
    "RR": IMPEDANCE_POINTS,
    "RX": IMPEDANCE_POINTS,
}
# The report's own tables spell these both ways.
_SPELLINGS = {"VO": "V0", "SIJ": "S1J", "SLJ": "S1J", "R9": "K9"}

_START = re.compile(r"(?im)[ \t]*[$&][ \t]*INPUT\b")
_END = re.compile(r"(?i)[$&][ \t]*END\b|\$(?![ \t]*INPUT\b)|/(?=[ \t]*(?:\n|$))")
_NAME = re.compile(r"\b([A-Za-z]\w*)\s*(?:\(\s*(\d{1,4})\s*\)\s*)?[=#]")
_SEQUENCE_NUMBER = re.compile(r"(?m)(?<=^.{71} )[A-Z]{0,5}\d{3,8}(?<=^.{80}) *$")


@attrs.frozen
class Cards:
    """One case: every variable as it stands once the case's namelist has been read."""

    title: str
    line: int
    values: dict[str, tuple[float, ...]]

    def __getitem__(self, name: str) -> float:
        return self.values[name][0]


def read_cards(text: str) -> Iterator[Cards]:
    """Yield the cases. As in GE's program, values start at zero and carry over, as do titles."""
    text = _SEQUENCE_NUMBER.sub("", unicodedata.normalize("NFKC", text).replace("\u2212", "-"))
    text = re.sub(r"(?m)^[ \t]*!.*$", "", text)
    values = {name: [0.0] * size for name, size in _SIZES.items()}
    title, position, line = "", 0, 1
    while start := _START.search(text, position):
        title = _title(text[position : start.start()], line) or title
        line += text.count("\n", position, start.start())
        with located(f"line {line}"):
            body, position = _body(text, start.end())
        for name, index, number in read_namelist(body, _SIZES, line=line, spellings=_SPELLINGS):
            if number is not None:
                values[name][index] = number
        yield Cards(title, line, {name: tuple(numbers) for name, numbers in values.items()})
        line += text.count("\n", start.start(), position)
    if position:
        _title(text[position:], line)


def _body(text: str, start: int) -> tuple[str, int]:
    """Return a namelist without its comments, and where it ends."""
    following = _START.search(text, start)
    rest = text[start : following.start() if following else None]
    rest = re.sub(r"!.*", lambda comment: " " * len(comment[0]), rest)
    if not (end := _END.search(rest)):
        raise InputError("this $INPUT has no end. Close it with $.")
    return rest[: end.start()], start + end.end()


def _title(between: str, first_line: int) -> str:
    title = ""
    for line, card in enumerate(between.split("\n"), first_line):
        named = _NAME.search(card)
        # Data outside a namelist would otherwise pass for a title, and a case be lost or altered.
        if re.match(r"\s*[$&]\s*[A-Za-z]", card) or (
            named and named[1].upper() in _SIZES and not card[: named.start()].strip(" \t,")
        ):
            raise InputError(
                f"{card.strip()[:40]!r} is outside any $INPUT ... $ group. Check the spelling of "
                "$INPUT, and that no $ ends the group early.",
                f"line {line}",
            )
        if words := card.strip(" \t,;"):
            title = "" if words.upper() == "CASES" else words
    return title
