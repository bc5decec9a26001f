"""Every code by name, and the one way to evaluate any of them.

Other packages add theirs under the entry point `beamsweep.codes`.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from importlib import import_module
from math import inf, isfinite
from typing import TYPE_CHECKING

from beamsweep.beam.coverage import NotModelled
from beamsweep.beam.details import Supports
from beamsweep.beam.flaws import FLAWS
from beamsweep.beam.load import UNIFORM_MOMENT
from beamsweep.beam.member import CONCENTRIC, Beam
from beamsweep.codes import user_rule
from beamsweep.codes.base import Code, NotCovered, Resistance
from beamsweep.codes.choice import CodeChoice, squeezed
from beamsweep.common.spelling import did_you_mean, suggestion
from beamsweep.errors import SetupError, StudyError

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

BUILT_IN = {
    "csa-s16-14": "csa.editions:S16_14",
    "csa-s16-19": "csa.editions:S16_19",
    "aisc-360-10": "aisc.editions:AISC_360_10",
    "aisc-360-16": "aisc.editions:AISC_360_16",
    "aisc-360-22": "aisc.editions:AISC_360_22",
    "en1993-2005-general": "eurocode.edition_2005:GENERAL",
    "en1993-2005-special": "eurocode.edition_2005:SPECIAL",
    "en1993-2022": "eurocode.edition_2022:EN1993_2022",
    "as4100-1998": "as4100.edition:AS4100",
    "macphedran-grondin": "macphedran_grondin:MACPHEDRAN_GRONDIN",
    "eccs": "macphedran_grondin:ECCS",
    "en1993-1-4": "eurocode.stainless:EN1993_1_4",
    "aisc-1986": "aisc_1986:APPENDIX_F",
    "el-masri-lui": "el_masri_lui:WITH_R",
    "el-masri-lui-aisc": "el_masri_lui:WITHOUT_R",
    "yang-lui": "yang_lui:YANG_LUI",
}
DEFAULT_CODES = tuple(map(CodeChoice, ("csa-s16-19", "aisc-360-22", "en1993-2005-general", "as4100-1998")))

# How else the standards are cited, without punctuation, and how the names of their codes start.
_CITED_AS = {
    "en199311": "en1993",
    "eurocode3": "en1993",
    "ec3": "en1993",
    "ansiaisc": "aisc",
    "s16": "csas16",
}
_STAINLESS = "en1993-1-4"


def resistance(choice: CodeChoice, beam: Beam) -> Resistance:
    """Evaluate a code. One that does not cover the beam answers with the reason, and never stops a study."""
    code = code_of(choice)
    unmodelled = code.coverage.unmodelled(beam)
    if unmodelled:
        return Resistance(None, reason=f"does not model {', '.join(unmodelled)}")
    try:
        answer = code.evaluate(beam, choice)
        if answer.strength is None:
            return answer
        if not (isfinite(answer.strength) and answer.strength > 0):
            raise ValueError(f"its resistance is {answer.strength}")
    except NotCovered as outside:
        return Resistance(None, reason=str(outside), section_class=outside.section_class)
    except NotModelled as outside:
        return Resistance(None, reason=str(outside))
    except Exception as error:
        return Resistance(None, reason=f"{choice.code} failed: {type(error).__name__}: {error}")
    if answer.critical_moment == inf:
        answer = replace(answer, critical_moment=None)
    disregarded = code.coverage.notes(beam)
    if not disregarded:
        return answer
    return replace(answer, notes=(*disregarded, *answer.notes))


def rule_evaluator(
    choice: CodeChoice, beams: Sequence[Beam]
) -> Callable[[Mapping[str, float]], list[float | None]]:
    """Prepare a rule of the user's own for a fit, with what it needs of each beam worked out once.

    Returns:
        A function from values for some of the parameters to each beam's `Resistance.strength`.
    """
    return user_rule.evaluator(choice, beams, resistance)


def limiting_lengths(choice: CodeChoice, beam: Beam) -> tuple[float, float]:
    """Find Lp and Lr of the beam's section and steel, whatever its length, load and bracing."""
    plain = replace(
        beam,
        load=UNIFORM_MOMENT,
        supports=Supports(),
        braces=(),
        deck=None,
        plane="free",
        axial=0.0,
        eccentricity=CONCENTRIC,
        load_offset=0.0,
    )
    answer = resistance(choice, plain)
    if answer.lp is None or answer.lr is None:
        why = answer.reason or "it defines none here"
        raise StudyError(
            f"{choice.label} gives no Lp or Lr for this section ({why}). Give the length itself."
        )
    return answer.lp, answer.lr


