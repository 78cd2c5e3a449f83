"""Certification limits.

The lines of ICAO Annex 16, Volume I, come from a transcription, not the Annex itself.
"""

from collections.abc import Iterator

from jnframework_certification import noise_limits
from validation import Comparison, worst

_CHECKS = {78000: (96.97, 91.80, 100.69), 5000: (91.99, 85.86, 96.17)}


def comparisons() -> Iterator[Comparison]:
    for mass, expected in _CHECKS.items():
        limits = noise_limits(mass, engines=2, chapter=14).values()
        yield Comparison(
            f"Chapter 14 limits of a {mass // 1000} t twin",
            worst([ours - theirs for ours, theirs in zip(limits, expected, strict=True)]),
            0.02,
            "EPNdB",
            basis="Worked out separately from those lines, whose constants are rounded.",
        )
