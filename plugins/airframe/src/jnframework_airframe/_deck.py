"""Reading the cards of Fink's program: FAA-RD-77-29, appendix B."""

import re
from collections.abc import Iterator

import attrs

from jnframework import InputError, read_namelist

# In feet, slugs and seconds. Those of PHIL and NS2 are inferred: the printed ones are damaged.
DEFAULTS: dict[str, float] = {
    "CA": 1116.44, "RHOA": 0.002377, "NUA": 1.576e-4, "PREF": 4.1773e-7, "FL": 50, "FU": 10000,
    "THL": 10, "THU": 170, "DELTH": 10, "PHIL": -80, "PHIU": 80, "DELPHI": 10,
    "H": 3.281, "UNITS": 0, "V": 100,
    "AW": 10.765, "BW": 3.281, "AT": 10.765, "BT": 3.281, "AV": 10.765, "BV": 3.281, "ND": 0,
    "NF": 2, "AF": 1.615, "CF": 0.82, "DELF": 30,
    "NS1": 2, "NS2": 1, "N1": 2, "N2": 1, "D1": 1, "D2": 1, "L1": 2.94, "L2": 2.94,
}  # fmt: skip
_SIZES = dict.fromkeys((*DEFAULTS, "IOPT", "IEND"), 1)
_MOST_LINES = 20_000

_OPENING = re.compile(r"[$&]INPUT\b", re.IGNORECASE)
_END = re.compile(r"[$&]END\b|^\$$", re.IGNORECASE)
_CLOSING = re.compile(r"[$&]END\b|[$/](?![\w.])", re.IGNORECASE)
_CARD_NUMBER = re.compile(r"(?<=^.{70}  )[A-Z0-9]{8}$")  # punched in columns 73 to 80


@attrs.frozen
class Group:
    """One ``$INPUT`` group, with the text that stood between it and the one before."""

    line: int
    heading: tuple[str, ...]
    values: dict[str, float]


def read_groups(text: str) -> Iterator[Group]:
    """Yield a deck's groups in order. Text after the last one is the termination card."""
    lines = text.split("\n")
    if len(lines) > _MOST_LINES:
        raise InputError(f"it has more than {_MOST_LINES:,} lines. Check that it is a Fink deck.")
    heading: list[str] = []
    body, opened = "", 0
    for number, card in enumerate(lines, 1):
        rest = _CARD_NUMBER.sub("", card).strip()
        while rest and not rest.startswith(("!", "#")):
            if opening := _OPENING.match(rest):
                if opened:
                    raise _unclosed(opened)
                opened, rest = number, rest[opening.end() :].strip()
            elif not opened:
                if not _CLOSING.fullmatch(rest):
                    heading.append(rest)
                if heading and (rest == "/" or _END.search(rest)):
                    raise InputError("this closes no group. Open it with $INPUT.", f"line {number}")
                break
            else:
                inside, *after = _CLOSING.split(rest.partition("!")[0], maxsplit=1)
                body += "\n" * (number - opened - body.count("\n")) + inside
                if not after:
                    break
                yield Group(opened, tuple(heading), _values(body, opened))
                heading, body, opened, rest = [], "", 0, after[0].strip()
    if opened:
        raise _unclosed(opened)


def _unclosed(line: int) -> InputError:
    return InputError("this group is never closed. End it with $END.", f"line {line}")


def _values(body: str, line: int) -> dict[str, float]:
    values: dict[str, float] = {}
    for name, _, number in read_namelist(body, _SIZES, line=line):
        if number is None or name in values:
            problem = "is given twice. Keep one." if name in values else "is empty. Give a number."
            raise InputError(f"{name} {problem}", f"the group at line {line}")
        values[name] = number
    return values
