"""Render, run and read CalculiX decks."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from beamsweep.beam.coverage import Coverage
from beamsweep.beam.load import UNIFORM_MOMENT
from beamsweep.cases.case import Case
from beamsweep.common.citation import Citation
from beamsweep.solvers.base import MESH_SIZES, Answer, Solver, Workspace, beam_of, write_files
from beamsweep.solvers.calculix import buckling, carried, fields, launcher, reading
from beamsweep.solvers.calculix.deck import CalculixDeck, element_of
from beamsweep.solvers.calculix.history import History
from beamsweep.solvers.calculix.passes import Schedule, as_written, can_stop, first_schedule, next_schedule
from beamsweep.solvers.calculix.reading import JOBS
from beamsweep.solvers.early_stop import EarlyStop
from beamsweep.solvers.fe import description, held_force, scope
from beamsweep.solvers.fe.plate_buckling import slender_plates
from beamsweep.solvers.snapshot import Snapshot
from beamsweep.solvers.templating import Templates

_PROGRAM_VARIABLES = {launcher.NAME: launcher.VARIABLE}
_ELEMENT_SENTENCES = {
    "solid": "Each plate was modelled by one layer of 20-node bricks with reduced integration (C3D20R).",
    "shell8": "The plates were modelled on their mid-planes by 8-node shells with reduced integration (S8R).",
}


class CalculiX(Solver):
    name = "calculix"
    title = "CalculiX"
    citation = Citation(
        key="dhondt2004",
        kind="book",
        authors=("Dhondt, G.",),
        year=2004,
        title="The Finite Element Method for Three-Dimensional Thermomechanical Applications",
        source="John Wiley & Sons",
        doi="10.1002/0470021217",
    )
    revision = 6
    coverage = scope.COVERAGE
    settings_coverage = Coverage(
        models=MESH_SIZES | {"analysis", "mesh.element", "mesh.symmetry", "fields"},
        unaffected_by=frozenset({"mode_from", "riks_arc"}),  # it takes beam theory's mode, and has no Riks
    )
    program_variables = _PROGRAM_VARIABLES
    has_vtu = True
    has_fields = True

    def refusal(self, case: Case) -> str | None:
        if not case.settings.web_distortion:
            return scope.RIGID_WEB_REFUSAL
        return scope.refusal(beam_of(case), case.settings.mesh, element_of(case))

    def warnings(self, case: Case) -> list[str]:
        if case.settings.analysis == "buckling":
            return []
        return scope.warnings(beam_of(case))

    def method(self, case: Case) -> str:
        element = element_of(case)
        buckles = case.settings.analysis == "buckling"
        sentences = [
            _ELEMENT_SENTENCES[element],
            *description.mesh_sentences(beam_of(case), case.settings.mesh, element, buckles),
        ]
        if beam_of(case).axial:
            sentences.append("The axial force was applied in a step of its own, and then held.")
        if buckles:
            sentences.append("The critical load came from a linear eigenvalue analysis.")
        else:
            sentences.append(
                "The geometrically nonlinear load path was followed through its peak by prescribing the "
                "displacement that does work with the load, less most of its elastic part."
            )
        return " ".join(sentences)

    def cost(self, case: Case) -> float:
        beam, refine = beam_of(case), case.settings.mesh.refine
        if case.settings.analysis == "buckling":
            return float(0.5 * refine**2.5)
        seconds = 1.0 if beam.load == UNIFORM_MOMENT and not beam.axial else 4.0
        seconds *= 1 + 2 * len(beam.braces)
        if beam.residual_stress:
            seconds *= 2
        if beam.inclined_stiffeners:
            seconds *= 4
        elif beam.section.delta or beam.section.hollow:
            seconds *= 2
        if beam.local_imperfection or slender_plates(beam):
            seconds *= 10
        if element_of(case) != "solid":
            seconds *= 4
        return seconds * refine**3

    def version(self) -> str:
        return launcher.version()

    def template_names(self, case: Case) -> Sequence[str]:
        return (f"calculix/{case.settings.analysis}.inp.j2", "calculix/model.inp.j2")

    def render(self, case: Case, templates: Templates) -> dict[str, str]:
        deck = CalculixDeck(case)
        return _input_files(JOBS[0], deck, templates, first_schedule(deck))

    def commands(self, case: Case, cores: int = 1) -> list[list[str]]:
        return [[launcher.NAME, "-i", JOBS[0]]]

    def log_names(self, case: Case) -> list[str]:
        return [f"{JOBS[0]}.log"]

    def early_stop(self, case: Case) -> EarlyStop | None:
        return None if case.settings.analysis == "buckling" else carried.AFTER_THE_PEAK

    def solve(self, case: Case, templates: Templates, workspace: Workspace) -> Answer:
        deck = CalculixDeck(case)
        if deck.buckling:
            write_files(workspace.folder, _input_files(JOBS[0], deck, templates, first_schedule(deck)))
            launcher.launch(workspace, JOBS[0])
            return reading.answer(deck, workspace.folder, passes=[])
        return reading.answer(deck, workspace.folder, _run_passes(deck, templates, workspace))

    def read(self, case: Case, folder: Path) -> Answer | None:
        if not (folder / f"{JOBS[0]}.dat").is_file():
            return None
        deck = CalculixDeck(case)
        return reading.answer(deck, folder, reading.histories(deck, folder))

    def write_vtu(self, case: Case, folder: Path | None, path: Path) -> None:
        fields.write_model(CalculixDeck(case), folder, path)

    def snapshot(self, case: Case, folder: Path) -> Snapshot | None:
        return fields.snapshot(CalculixDeck(case), folder)


def _input_files(job: str, deck: CalculixDeck, templates: Templates, schedule: Schedule) -> dict[str, str]:
    if deck.buckling:
        factor = buckling.trial_factor(deck.beam)
        text = templates.render(
            "calculix/buckling.inp.j2",
            deck=deck,
            factor=factor,
            moment=factor,  # its name in the templates that users have copied
            held_share=buckling.trial_share(deck.beam),
        )
    else:
        text = templates.render("calculix/nonlinear.inp.j2", deck=deck, schedule=as_written(deck, schedule))
    held_force.check_deck(text, deck.beam, template=f"calculix/{deck.settings.analysis}.inp.j2")
    return {f"{job}.inp": text}


def _run_passes(deck: CalculixDeck, templates: Templates, workspace: Workspace) -> list[History]:
    passes = []
    schedule: Schedule | None = first_schedule(deck)
    for job in JOBS:
        if schedule is None:
            break
        write_files(workspace.folder, _input_files(job, deck, templates, schedule))
        history = History(deck, workspace.folder / f"{job}.dat")
        launcher.launch(workspace, job, stop=partial(can_stop, history))
        history.update()
        passes.append(history)
        schedule = next_schedule(history, schedule)
    return passes
