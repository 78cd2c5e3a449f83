"""The sound that a page embeds, from the listen plugin."""

import base64
from collections.abc import Sequence
from typing import Any

import attrs

import jnframework as jn
from jnframework_report._pictures import pictured
from jnframework_report._study import Study

_WITHIN = 20  # dB of the loudest moment
STATEMENT = (
    f"Each sound is the stretch within {_WITHIN} dB of its loudest, and all on this page share "
    "one scale. They are calibrated; their realism has not been judged by ear."
)


@attrs.frozen
class Sounds:
    files: dict[jn.ObserverSound, str] = attrs.Factory(dict)
    """WAV files in base 64."""
    missing: dict[jn.ObserverSound, str] = attrs.Factory(dict)
    """Why an observer has none."""


def require_audible(case: jn.Case) -> None:
    jn.installed().find("commands", "listen")  # or say what to install
    if not ((case.flight and case.observers) or "certification" in case.sections):
        with jn.located(file=case.file):
            raise jn.InputError(
                "the sound needs [flight] and [observers.NAME], or [certification]. "
                "Add them, or leave the sound out."
            )


def sounds_of(studies: Sequence[Study]) -> Sounds:
    from jnframework_listen import listen

    audio: dict[jn.ObserverSound, Any] = {}
    missing = {}
    for runs in (runs for one in studies for runs in one.groups.values()):
        for run, heard in pictured(runs) if runs[0].result.track else ():
            try:
                audio[heard] = listen(run.case, heard.name, within=_WITHIN)
            except jn.InputError as error:
                missing[heard] = f"There is no sound: {error}"
    scale = max((one.full_scale for one in audio.values()), default=1)
    files = {
        heard: base64.b64encode(attrs.evolve(one, full_scale=scale).to_wav(16)).decode()
        for heard, one in audio.items()
    }
    return Sounds(files, missing)
