"""The report: a summary, contents and folded detail, in one HTML file that needs nothing else."""

import os
from collections.abc import Sequence
from importlib import resources

import jnframework as jn
from jnframework_report._differences import differences
from jnframework_report._pictures import Gallery
from jnframework_report._sections import sections
from jnframework_report._sound import Sounds, require_audible, sounds_of
from jnframework_report._study import Study, file_name, names_of, study
from jnframework_report._summary import summary


def report(
    case: jn.Case,
    path: str | os.PathLike[str],
    *,
    other: jn.Case | None = None,
    sound: bool = False,
    allow_local_plugins: bool = False,
) -> tuple[str, ...]:
    """Write the page on ``case``, or on how ``other`` differs from it. Return the warnings.

    ``sound`` embeds what each observer hears, and needs the listen plugin.
    ``allow_local_plugins`` is for the case files of a footprint's other flights.
    """
    given = [case] if other is None else [case, other]
    for one in given:
        if not isinstance(one, jn.Case):
            raise jn.InputError("report() takes a Case. For a file, pass load_case(path).")
        if sound:
            require_audible(one)
    with jn.protected(*(file for one in given for file in one.files)):
        jn.check_output(path)
        studies: list[Study] = []
        for one, name in zip(given, names_of(given), strict=True):
            studies.append(study(one, name, allow_local_plugins, next(iter(studies), None)))
        with jn.protected(*(f for one in studies if one.footprint for f in one.footprint.files)):
            jn.write_text(path, _page(studies, sounds_of(studies) if sound else Sounds()))
    return jn.merge_warnings({one.name: one.warnings for one in studies})


def _page(studies: Sequence[Study], sounds: Sounds) -> str:
    import jinja2

    gallery = Gallery(studies)
    opening = summary(studies, gallery)  # first, so that it has first claim on a picture
    if len(studies) == 1:
        title, parts = (
            studies[0].title,
            {"": list(sections(studies[0], gallery, sounds, alone=True))},
        )
        origins = [f"From {name}." for name in [file_name(studies[0].case)] if name]
    else:
        title = f"Two cases: {studies[0].name} and {studies[1].name}"
        parts = {"": [differences(studies[0], studies[1], gallery)]}
        parts |= {one.name: list(sections(one, gallery, sounds, alone=False)) for one in studies}
        origins = [_origin(one) for one in studies]
    template = (resources.files(__package__) / "page.html.jinja").read_text("utf-8")
    engine = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    pressing = sum(w.importance != "minor" for one in studies for w in one.warnings)
    return engine.from_string(template).render(
        title=title, origins=origins, summary=opening, pressing=pressing, parts=parts
    )


def _origin(one: Study) -> str:
    known = [one.case.title, (name := file_name(one.case)) and f"from {name}"]
    return f"{one.name}: {', '.join(filter(None, known)) or 'made in Python'}."
