"""The few figures that head the validation page, and how any figure is rounded."""

import math
import re
from collections.abc import Sequence

import attrs

from validation import Comparison


def figure(comparison: Comparison) -> str:
    """Round to a tenth of a decibel or a whole percent, or finer where the limit is fine."""
    decimals = 0 if comparison.unit == "%" else 1
    if comparison.limit:
        finest = decimals if comparison.measured else 5
        decimals = max(decimals, min(1 - math.floor(math.log10(comparison.limit)), finest))
        if not comparison.unit:
            decimals = max(decimals, 2)
    if comparison.difference == 0:
        return "0"
    value = round(comparison.difference, decimals) + 0.0
    is_size = re.search(r"\b(rms|scatter|deviation|outside)\b", comparison.subject)
    return f"{value:{'' if is_size or not value else '+'}.{decimals}f}"


@attrs.frozen
class Headline:
    """A row of the summary. Each ``{pattern}`` in ``wording`` picks rows of ``check`` by subject.

    One row gives its figure, and several give their range.
    """

    subject: str
    against: str
    check: str
    wording: str

    def error(self, comparisons: Sequence[Comparison]) -> str:
        def picked(pattern: re.Match[str]) -> str:
            rows = [row for row in comparisons if re.fullmatch(pattern[1], row.subject)]
            if not rows:
                raise LookupError(f"{self.check} has no measured row like {pattern[1]!r}")
            rows.sort(key=lambda row: row.difference)
            return " to ".join(dict.fromkeys(map(figure, (rows[0], rows[-1]))))

        return re.sub(r"\{(.+?)\}", picked, self.wording)


HEADLINES = (
    Headline(
        "A jet aircraft from public numbers",
        "Certified levels of 58 aircraft, each family left out of the fit",
        "whole_fleet",
        "{Left out, all engines, rms.*} EPNdB rms; {Left out, worst level} at worst",
    ),
    Headline(
        "The same, with no calibration",
        "The same levels",
        "whole_fleet",
        r"{As published, \w+, rms} EPNdB rms, by point",
    ),
    Headline(
        "NPD tables, 400 to 4000 ft",
        "ANP's tables of 26 aircraft, left out likewise",
        "whole_fleet",
        "{NPD, .*, rms} EPNdB rms",
    ),
    Headline(
        "An airliner from a detailed model",
        "Its certified levels; no calibration, but not a blind test",
        "whole_airliner",
        "{Lateral, led.*}, {Flyover, led.*} and {Approach, led.*} EPNdB",
    ),
    Headline(
        "A single jet, by `arp876-mixing`",
        "Four spectra of a cold jet at rest",
        "measured_jets",
        "{arp876-mixing, .*} dB rms",
    ),
    Headline(
        "Suppressor nozzles, by `ge-mgb`",
        "GE's PNL of three nozzles; not a blind test",
        "suppressor_mgb",
        "{Anchored: .*at rest and in flight, rms.*} dB rms",
    ),
    Headline(
        "The airframe, by `fink-airframe`",
        "Spectra of 17 flyovers, some in Fink's fit",
        "airframe",
        "{anopp: measured, flaps down, rms} dB rms with flaps down; "
        "{anopp: measured, clean jets, rms} clean",
    ),
    Headline(
        "Propeller tones",
        "One propeller in a wind tunnel",
        "propeller_measured",
        "{Tunnel, .*: sum} dB",
    ),
    Headline(
        "Turboprops, by their propellers alone",
        "ANP's EPNL of three aircraft",
        "propeller_anp",
        "{.*(take-off|climb): EPNL} dB on departure; {.*approach: EPNL} on approach",
    ),
)
