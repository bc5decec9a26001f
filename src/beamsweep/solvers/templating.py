"""Jinja2 templates, with numbers written so that every solver reads them right."""

import hashlib
import json
import math
import re
import threading
import traceback
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from beamsweep.common.spelling import closest, did_you_mean, suggestion
from beamsweep.common.text import decode, read_bytes
from beamsweep.errors import StudyError
from beamsweep.resources import bundled

if TYPE_CHECKING:
    import jinja2


def number(value: float) -> str:
    """Write a number with a point, in at most 20 characters: some solvers silently read no more."""
    if not math.isfinite(value):
        raise ValueError(f"{value} cannot be written into a solver's input")
    if abs(value) <= 1e-30:
        return "0.0"
    mantissa, e, exponent = f"{value:.12g}".partition("e")
    if "." not in mantissa:
        mantissa += ".0"
    return mantissa + e + exponent


_cached_number = lru_cache(maxsize=4096)(number)  # a sweep's decks repeat most of their numbers


def _finalize(value: object) -> object:
    return _cached_number(value) if isinstance(value, float) else value


def _joined(values: Iterable[Any], d: str = "", attribute: str | None = None) -> str:
    """Do as Jinja's `join` does, with its arguments, but write numbers as they are written elsewhere."""
    if attribute:
        values = [getattr(value, attribute) for value in values]
    return d.join(str(_finalize(value)) for value in values)


_MATHS = ("pi", "sqrt", "sin", "cos", "tan", "exp", "log", "ceil", "floor")
_INCLUDED = re.compile(r"""\{%[-+]?\s*(?:include|import|from|extends)\s+["']([^"']+)["']""")
_HIDDEN_OR_BACKUP = re.compile(r"(^|/)\.|(~|\.bak|\.orig)$")
_FILE_NAME = "template:"  # marks a template's frames in a traceback
_rendering = threading.RLock()  # or else every thread would compile the templates for its first case

# Each case reads the user's templates again, to see that nobody has edited them.
_decoded = lru_cache(maxsize=256)(decode)


@dataclass(frozen=True)
class Templates:
    """The bundled templates, behind the user's own. A name is the solver's folder and the file's name."""

    folders: tuple[Path, ...] = ()
    texts: tuple[tuple[str, str], ...] = ()  # by name, before any folder: those of the user's own model

    def source(self, name: str) -> str | None:
        texts = dict(self.texts)
        if name in texts:
            return texts[name]
        own = _read(name, self.folders)
        return _bundled_source(name) if own is None else own

    def digest(self, names: Iterable[str]) -> str:
        """Hash the templates' text, and that of whatever they include."""
        return _digest(tuple(self._with_includes(names).items()))

    def own_files(self) -> dict[str, Path]:
        """Find the user's templates that replace a bundled one, and the user's files that those include."""
        files = {name: _first_file(name, self.folders) for name in self._with_includes(self.overridden())}
        return {name: file for name, file in files.items() if file}

    def _with_includes(self, names: Iterable[str]) -> dict[str, str]:
        sources: dict[str, str] = {}
        waiting = list(names)
        while waiting:
            name = waiting.pop()
            if name not in sources:
                sources[name] = self.source(name) or ""
                waiting += _included(sources[name])
        return sources

    def overridden(self) -> list[str]:
        """List the user's templates that replace a bundled one, and refuse one that nearly does."""
        if not self.folders:
            return []
        built_in = _names(bundled("templates"))
        folder_of = {name: folder for folder in self.folders for name in _names(folder)}
        included = {found for name in folder_of for found in _included(self.source(name) or "")}
        for name, folder in folder_of.items():
            if name in built_in or name in included:
                continue
            meant = _meant(name, built_in)
            if meant:
                raise StudyError(f"{folder / name} replaces no built-in template. {did_you_mean(meant)}")
        return [name for name in folder_of if name in built_in]

    def render(self, name: str, /, **context: object) -> str:
        try:
            with _rendering:
                return _environment(self).get_template(name).render(context)
        except Exception as error:
            explained = _explained(error, context)
            if explained is None:
                raise
            raise explained from error


def _read(name: str, folders: Iterable[Path]) -> str | None:
    file = _first_file(name, folders)
    return _decoded(read_bytes(file), file.name) if file else None


@cache
def _bundled_source(name: str) -> str | None:
    """A process reads these once, as it does the code that they belong with."""
    return _read(name, [bundled("templates")])


@lru_cache(maxsize=256)  # each case checks the digest of its templates
def _included(source: str) -> tuple[str, ...]:
    return tuple(_INCLUDED.findall(source))


@lru_cache(maxsize=256)
def _digest(sources: tuple[tuple[str, str], ...]) -> str:
    return hashlib.sha256(json.dumps(dict(sources), sort_keys=True).encode()).hexdigest()[:16]


def _first_file(name: str, folders: Iterable[Path]) -> Path | None:
    for folder in folders:
        if (folder / name).is_file():
            return folder / name
    return None


def _meant(name: str, built_in: list[str]) -> str | None:
    """Find the built-in template that a file is named like, but for its folder or its spelling."""
    for other in built_in:
        if other.endswith(f"/{name}"):
            return other
    return closest(name, built_in, cutoff=0.8)


def _names(folder: Path) -> list[str]:
    files = (file for pattern in ("*", "*/*") for file in folder.glob(pattern) if file.is_file())
    names = (file.relative_to(folder).as_posix() for file in files)
    return sorted(name for name in names if not _HIDDEN_OR_BACKUP.search(name))


@cache
def _environment(templates: Templates) -> "jinja2.Environment":
    import jinja2
    from jinja2.sandbox import SandboxedEnvironment

    def load(name: str) -> tuple[str, str, Callable[[], bool]] | None:
        source = templates.source(name)
        if source is None:
            return None
        return source, _FILE_NAME + name, lambda: templates.source(name) == source

    # `plan` renders a user's templates, and promises to run none of the study's code.
    kind = SandboxedEnvironment if templates.folders or templates.texts else jinja2.Environment
    environment = kind(
        loader=jinja2.FunctionLoader(load),
        undefined=jinja2.StrictUndefined,
        finalize=_finalize,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["number"] = number
    environment.filters["join"] = _joined
    environment.globals.update({name: getattr(math, name) for name in _MATHS})
    return environment


def _explained(error: Exception, context: Mapping[str, object]) -> StudyError | None:
    """Word a fault with its template's line, or return None where it arose in no template."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename.startswith(_FILE_NAME)]
    if not frames:
        return None
    message = str(getattr(error, "message", None) or error).rstrip(".")
    undefined = re.fullmatch(r"'(\w+)' is undefined", message)
    if undefined:
        message = f"{undefined[1]} is not defined. {suggestion(undefined[1], context)}"
    elif type(error).__name__ == "TemplateNotFound":
        message = f"there is no template {message}."
    template = frames[-1].filename.removeprefix(_FILE_NAME)
    return StudyError(f"{template}:{frames[-1].lineno}: {message}")
