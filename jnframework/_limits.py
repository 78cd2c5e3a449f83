"""Sizes past which input is refused at once. All lie well above real use."""

from jnframework._errors import InputError

CASE_BYTES = 2_000_000
TABLE_BYTES = 200_000_000
TABLE_ROWS = 1_000_000
TABLE_COLUMNS = 2_000
TABLE_CELLS = 12_000_000
SHEET_CELLS = 8_000_000
OBSERVERS = 5_000
SOURCES = 200
RECORDS = 1_000_000  # observers times half seconds, each kept by source, component and band
KEPT_LEVELS = 100_000_000  # those records times bands, totals, sources and components
SAVED_LEVELS = 12_000_000
FLIGHT_SECONDS = 7_200
NESTING = 20
UNIT_CHARACTERS = 40
LOWEST_BAND, HIGHEST_BAND = 0, 53  # 1 Hz and 200 kHz
HEIGHT = 20_000.0  # the top of the two layers of the atmosphere that are modelled


def refuse_beyond(size: float, limit: float, what: str, remedy: str, key: str = "") -> None:
    if size > limit:
        raise InputError(f"{size:,.0f} {what} is past the limit of {limit:,.0f}. {remedy}", key)
