"""The ``[compare]`` section of a case."""

from collections.abc import Mapping
from typing import Any

import attrs

from jnframework import Parameters, Table, parameter


@attrs.frozen(kw_only=True)
class CompareSection(Parameters):
    """What ``jn compare`` does with this case, unless its options say otherwise."""

    source: str | None = parameter("", "The source's label; needed if there are several.", None)
    methods: tuple[str, ...] = parameter(
        "", "The methods, the reference first; if empty, all that accept the source.", ()
    )
    measured: Table | None = parameter("", "Measured spectra of this source alone.", None)
    options: Mapping[str, Any] = parameter(
        "",
        "More keys: for each method that has them, or in a table under one method's name.",
        attrs.Factory(dict),
    )