def code_of(choice: CodeChoice) -> Code:
    """Find the code of an entry, which may be a rule of the user's own."""
    if choice.rule:
        return user_rule.as_code(choice.rule, resistance)
    return code_named(choice.code)


def is_from_package(choice: CodeChoice) -> bool:
    """Say whether an entry's results depend on another package, which may change without our knowing."""
    if choice.rule:
        return any(map(is_from_package, choice.rule.uses))
    return choice.code not in BUILT_IN


def ignores_flaws(choice: CodeChoice) -> bool:
    """Say whether an entry is sure to give one answer whatever the residual stresses and imperfections."""
    return not is_from_package(choice) and code_of(choice).coverage.unaffected_by >= FLAWS


def code_names() -> list[str]:
    return [*BUILT_IN, *sorted(_installed())]


def find_name(name: str) -> str | None:
    """Find the registered spelling of a name such as `CSA S16:19`."""
    built_in = {squeezed(known): known for known in BUILT_IN}
    if squeezed(name) in built_in:
        return built_in[squeezed(name)]
    # Scanning the installed packages is slow, so it comes last.
    installed = {squeezed(known): known for known in _installed()}
    return installed.get(squeezed(name))


def name_hint(name: str) -> str:
    """Suggest the editions of the standard that an unknown name cites, or else the names near to it."""
    typed = squeezed(name)
    # The part for stainless steel is no slip for any other part of the Eurocode.
    if typed.startswith(squeezed(_STAINLESS)):
        return did_you_mean(_STAINLESS)
    names = [known for known in code_names() if known != _STAINLESS]
    for cited, own in _CITED_AS.items():
        if typed.startswith(cited):
            typed = own + typed.removeprefix(cited)
    editions = [known for known in names if typed and squeezed(known).startswith(typed)]
    if editions:
        return did_you_mean(*editions)
    return suggestion(name, names, most=3, otherwise=f"Use one of {', '.join(code_names())}.")


def full_name(name: str) -> str:
    """Find the registered spelling of a name, or raise StudyError with a hint."""
    known = find_name(name)
    if known is None:
        raise StudyError(f"{name} is not a known code. {name_hint(name)}")
    return known


@cache
def code_named(name: str) -> Code:
    name = full_name(name)
    if name in BUILT_IN:
        module, attribute = BUILT_IN[name].split(":")
        built_in: Code = getattr(import_module(f"beamsweep.codes.{module}"), attribute)
        return built_in
    point = _installed()[name]
    try:
        code = point.load()
    except Exception as error:
        raise SetupError(
            f"The code {name} ({point.value}) does not load: {error}. Reinstall its package."
        ) from error
    if not isinstance(code, Code):
        raise SetupError(f"The entry point of {name} ({point.value}) must name a beamsweep.codes.base.Code.")
    return code


@cache
def _installed() -> dict[str, "EntryPoint"]:
    from importlib.metadata import entry_points

    # A built-in name always means the built-in rule.
    taken = set(map(squeezed, BUILT_IN))
    points = entry_points(group="beamsweep.codes")
    return {point.name: point for point in points if squeezed(point.name) not in taken}
