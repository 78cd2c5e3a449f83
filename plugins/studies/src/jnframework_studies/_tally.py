"""The warnings of very many runs, each kind kept once with the runs in which it arose."""

from array import array
from collections import defaultdict
from collections.abc import Iterable
from functools import cache

import jnframework as jn

Kind = tuple[str, str, str]  # code, where and subject
_MOST_KINDS = 500  # past this, notes that differ only in their words count as one kind


class Tally:
    """Gives what `jn.merge_warnings` would, in any order of arrival and in little memory."""

    def __init__(self) -> None:
        self._gravest: dict[Kind, tuple[int, jn.Caution]] = {}
        self._runs: dict[Kind, array[int]] = defaultdict(lambda: array("i"))

    def add(self, run: int, warnings: Iterable[str]) -> list[jn.Caution | Kind]:
        """Count a run's warnings. Return each whole if it is the gravest so far, else its kind."""
        entries: dict[Kind, jn.Caution | Kind] = {}
        for warning in map(jn.Caution.of, warnings):
            if kind_of(warning) not in self._gravest and len(self._gravest) >= _MOST_KINDS:
                warning = warning.replaced(subject="")
            kind = kind_of(warning)
            if self._outranks(run, warning):
                self._gravest[kind], entries[kind] = (run, warning), warning
            entries.setdefault(kind, kind)
        for kind in entries:
            self._runs[kind].append(run)
        return list(entries.values())

    def restore(self, run: int, entries: Iterable[jn.Caution | Kind]) -> None:
        """Count again what `add` returned, in the same order."""
        for entry in entries:
            kind = kind_of(entry) if isinstance(entry, jn.Caution) else entry
            if isinstance(entry, jn.Caution):
                self._gravest[kind] = run, entry
            self._runs[kind].append(run)

    def merged(self, runs: int, noun: str) -> tuple[jn.Caution, ...]:
        """Return one warning of each kind, which names its runs unless it arose in all."""
        name = cache(lambda run: f"{noun} {run + 1}")
        return tuple(
            self._gravest[kind][1].replaced(
                places=[name(run) for run in sorted(found)] if len(found) < runs else ()
            )
            for kind, found in sorted(self._runs.items(), key=lambda k: (min(k[1]), k[0]))
        )

    def _outranks(self, run: int, warning: jn.Caution) -> bool:
        if (held := self._gravest.get(kind_of(warning))) is None:
            return True
        rivals = sorted([held, (run, warning)], key=lambda rival: rival[0])
        return jn.merge_warnings({0: [rival[1] for rival in rivals]})[0] is warning


def kind_of(warning: jn.Caution) -> Kind:
    return warning.code, warning.where, warning.subject
