"""Reading text however it was saved."""

import codecs
import os
import re
from pathlib import Path

from jnframework import _limits
from jnframework._errors import InputError, did_you_mean, located
from jnframework._files.outputs import note_input

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "gbk", "cp949", "cp850"]


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe or device reports no size, so the read is bounded as well.
            data = b"" if size > limit else file.read((size or limit) + 1)
    except FileNotFoundError:
        neighbours = [p.name for p in path.parent.iterdir()] if path.parent.is_dir() else []
        hint = did_you_mean(path.name, neighbours) or " Check the name and the folder."
        raise InputError(f"{path} does not exist.{hint}") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Name a file.") from None
    note_input(path)
    _limits.refuse_beyond(
        max(size, len(data)), limit, f"bytes in {path}", "Check that it is the right file."
    )
    return data


def decode(data: bytes) -> tuple[str, str]:
    """Return a file's text, with Unix line ends, and its encoding if that had to be guessed."""
    try:
        text, guess = data.decode(_unicode_encoding(data)), ""
    except UnicodeDecodeError:
        guess = _likely_encoding(data)
        text = data.decode(guess, errors="replace")
    text = text.rstrip("\0\x1a")  # padding, and the end-of-file mark of DOS
    if "\0" in text:
        raise InputError("this is not a text file. Save it as UTF-8 text.")
    return re.sub(r"\r\r?\n|\r", "\n", text.replace("\ufeff", "")), guess


def read_text(path: str | os.PathLike[str]) -> str:
    """Read a text file in UTF-8, UTF-16, UTF-32 or a Windows code page, with any line end."""
    data = read_bytes(Path(path), _limits.TABLE_BYTES)
    with located(file=path):
        return decode(data)[0]


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:400]
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[start::2].count(0) > len(head) / 4:
            return encoding
    return "utf-8"


def _likely_encoding(data: bytes) -> str:
    from charset_normalizer import from_bytes

    salvaged = data[:200_000].decode("utf-8", errors="replace")
    if sum(not character.isascii() for character in salvaged) > 2 * salvaged.count("\ufffd"):
        return "utf-8"  # with a stray byte
    # Only labels and units differ between code pages, so the lines of numbers are no evidence.
    sample = b"\n".join(line for line in data[:200_000].splitlines() if not line.isascii())
    matches = from_bytes(sample, cp_isolation=_CODE_PAGES)
    best = matches.best()
    western = any("cp1252" in match.could_be_from_charset for match in matches)
    return "cp1252" if western or not best else best.encoding
