"""Loads each plugin on its own, so that one failure or clash leaves the others working."""

import difflib
import hashlib
import importlib
import os
import sys
import threading
import types
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from importlib import metadata
from pathlib import Path
from typing import Any, TypeVar

import attrs
import pluggy

from jnframework._errors import InputError, did_you_mean
from jnframework._plugins import hooks
from jnframework._plugins.catalogue import gives_way, install_hint, is_catalogued, known_folders

# Each kind is a hook's name without its prefix.
NOUNS = {
    "sources": "source method",
    "adjustments": "adjustment",
    "propagation": "propagation step",
    "metrics": "metric",
    "engines": "engine model",
    "procedures": "procedure",
    "sections": "case section",
    "commands": "command",
    "importers": "import format",
    "readers": "reader of spectra",
    "exporters": "export format",
    "examples": "example",
}
METHOD_KINDS = ("sources", "adjustments", "propagation", "metrics", "engines")
Offered = TypeVar("Offered", bound=type)


@attrs.frozen(order=True)
class Plugin:
    """Where an offer comes from. ``error`` says why, if the plugin is broken."""

    name: str
    distribution: str
    version: str
    error: str = ""

    def __str__(self) -> str:
        return f"{self.distribution} {self.version}".strip()


class Registry:
    """What is installed. Kinds are the hook names without ``jn_``: ``"sources"`` and so on."""

    def __init__(self) -> None:
        self._manager = pluggy.PluginManager(hooks.PROJECT)
        self._manager.add_hookspecs(hooks)
        self._plugins: dict[str, Plugin] = {}
        self._offers: dict[str, dict[str, list[tuple[Plugin, Any]]]] = {}
        self._replacements = 0
        # Answers that hold until the next plugin is added.
        self._resolved: dict[tuple[str, str], list[tuple[Plugin, Any]]] = {}
        self._origins: dict[type, tuple[str, Plugin]] = {}
        # The project's own plugins, by folder. The catalogue says when each is wanted.
        self._unloaded: dict[str, Callable[[], object]] = {}

    def names(self, kind: str) -> list[str]:
        """Return the names offered, sorted."""
        self._load(known_folders(kind).values())
        return sorted(self._offered(kind))

    def find(self, kind: str, name: str) -> Any:
        """Return what is offered under ``name``, or raise `InputError` saying what to do.

        ``DISTRIBUTION:name`` picks one plugin's offer where several share the name.
        """
        if not (offers := self._candidates(kind, name)):
            self._load(self._unloaded)  # so that the error knows of every broken plugin
            offers = self._candidates(kind, name)
        if not offers:
            raise InputError(self._not_found(kind, name))
        if len(offers) > 1:
            raise InputError(self._clash(kind, name))
        return offers[0][1]

    def origin(self, offer: Any) -> tuple[str, Plugin]:
        """Return the name and plugin of a source, adjustment, step or metric class."""
        if (found := self._origins.get(offer)) is None:
            with _loading:
                found = self._origins[offer] = self._traced(offer)
        return found

    def _traced(self, offer: Any) -> tuple[str, Plugin]:
        package = offer.__module__.partition(".")[0]
        self._load([package.removeprefix("jnframework_").replace("_", "-")])
        for name, offers in self._offered(offer._kind).items():
            for plugin, found in offers:
                if found is offer:
                    chosen = [other for other, _ in self._candidates(offer._kind, name)]
                    return name if chosen == [plugin] else _qualified(plugin, name), plugin
        return offer.__qualname__, Plugin(offer.__module__, f"module {offer.__module__}", "")

    def offers_of(self, plugin: Plugin) -> dict[str, list[str]]:
        """Return the names that one plugin offers, by kind."""
        self._load(self._unloaded)
        found = {
            kind: [
                n for n in self.names(kind) if any(p == plugin for p, _ in self._offered(kind)[n])
            ]
            for kind in NOUNS
        }
        return {kind: names for kind, names in found.items() if names}

    def plugins(self) -> list[Plugin]:
        """Return every plugin found, broken ones included, having called all their hooks."""
        self._load(self._unloaded)
        for kind in NOUNS:
            self._offered(kind)
        return sorted(self._plugins.values())

    def clashes(self) -> list[str]:
        """Return a message for each name that more than one plugin offers."""
        return [
            self._clash(kind, name)
            for kind in NOUNS
            for name in self.names(kind)
            if len(self._candidates(kind, name)) > 1
        ]

    def yielded(self) -> list[str]:
        """Return a message for each of the project's names that gives way to an outside plugin."""
        self._load(self._unloaded)
        return [
            f"the {NOUNS[kind]} {name!r} is that of {chosen[0][0]}. For the one of {plugin}, "
            f"write {_qualified(plugin, name)!r}."
            for kind in NOUNS
            for name, offers in self._offered(kind).items()
            for plugin, _ in offers
            for chosen in [self._candidates(kind, name)]
            if all(plugin != other for other, _ in chosen)
        ]

    def _candidates(self, kind: str, name: str) -> list[tuple[Plugin, Any]]:
        if (offers := self._resolved.get((kind, name))) is None:
            with _loading:
                offers = self._resolved[kind, name] = self._resolve(kind, name)
        return offers

    def _resolve(self, kind: str, name: str) -> list[tuple[Plugin, Any]]:
        bare = name.rpartition(":")[2]
        if (folder := known_folders(kind).get(bare)) in self._unloaded:
            self._load([folder])
        offered = self._offered(kind)
        if name not in offered:
            return [offer for offer in offered.get(bare, []) if _qualified(offer[0], bare) == name]
        firm = [
            offer for offer in offered[name] if not gives_way(offer[0].distribution, kind, name)
        ]
        return firm or offered[name]

    def _method(self, name: str) -> Any:
        """Return the source, adjustment, step or metric of that name, whichever it is."""
        return self.find(
            next((k for k in METHOD_KINDS if self._candidates(k, name)), "sources"), name
        )

    def _statuses(self, plugin: Plugin) -> dict[str, str]:
        return {
            name: offer.status
            for kind in METHOD_KINDS
            for name, offers in self._offered(kind).items()
            for owner, offer in offers
            if owner == plugin
        }

    def _promised(self, kind: str) -> list[str]:
        """Return the names that plugins not yet loaded will offer."""
        return [name for name, folder in known_folders(kind).items() if folder in self._unloaded]

    def _load(self, folders: Iterable[str]) -> None:
        with _loading:
            for folder in list(folders):
                if add := self._unloaded.pop(folder, None):
                    add()

    def _add_entry(self, entry: metadata.EntryPoint) -> None:
        about = entry.dist.metadata if entry.dist else None
        name, version = (about["Name"], about["Version"]) if about else (entry.value, "")
        self._add(Plugin(entry.name, name, version), entry.load)

    def _add(self, plugin: Plugin, load: Callable[[], object]) -> Plugin:
        key = f"{plugin.distribution}:{plugin.name}"
        if self._manager.has_plugin(key):
            self._manager.unregister(name=key)
            self._replacements += 1
        self._plugins[key] = plugin
        try:
            module = load()
            if fault := _contract_fault(module):
                self._mark_broken(key, fault)
            else:
                self._manager.register(module, name=key)
        except (Exception, SystemExit) as error:
            self._mark_broken(key, f"it failed to load: {type(error).__name__}: {error}")
        # Only now, since a plugin may ask the registry questions while it is imported.
        for answers in (self._offers, self._resolved, self._origins):
            answers.clear()
        return self._plugins[key]

    def _mark_broken(self, key: str, reason: str) -> None:
        remedy = "Mend, update or uninstall it."
        self._plugins[key] = attrs.evolve(
            self._plugins[key], error=f"{reason.rstrip('.')}. {remedy}"
        )

    def _offered(self, kind: str) -> dict[str, list[tuple[Plugin, Any]]]:
        # Hooks are called only when their kind is wanted, which keeps start-up quick.
        with _loading:
            if kind not in self._offers:
                self._load(["builtin"] if kind in METHOD_KINDS else [])
                self._offers[kind] = self._gathered(kind)
            return self._offers[kind]

    def _gathered(self, kind: str) -> dict[str, list[tuple[Plugin, Any]]]:
        found: dict[str, list[tuple[Plugin, Any]]] = {}
        for hook in getattr(self._manager.hook, f"jn_{kind}").get_hookimpls():
            plugin = attrs.evolve(self._plugins[hook.plugin_name], error="")
            try:
                for name, offer in _checked_offers(kind, hook.function()).items():
                    found.setdefault(name, []).append((plugin, offer))
            except (Exception, SystemExit) as error:
                reason = f"its hook jn_{kind} failed: {type(error).__name__}: {error}"
                self._mark_broken(hook.plugin_name, reason)
        return found

    def _clash(self, kind: str, name: str) -> str:
        plugins = sorted(plugin for plugin, _ in self._candidates(kind, name))
        return (
            f"the {NOUNS[kind]} {name!r} is offered by {' and '.join(map(str, plugins))}. "
            f"Uninstall one, or write {' or '.join(repr(_qualified(p, name)) for p in plugins)}."
        )

    def _not_found(self, kind: str, name: str) -> str:
        available, folders = self.names(kind), known_folders(kind)
        message = f"no installed plugin provides the {NOUNS[kind]} {name!r}."
        meant = next(
            iter(difflib.get_close_matches(name[:100].lower(), [*available, *folders], n=1)), name
        )
        if meant != name:
            message += f" Did you mean {meant!r}?"
        if meant in folders and meant not in available:
            message += (
                f" It is in the plugin folder {folders[meant]}. {install_hint(folders[meant])}\n"
            )
        message += f" Available: {', '.join(available) or 'none'}."
        for plugin in sorted(self._plugins.values()):
            if plugin.error:
                message += f"\n It may be in {plugin}, which is broken: {plugin.error}"
        return message


