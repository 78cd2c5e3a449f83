"""What one cell of a table says: a number in any common notation, a heading, or a band."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

DecimalMark = Literal[".", ",", "?"]

UNSAVED_FORMULA = "=(no saved value)"
NO_VALUE = re.compile(r"(?i)|[-+]?(?:nan|inf)|n/?a|null|none|nat|<na>|#.*|[-*?.]+")

_EXPONENT = r"(?:[eEdD][-+]?\d{1,3})?"
_POINT = re.compile(rf"[-+]?(?:\d+\.?\d*|\.\d+|[1-9]\d{{0,2}}(?:,\d{{3}})+(?:\.\d*)?){_EXPONENT}")
_COMMA = re.compile(rf"[-+]?(?:\d+,?\d+|\d|,\d+|[1-9]\d{{0,2}}(?:\.\d{{3}})+(?:,\d+)?){_EXPONENT}")
_GROUPED = re.compile(r"[-+]?\d{1,3}(?:[ '\u00a0\u202f\u2009\u2019]\d{3})+(?:[.,]\d+)?")
_SWITCHES = {"true": 1.0, "false": 0.0}
_UNIT_IN_HEADING = re.compile(r"(.*?)\s*(?:\[([^][]*)\]|\(((?:[^()]|\([^()]*\))*)\))")
_ROLE = re.compile(r"(?i)(?:^|[,;]\s*)(?:\w+ )?(?:in|out)put$|^(?:in|out)put[,;]")
_BAND = re.compile(
    r"(?:spl[ _]?)?(\d[\d.,' \u00a0\u202f]*?(?:e[-+]?\d+)?)[ _]?(k?)(?:hz)?(?:[ _]db)?"
)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060"))
_PLAIN = _INVISIBLE | {0xFEE0 + code: code for code in range(0x21, 0x7F)}  # full-width forms


def readings(cell: str) -> dict[str, float]:
    """Return the cell's value for each decimal mark under which it is a number."""
    if len(cell) > 60:
        return {}
    text = cell.translate(_PLAIN).replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    if text.lower() in _SWITCHES:
        return dict.fromkeys(".,", _SWITCHES[text.lower()])
    if _GROUPED.fullmatch(text):
        return dict.fromkeys(".,", float(re.sub(r"[^-+\d.]", "", text.replace(",", "."))))
    found = {}
    for mark, thousands, pattern in ((".", ",", _POINT), (",", ".", _COMMA)):
        if pattern.fullmatch(text):
            found[mark] = float(
                text.replace(thousands, "").replace(mark, ".").lower().replace("d", "e")
            )
    return found


def decimal_mark(cells: Iterable[str], otherwise: DecimalMark) -> DecimalMark:
    """Return the mark that the cells with only one reading agree on; ``?`` if they do not."""
    marks = {next(iter(found)) for cell in cells if len(found := readings(cell)) == 1}
    if not marks:
        return otherwise
    return "?" if len(marks) == 2 else "," if "," in marks else "."


def number_in(cell: str, mark: DecimalMark, *, shown: bool = False) -> float:
    """Return the cell's number, or raise `ValueError` with the reason and the remedy.

    ``shown`` says that other cells prove the mark, so that the other one groups thousands.
    """
    found = readings(cell)
    values = sorted(set(found.values()))
    if len(values) == 1 and abs(values[0]) < float("inf"):
        return values[0]
    if cell == UNSAVED_FORMULA:
        raise ValueError("the formula has no saved value. Open the workbook, and save it again.")
    if len(values) != 2:
        raise ValueError(
            f"{cell[:40]!r} is not a number. Correct it."
            if cell
            else "the cell is empty. Fill it in, or delete the row."
        )
    if (shown or mark in cell) and mark in found:
        return found[mark]
    raise ValueError(
        f"{cell!r} could mean {values[0]:g} or {values[1]:g}. "
        "Save the numbers with a decimal point and no thousands separator."
    )


@lru_cache(maxsize=4096)
def name_and_unit(heading: str) -> tuple[str, str]:
    """Split ``x [ft]``, ``y (ft)`` or ``z (ft, input)``."""
    heading = " ".join(heading.translate(_PLAIN).split())
    match = _UNIT_IN_HEADING.fullmatch(heading) if len(heading) < 200 else None
    return (
        (match[1], _ROLE.sub("", (match[2] or match[3] or "").strip()).strip())
        if match
        else (heading, "")
    )


@lru_cache(maxsize=4096)
def folded(name: str) -> str:
    """Return the form in which column names are compared."""
    return "_".join(name.casefold().replace("_", " ").split())


def frequency_in(name: str, unit: str = "") -> float | None:
    """Return the frequency [Hz] of a heading such as ``1000``, ``1k`` or ``1 kHz``."""
    match = _BAND.fullmatch(name.lower())
    if not match:
        return None
    if not (values := readings(match[1]).values()):
        return None
    # Of the two readings of 1,250, only one is a likely band: 1250 Hz, or 1.25 kHz.
    return 1000 * min(values) if match[2] or unit.lower() == "khz" else max(values)
