"""A block of levels, and the choice among the several that a file may hold."""

import re
from collections.abc import Sequence
from typing import Protocol, TypeVar

import attrs
import numpy as np

from jnframework import Array, InputError, Table
from jnframework_measurements._layouts.clock import Stamps
from jnframework_measurements._layouts.labels import Kind

Row = tuple[int, list[str]]
_DROPOUT = 40.0  # dB; both neighbours of a band at 0 dB are this loud only if it is a hole


@attrs.frozen(kw_only=True, eq=False)
class Block:
    """Spectra of one kind, as written."""

    name: str
    kind: Kind
    bands: list[int]
    levels: Array
    """By record and band [dB]; NaN where a level is missing."""
    labels: list[str] = attrs.Factory(list)
    """Of each spectrum, if there are no times."""
    stamps: Stamps | None = None
    broadband: Array | None = None
    """The meter's own A-weighted level of each record."""
    overloaded: int = 0
    doubt: str = ""
    """A line above the table that speaks of a weighting, but may not mean the bands."""


def joined(pieces: Sequence[Block]) -> Block:
    """Return consecutive pieces of one block as one."""
    stamps = [piece.stamps for piece in pieces if piece.stamps]
    checks = [piece.broadband for piece in pieces if piece.broadband is not None]
    return attrs.evolve(
        pieces[0],
        levels=np.concatenate([piece.levels for piece in pieces]),
        labels=[label for piece in pieces for label in piece.labels],
        stamps=Stamps.joined(stamps) if stamps else None,
        broadband=np.concatenate(checks) if len(checks) == len(pieces) else None,
        overloaded=sum(piece.overloaded for piece in pieces),
    )


class _Named(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def kind(self) -> Kind: ...


Named = TypeVar("Named", bound=_Named)


def matching(blocks: Sequence[Named], wanted: str) -> list[Named]:
    """Return those named ``wanted``, or else those whose name holds each of its words."""
    words = wanted.casefold().split()
    exact = [block for block in blocks if block.name.casefold().split() == words]
    return exact or [b for b in blocks if all(word in b.name.casefold() for word in words)]


def best(blocks: Sequence[Named]) -> list[Named]:
    rank = min(block.kind.rank for block in blocks)
    return [block for block in blocks if block.kind.rank == rank]


def name_of(kind: Kind, *texts: str) -> str:
    """Join a block's labels, each word once, and add its symbol if they lack it."""
    words = re.sub(r"\[dB\]|\(TH\)", "", " ".join(texts)).split()
    name = " ".join(dict.fromkeys(words))
    return name if kind.symbol.casefold() in name.casefold() else f"{name} {kind.symbol}".strip()


def levels_in(table: Table, columns: Sequence[int], *, skip: bool, down: bool = False) -> Array:
    """Return levels by spectrum and band. A missing one is an error, or NaN with ``skip``."""
    remedy = " --skip-missing leaves out such records."
    try:
        levels = table.levels(columns, empty=np.nan if skip else None)
    except InputError as error:
        is_hole = re.search("missing value|is empty|not a number", str(error))
        raise InputError(f"{error}{remedy if is_hole else ''}") from None
    levels = levels.T if down else levels
    holes = np.zeros(levels.shape, bool)
    beside = np.minimum(levels[:, :-2], levels[:, 2:])
    holes[:, 1:-1] = (levels[:, 1:-1] <= 0) & (levels[:, 1:-1] > -np.inf) & (beside > _DROPOUT)
    if holes.any() and not skip:
        row, column = np.argwhere(holes.T if down else holes)[0]
        raise InputError(
            f"{table.where(row, columns[column])}: {table.texts(columns[column])[row]} between "
            f"loud bands marks a missing value. Fill it in, or write -inf for silence.{remedy}"
        )
    levels[holes] = np.nan
    return levels