def _qualified(plugin: Plugin, name: str) -> str:
    return f"{plugin.distribution}:{name}"


def _contract_fault(module: object) -> str:
    needed = getattr(module, "JN_API_VERSION", 1)
    if type(needed) is not int or needed < 1:
        return f"its JN_API_VERSION is {needed!r}, which should be a whole number from 1"
    if needed > hooks.API_VERSION:
        return (
            f"it needs plugin API version {needed}, and this jnframework has version "
            f"{hooks.API_VERSION}. Upgrade jnframework, or use an older release of the plugin"
        )
    trial = pluggy.PluginManager(hooks.PROJECT)
    trial.add_hookspecs(hooks)
    known = [f"jn_{kind}" for kind in NOUNS]
    for name in dir(module):
        options = trial.parse_hookimpl_opts(module, name)
        if options is None and name in known:
            return f"its {name} lacks the @hookimpl decorator. Add it"
        hook = options and (options.get("specname") or name)
        if hook and hook not in known and not (options and options.get("optionalhook")):
            return f"{name!r} is not a hook.{did_you_mean(name, known)} Hooks: {', '.join(known)}"
    try:
        trial.register(module, name="plugin")
    except pluggy.PluginValidationError as error:
        return f"hooks take no arguments, so remove them: {' '.join(str(error).split())}"
    return ""


