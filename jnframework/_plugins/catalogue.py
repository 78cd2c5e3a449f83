"""Which of the project's plugin folders offers what.

It tells a user what to install, and lets a command import only the plugins that it uses.
"""

from collections.abc import Mapping
from functools import cache

_OFFERS = {
    "air1905": {
        "sources": ["air1905-nasa", "air1905-rolls-royce", "air1905-boeing"],
        "commands": ["air1905-tables"],
    },
    "airframe": {"sources": ["fink-airframe"], "importers": ["fink"]},
    "anp": {"commands": ["npd", "anp-profile"], "sections": ["npd"], "propagation": ["air1845"]},
    "certification": {"commands": ["certify"], "sections": ["certification"]},
    "coaxial-database": {"sources": ["coaxial-database"], "commands": ["build-coaxial-database"]},
    "combustor": {
        "sources": ["arp876-combustor"],
        "importers": ["esdu-05001", "esdu-common"],
        "exporters": ["esdu-common", "esdu-common-kpa"],
        "commands": ["convert-esdu"],
    },
    "compare": {"commands": ["compare"], "sections": ["compare"]},
    "examples": {
        "examples": [
            "airliner",
            "bizjet",
            "isvr-heated",
            "isvr-unheated",
            "suppressors",
            "suppressors-flyover",
            "test-stand",
        ]
    },
    "fan": {"sources": ["heidmann-fan"]},
    "four-source": {"sources": ["four-source"]},
    "jet-coaxial": {"sources": ["arp876-coaxial"]},
    "jet-mixing": {"sources": ["arp876-mixing"]},
    "jet-shock": {"sources": ["arp876-shock"]},
    "report": {"commands": ["report"], "exporters": ["plot"]},
    "stone": {"sources": ["stone"]},
    "studies": {
        "commands": ["footprint", "sweep", "uncertainty"],
        "sections": ["footprint", "sweep", "uncertainty"],
    },
    "suppressor-mgb": {"sources": ["ge-mgb"], "commands": ["mgb-plume", "mgb-shares"]},
    "suppressor-ms": {
        "sources": ["ge-ms"],
        "importers": ["ge-ms"],
        "propagation": ["ge-absorption", "air923"],
        "metrics": ["pnlt-1969"],
        "sections": ["static_flyover"],
        "commands": ["suppression", "ge-totals"],
    },
    "turbine": {"sources": ["turbine"]},
}
# Names added since the first release, which an outside plugin may have taken first.
_ADDED = {
    "aircraft": {
        "sections": ["aircraft"],
        "commands": ["expand", "new-case"],
        "examples": ["a320", "b787", "crj900", "g650"],
    },
    "coaxial-database": {"examples": ["coaxial-synthetic"]},
    "duct-liner": {"adjustments": ["duct-liner"], "commands": ["liner"]},
    "examples": {"examples": ["booster", "turboprop"]},
    "hardin-airframe": {"sources": ["hardin-airframe"], "examples": ["hardin-flyover"]},
    "listen": {"commands": ["listen"]},
    "measurements": {"readers": ["meter-log"], "commands": ["overlay"]},
    "procedures": {
        "procedures": [
            "anp-approach",
            "anp-departure",
            "approach",
            "nadp1",
            "nadp2",
            "reference-approach",
            "reference-flyover",
            "reference-lateral",
            "steps",
        ],
        "sections": ["procedure"],
        "commands": ["flight"],
    },
    "propeller": {"sources": ["hanson-propeller"]},
    "shielding": {"adjustments": ["wing-shielding"]},
    "studies": {"examples": ["airport"]},
    "tracks": {"sections": ["track"], "procedures": ["track"], "examples": ["track"]},
    "turbofan": {"engines": ["turbofan"], "commands": ["turbofan"]},
}
_ADDED_TO_THE_CORE = {"propagation": ["absorption-table"]}
# Nothing is on a package index, so a plugin's own needs must be named in the same command.
_NEEDS = {
    "air1905": ["jet-mixing"],
    "aircraft": [
        "airframe",
        "certification",
        "combustor",
        "fan",
        "jet-coaxial",
        "procedures",
        "shielding",
        "turbine",
        "turbofan",
    ],
    "certification": ["procedures"],
    "coaxial-database": ["jet-mixing"],
    "examples": ["certification", "procedures"],
    "four-source": ["jet-mixing"],
    "suppressor-mgb": ["jet-mixing", "suppressor-ms"],
    "suppressor-ms": ["jet-mixing"],
    "tracks": ["procedures"],
}


@cache
def known_folders(kind: str) -> Mapping[str, str]:
    """Return the plugin folder for each name of this kind."""
    return {
        name: folder
        for folder, offers in [*_OFFERS.items(), *_ADDED.items()]
        for name in offers.get(kind, [])
    }


def is_catalogued(folder: str, module: str) -> bool:
    """Say whether an entry point of this name and value is one of the project's own plugins."""
    return folder in _OFFERS | _ADDED and module == f"jnframework_{folder.replace('-', '_')}"


def gives_way(distribution: str, kind: str, name: str) -> bool:
    """Say whether this is one of the project's added names."""
    if distribution == "jnframework":
        return name in _ADDED_TO_THE_CORE.get(kind, [])
    return name in _ADDED.get(distribution.removeprefix("jnframework-"), {}).get(kind, [])


def install_hint(folder: str) -> str:
    folders = " ".join(f"./plugins/{name}" for name in [*_NEEDS.get(folder, []), folder])
    return f"From a checkout of jnframework, run: pip install {folders}"
