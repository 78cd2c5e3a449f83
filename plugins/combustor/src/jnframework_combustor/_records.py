"""Lines of numbers as a Fortran program reads them, with errors that name the line."""

import math
import re
from collections.abc import Iterable

import attrs

from jnframework import InputError

_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d{1,3})?", re.IGNORECASE)
_SEPARATOR = re.compile(r"\s*[,;]\s*|\s+")
_STARTS_AS_NUMBER = re.compile(r"[-+]?\.?\d")
_QUOTED = re.compile(r'"([^",]*)"')
_COMMENT = re.compile(r"\s*(?:!|#(?:\s|$))")  # but not a spreadsheet's #DIV/0!
_PLAIN = {0x2212: "-", 0x2013: "-", 0x200B: None, 0x200E: None, 0x200F: None, 0x2060: None}


@attrs.frozen
class Line:
    number: int
    text: str

    def error(self, message: str) -> InputError:
        return InputError(message, f"line {self.number}")

    @property
    def words(self) -> list[str]:
        return _SEPARATOR.split(_QUOTED.sub(r"\1", self.text.translate(_PLAIN)).strip())

    @property
    def starts_with_number(self) -> bool:
        return bool(_NUMBER.fullmatch(self.words[0]))

    def numbers(self) -> list[float]:
        """Return the numbers that open the line. What follows them is a comment."""
        values, words = [], self.words
        for index, word in enumerate(words):
            if _NUMBER.fullmatch(word) and math.isfinite(v := float(re.sub("[dD]", "e", word))):
                values.append(v)
            elif _STARTS_AS_NUMBER.match(word):
                raise self.error(f"{word[:40]!r} is not a number. Correct it.")
            elif not word and any(map(_NUMBER.fullmatch, words[index:])):
                raise self.error(f"value {index + 1} is empty. Fill it in.")
            else:
                break
        return values

    def exactly(self, count: int, what: str) -> list[float]:
        """Return `numbers`, refusing more or fewer than ``count``."""
        if len(values := self.numbers()) != count:
            raise self.error(
                f"expected {what}, but found {self.text.strip()[:60]!r}. "
                + self.advice("Check that no line is missing or extra above it.")
            )
        return values

    def advice(self, otherwise: str) -> str:
        """Return the likely remedy for a line with the wrong count of numbers."""
        if re.search(r"\d,\d", self.text) and not re.search(r"\.\d+,", self.text):
            return f"A comma separates values, so write decimals with a point. {otherwise}"
        return otherwise


def numbered(text: str) -> list[Line]:
    return [Line(number, line) for number, line in enumerate(text.split("\n"), 1)]


def filled(lines: Iterable[Line]) -> list[Line]:
    """Return the lines that are neither blank nor a comment."""
    return [line for line in lines if any(line.words) and not _COMMENT.match(line.text)]


def check_location(line: Line, distance: float, angle: float) -> None:
    if not (1e-3 <= distance <= 1e6 and 0 <= angle <= 180):
        raise line.error(
            f"r = {distance:g} m and theta = {angle:g} degrees is no location. Give a distance "
            "from 0.001 to 1e6 m, then an angle from 0 to 180."
        )


def check_mach(line: Line, mach: float) -> None:
    if not 0 <= mach < 1:
        raise line.error(f"the flight Mach number is {mach:g}. Give one from 0 to below 1.")
