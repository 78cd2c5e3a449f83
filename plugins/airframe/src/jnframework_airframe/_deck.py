"""Reading the cards of Fink's program: FAA-RD-77-29, appendix B."""

import difflib
import math
import re
import unicodedata
from collections.abc import Iterator

import attrs

from jnframework import InputError, located

# In feet, slugs and seconds. Those of PHIL and NS2 are inferred: the printed ones are damaged.
DEFAULTS: dict[str, float] = {
    "CA": 1116.44, "RHOA": 0.002377, "NUA": 1.576e-4, "PREF": 4.1773e-7, "FL": 50, "FU": 10000,
    "THL": 10, "THU": 170, "DELTH": 10, "PHIL": -80, "PHIU": 80, "DELPHI": 10,
    "H": 3.281, "UNITS": 0, "V": 100,
    "AW": 10.765, "BW": 3.281, "AT": 10.765, "BT": 3.281, "AV": 10.765, "BV": 3.281, "ND": 0,
    "NF": 2, "AF": 1.615, "CF": 0.82, "DELF": 30,
    "NS1": 2, "NS2": 1, "N1": 2, "N2": 1, "D1": 1, "D2": 1, "L1": 2.94, "L2": 2.94,
}  # fmt: skip
_NAMES = (*DEFAULTS, "IOPT", "IEND")
_MOST_LINES = 20_000

_OPENING = re.compile(r"[$&]INPUT\b", re.IGNORECASE)
_END = re.compile(r"[$&]END\b|^\$$", re.IGNORECASE)
_CLOSING = re.compile(r"[$&]END\b|[$/](?![\w.])", re.IGNORECASE)
_CARD_NUMBER = re.compile(r"(?<=^.{70}  )[A-Z0-9]{8}$")  # punched in columns 73 to 80
_NAME = re.compile(r"(?<![\w.])([A-Za-z]\w*)\s*=")
_ONE_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([ED][-+]?\d+)?[\s,]*", re.IGNORECASE)


@attrs.frozen
class Group:
    """One ``$INPUT`` group, with the text that stood between it and the one before."""

    line: int
    heading: tuple[str, ...]
    values: dict[str, float]


def read_groups(text: str) -> Iterator[Group]:
    """Yield a deck's groups in order. Text after the last one is the termination card."""
    lines = text.replace("\N{MINUS SIGN}", "-").split("\n")
    if len(lines) > _MOST_LINES:
        raise InputError(f"it has more than {_MOST_LINES:,} lines. Check that it is a Fink deck.")
    heading: list[str] = []
    body: list[str] = []
    opened = 0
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
                body.append(inside)
                if not after:
                    break
                with located(f"the group at line {opened}"):
                    values = _values(" ".join(body))
                yield Group(opened, tuple(heading), values)
                heading, body, opened, rest = [], [], 0, after[0].strip()
    if opened:
        raise _unclosed(opened)


def _unclosed(line: int) -> InputError:
    return InputError("this group is never closed. End it with $END.", f"line {line}")


def _values(body: str) -> dict[str, float]:
    import f90nml

    # f90nml passes over stray text and builds arrays of any length, so the form is checked first.
    stray, *pairs = _NAME.split(unicodedata.normalize("NFKC", body))
    if stray.strip(" \t,"):
        raise InputError(f"{stray.strip()[:40]!r} is not of the form NAME=number. Correct it.")
    entries = {}
    for name, text in zip(map(str.upper, pairs[::2]), map(str.strip, pairs[1::2]), strict=True):
        if name not in _NAMES:
            nearest = difflib.get_close_matches(name[:40], _NAMES, cutoff=0.5)
            hint = f" Did you mean {' or '.join(nearest)}?" if nearest else ""
            raise InputError(
                f"{name[:40]} is not a variable of Fink's program.{hint} "
                f"It has: {', '.join(_NAMES)}."
            )
        if len(text) > 200 or not (text.isascii() and _ONE_NUMBER.fullmatch(text)):
            raise InputError(
                f"{name} is {text[:40].rstrip(', ')!r}. Give one number, with a decimal point."
            )
        if name in entries:
            raise InputError(f"{name} is given twice. Keep one.")
        entries[name] = text.rstrip(", \t")
    group = f90nml.reads(f"&input {', '.join(map('='.join, entries.items()))} /")["input"]
    values = {name: float(group[name]) for name in entries}
    for name, value in values.items():
        if not math.isfinite(value):
            raise InputError(f"{name} is too large. Check its exponent.")
    return values
