"""Warnings as data that still read as sentences."""

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any, Literal, Self

Importance = Literal["input", "major", "minor"]
IMPORTANCES: tuple[Importance, ...] = ("input", "major", "minor")
_MOST_PLACES = 3
_LONGEST_WHERE = 30


class Caution(str):
    """A warning: the sentence ``"where: text"``, with the facts that it was made from.

    ``code`` is a stable name. ``importance`` is ``input`` if it suggests a mistaken input,
    ``major`` if it can matter to the result, and otherwise ``minor``. ``brief`` says it in 50
    characters. ``subject`` tells apart warnings of one code and key. ``places`` are the points or
    rows where it arises, unless that is all of them.
    """

    text: str
    code: str
    where: str
    values: Mapping[str, Any]
    importance: Importance
    brief: str
    subject: str
    places: tuple[str, ...]

    def __new__(
        cls,
        text: str,
        *,
        code: str,
        where: str = "",
        values: Mapping[str, Any] | None = None,
        importance: Importance = "major",
        brief: str = "",
        subject: str = "",
        places: Sequence[str] = (),
    ) -> Self:
        if importance not in IMPORTANCES:
            raise ValueError(f"importance must be one of {', '.join(IMPORTANCES)}")
        self = super().__new__(cls, ": ".join(filter(None, (_listed(places), where, text))))
        self.text, self.code, self.where, self.values = str(text), code, where, dict(values or {})
        self.importance, self.brief, self.subject = importance, brief, subject
        self.places = tuple(places)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Caution, **vars(self)), ()

    @classmethod
    def of(cls, warning: str) -> "Caution":
        """Return a warning as it is, or a plain sentence with the code ``note``."""
        if isinstance(warning, Caution):
            return warning
        # Manual: A plugin gave a plain sentence, with no code. See that plugin's page.
        return cls(warning, code="note", subject=warning)

    @classmethod
    def from_dict(cls, keys: Mapping[str, Any]) -> "Caution":
        """Undo `to_dict`."""
        return cls(**{key: value for key, value in keys.items() if key != "message"})

    def to_dict(self) -> dict[str, Any]:
        """Return the fields, and the whole sentence as ``message``."""
        return {**vars(self), "places": list(self.places), "message": str(self)}

    def replaced(self, **changes: Any) -> "Caution":
        """Return a copy with some fields changed."""
        return Caution(**vars(self) | changes)

    @property
    def _identity(self) -> tuple[str, str, str]:
        return self.code, self.where, self.subject

    @property
    def _gravity(self) -> tuple[int, float]:
        return -IMPORTANCES.index(self.importance), self.values.get("excess") or 0.0


def _listed(places: Sequence[str]) -> str:
    names = list(places)
    if len(names) > _MOST_PLACES:
        names = [*names[: _MOST_PLACES - 1], f"{len(names) - _MOST_PLACES + 1} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def merge_warnings(by_place: Mapping[Any, Iterable[str]]) -> tuple[Caution, ...]:
    """Return each warning once, however many points or rows raise it, in its gravest form."""
    gravest: dict[object, Caution] = {}
    places: dict[object, dict[str, None]] = {}
    for place, warnings in by_place.items():
        for warning in map(Caution.of, warnings):
            same = warning._identity
            gravest[same] = max(gravest.get(same, warning), warning, key=lambda w: w._gravity)
            places.setdefault(same, {})[str(place)] = None
    return tuple(
        warning if len(places[same]) == len(by_place) else warning.replaced(places=[*places[same]])
        for same, warning in gravest.items()
    )


def warning_keys(warnings: Iterable[str]) -> dict[str, list[Any]]:
    """Return ``warnings``, the sentences, and beside them ``warning_details``, for JSON."""
    found = [Caution.of(warning) for warning in warnings]
    return {"warnings": list(map(str, found)), "warning_details": [w.to_dict() for w in found]}


def in_short(warnings: Iterable[str], width: int, most: int = 3) -> tuple[list[str], int]:
    """Return lines on the warnings that matter, and how many have no line.

    Those that suggest a mistaken input are given whole. Others are cut to ``width``, and those
    of one code and key share a line.
    """
    found = list(dict.fromkeys(map(Caution.of, warnings)))
    lines = [str(warning) for warning in found if warning.importance == "input"]
    groups: dict[object, list[Caution]] = {}
    for warning in found:
        if warning.importance == "major":
            alike = warning.code, warning.where, warning.code != "range" and warning.subject
            groups.setdefault(alike, []).append(warning)
    # Nearly every aircraft leaves some range, so other news comes first.
    ranked = sorted(groups.values(), key=lambda group: group[0].code == "range")
    chosen = ranked[: max(most - len(lines), 0)]
    left_out = len(found) - len(lines) - sum(map(len, chosen))
    for first, *others in chosen:
        words = first.brief or first.text
        if others and first.code == "range":
            words = f"{1 + len(others)} quantities leave the method's range"
        lines.append(_cut(": ".join(filter(None, (_without_folders(first.where), words))), width))
    return lines, left_out


def _without_folders(where: str) -> str:
    return os.path.basename(where) if len(where) > _LONGEST_WHERE else where


def _cut(text: str, width: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= width else text[: width - 3].rsplit(" ", 1)[0].rstrip(",.:") + "..."