def _checked_offers(kind: str, offers: Any) -> Mapping[str, Any]:
    if not isinstance(offers, Mapping) or not all(isinstance(name, str) for name in offers):
        raise TypeError(f"it must return a dict of names, not {type(offers).__name__}")
    for name, offer in offers.items():
        if kind in METHOD_KINDS and not (
            isinstance(offer, type) and getattr(offer, "_kind", None) == kind
        ):
            raise TypeError(f"{name!r} must be a subclass of jnframework's {NOUNS[kind]} class")
        if kind in METHOD_KINDS and "__attrs_attrs__" not in vars(offer):
            raise TypeError(f"{name!r} needs the decorator @attrs.frozen(kw_only=True)")
    return offers


_current: Registry | None = None
_loading = threading.RLock()


def installed() -> Registry:
    """Return the registry of this process, discovering plugins on first use."""
    global _current
    with _loading:
        if _current is None:
            _current = Registry()
            _discover(_current)
        return _current


def _discover(registry: Registry) -> None:
    core = Plugin("builtin", hooks.PROJECT, metadata.version(hooks.PROJECT))
    load = partial(importlib.import_module, "jnframework.builtin")
    registry._unloaded[core.name] = partial(registry._add, core, load)
    for entry in metadata.entry_points(group=hooks.PROJECT):
        if is_catalogued(entry.name, entry.value):
            registry._unloaded[entry.name] = partial(registry._add_entry, entry)
        else:
            registry._add_entry(entry)


def find_source(name: str) -> Any:
    """Return the installed source class of that name, to build on or to use directly."""
    return installed().find("sources", name)


def register(name: str, method: Offered) -> Offered:
    """Offer a source, adjustment, step or metric class in this process, with no packaging.

    Registering a name again replaces the class, as running a notebook cell twice does.
    """
    kind = getattr(method, "_kind", "")
    if kind not in METHOD_KINDS:
        raise InputError(f"{method!r} is no Source, Adjustment, Step, metric or EngineModel.")
    try:
        _checked_offers(kind, {name: method})
    except TypeError as error:
        raise InputError(f"{error}.") from None
    plugin = Plugin(f"{kind}/{name}", "registered in Python", "")
    for other, _ in installed()._candidates(kind, name):
        if other != plugin and not gives_way(other.distribution, kind, name):
            raise InputError(f"{other} already offers {name!r}. Choose another name.")
    holder = types.ModuleType(plugin.name)
    setattr(holder, f"jn_{kind}", hooks.hookimpl(lambda: {name: method}))
    installed()._add(plugin, lambda: holder)
    return method


def load_plugin_file(path: str | os.PathLike[str]) -> Plugin:
    """Run a Python file as a plugin. Loading a changed file again replaces what it offered."""
    file = Path(path).resolve()
    if not file.is_file():
        raise InputError(f"the plugin file {file} does not exist. Check the name and the folder.")
    code = file.read_bytes()
    digest = hashlib.sha256(code).hexdigest()[:12]
    plugin = Plugin(str(file), file.name, f"sha256:{digest}")
    if plugin in installed()._plugins.values():
        return plugin

    def load() -> object:
        # Named by its content, so that its classes unpickle wherever the same file is loaded.
        module = sys.modules[f"jn_local_{digest}"] = types.ModuleType(f"jn_local_{digest}")
        module.__file__ = str(file)
        exec(compile(code, file, "exec", dont_inherit=True), vars(module))
        return module

    if error := installed()._add(plugin, load).error:
        raise InputError(f"the plugin file {file.name} is broken: {error}")
    return plugin
