"""The assignments of a Fortran namelist, as old programs' input decks hold them."""

import math
import re
import unicodedata
from collections.abc import Iterator, Mapping

from jnframework._errors import InputError, did_you_mean, located

_NAME = re.compile(r"(?<![\w.])([A-Za-z]\w*)\s*(?:\(\s*(\d{1,4})\s*\)\s*)?[=#]")
_VALUE = re.compile(
    r"(?:([1-9]\d?)\*)?([-+]?(?:\d+\.?\d*|\.\d+)(?:[ED][-+]?\d+)?)?", re.IGNORECASE | re.ASCII
)
_LONGEST_WORD = 40


def read_namelist(
    body: str, sizes: Mapping[str, int], *, line: int = 1, spellings: Mapping[str, str] = {}
) -> Iterator[tuple[str, int, float | None]]:
    """Yield the name, index from 0 and number (None in a gap) of each value in a group's body.

    ``sizes`` says how many values each variable holds, and ``line`` where the body starts. Stray
    text is an error: namelist libraries pass over it, and a typing slip then changes the case.
    """
    body = unicodedata.normalize("NFKC", body).replace("\N{MINUS SIGN}", "-")
    names = list(_NAME.finditer(body))
    if stray := body[: names[0].start() if names else None].strip(" \t\n,"):
        raise InputError(f"expected NAME=number, not {stray[:40]!r}. Correct it.", f"line {line}")
    counted = 0
    for named, following in zip(names, [*names[1:], None], strict=False):
        line, counted = line + body.count("\n", counted, named.start()), named.start()
        name = spellings.get(named[1].upper(), named[1].upper())
        with located(f"line {line}, {named[1][:20]}"):
            if name not in sizes:
                raise InputError(
                    f"unknown variable.{did_you_mean(name[:20], list(sizes))} "
                    f"The program has: {', '.join(sizes)}."
                )
            numbers = _numbers(body[named.end() : following.start() if following else None])
            first = int(named[2] or 1) - 1
            if first < 0 or first + len(numbers) > sizes[name]:
                raise InputError(
                    f"it holds {sizes[name]} value(s), but this sets numbers {first + 1} to "
                    f"{first + len(numbers)}. Look for a lost name or a decimal comma."
                )
        yield from ((name, index, number) for index, number in enumerate(numbers, first))


def _numbers(text: str) -> list[float | None]:
    """Read a list of values, in which repeats are expanded and gaps are None."""
    numbers: list[float | None] = []
    for word in re.split(r" ?, ?| ", " ".join(text.split()).rstrip(", ")):
        if len(word) > _LONGEST_WORD or not (value := _VALUE.fullmatch(word)):
            raise InputError(f"{word[:_LONGEST_WORD]!r} is not a number. Correct it.")
        number = float(value[2].upper().replace("D", "E")) if value[2] else None
        if number is not None and not math.isfinite(number):
            raise InputError(f"{word} is too large. Check its exponent.")
        numbers += [number] * int(value[1] or 1)
    return numbers
