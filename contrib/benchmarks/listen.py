"""Making a flyover's WAV file should take less processor time than the sound lasts."""

import sys
import time

import jnframework as jn
from jnframework_listen import listen

LIMIT = 1.0
FLYOVERS = (("airliner", "flyover"), ("a320", "approach"), ("suppressors-flyover", None))
ROUNDS = 3


def seconds(case: jn.Case, observer: str | None) -> tuple[float, float]:
    """Return the time to make the file's bytes, and the length of its sound."""
    start = time.process_time()
    audio = listen(case, observer)
    audio.to_wav()
    return time.process_time() - start, audio.duration


def main() -> int:
    ratios = []
    for example, observer in FLYOVERS:
        case = jn.load_case(f"example:{example}")
        taken, lasts = min(seconds(case, observer) for _ in range(ROUNDS))
        ratios.append(taken / lasts)
        print(f"{example}: {lasts:g} s of sound in {taken:.2f} s, ratio {ratios[-1]:.3f}")
    print(f"worst ratio: {max(ratios):.3f} (limit {LIMIT})")
    return int(max(ratios) > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
