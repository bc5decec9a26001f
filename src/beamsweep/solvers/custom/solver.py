"""Render the user's templates, run the user's commands, and read what the study asks for."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from beamsweep.cases.case import Case
from beamsweep.cases.custom_model import CUSTOM_SOLVER, LOG, CustomModel
from beamsweep.common.outcomes import Cause, Status
from beamsweep.errors import SetupError
from beamsweep.solvers.base import Answer, Solver, Workspace, last_line, write_files
from beamsweep.solvers.custom import helpers
from beamsweep.solvers.custom.data_files import (
    changed_files,
    data_file_hashes,
    make_executable,
    place_data_files,
)
from beamsweep.solvers.custom.programs import program_for
from beamsweep.solvers.custom.python_readers import run_readers
from beamsweep.solvers.custom.readers import OutputReader
from beamsweep.solvers.custom.stopping import Stop
from beamsweep.solvers.early_stop import EarlyStop
from beamsweep.solvers.templating import Templates


@dataclass
class Custom(Solver):
    """The solver of a study with a `model` block."""

    model: CustomModel
    name: str = CUSTOM_SOLVER

    def __post_init__(self) -> None:
        self.revision = helpers.revision(self.model)

    def _templates(self) -> Templates:
        """Gather the model's templates. Each word of a command is one too."""
        words = {_word_template(word): word for command in self.model.commands for word in command}
        return Templates(texts=tuple({**self.model.texts, **words}.items()))

    def _input_names(self) -> set[str]:
        model = self.model
        data_files = (file.name for file in model.data_files)
        return {*model.templates, *model.files, *model.short_names().values(), *data_files}

    def _is_own_file(self, word: str) -> bool:
        return word.startswith("./") or word in self._input_names()

    def version(self) -> str:
        """Name the programs. They are the user's, so none is started just to ask."""
        names = dict.fromkeys(command[0] for command in self.model.commands)
        for name in names:
            if "{" not in name and not self._is_own_file(name) and not program_for(name).find(name):
                raise SetupError(
                    f"{name}, of model.command, is not on PATH. Install it, or give its full path."
                )
        return ", ".join(names)

    def tokens(self, cores: int) -> int:
        return max(program_for(command[0]).tokens(cores) for command in self.model.commands)

    def template_names(self, case: Case) -> Sequence[str]:
        return ()  # their text is part of the model

    def rendered_templates(self, case: Case) -> dict[str, str]:
        templates = self._templates()
        rendered = {}
        for file, name in self.model.templates.items():
            values = {**helpers.functions(self.model), helpers.THIS_FILE: file, **case.parameters}
            rendered[file] = templates.render(name, **values)
        return rendered

    def render(self, case: Case, templates: Templates) -> dict[str, str]:
        files = self.model.files
        under_short_names = {short: files[name] for name, short in self.model.short_names().items()}
        return {**helpers.scripts(self.model), **files, **under_short_names, **self.rendered_templates(case)}

    def refusal(self, case: Case) -> str | None:
        commands = self._written_commands(case)
        for word, *arguments in commands:
            fault = helpers.add_mode_fault(arguments) if word == helpers.ADD_MODE else None
            if fault:
                return f"model.commands has {word}, where {fault}."
        stop = Stop.of(self.model)
        if stop and not stop.is_written_by(commands[-1]):
            return (
                f"{stop.reading.name} has stop_at_fall, which ends the last command. "
                f"That command must be the solver's own, and the one that writes {stop.reading.file}."
            )
        return None

    def commands(self, case: Case, cores: int = 1) -> list[list[str]]:
        return [helpers.spelt_out(command) for command in self._written_commands(case, cores)]

    def _written_commands(self, case: Case, cores: int = 1) -> list[list[str]]:
        return [[self._written(word, case, cores) for word in command] for command in self.model.commands]

    def _written(self, word: str, case: Case, cores: int = 1) -> str:
        if "{" not in word:
            return word
        values = {**case.parameters, "cores": cores}
        return self._templates().render(_word_template(word), **values)

    def log_names(self, case: Case) -> list[str]:
        earlier = [f"run-{number}.log" for number in range(1, len(self.model.commands))]
        return [*earlier, LOG]

    def early_stop(self, case: Case) -> EarlyStop | None:
        """A carried run is not watched. It goes on to its end, and is no failure if it gives up."""
        stop = Stop.of(self.model)
        if stop is None:
            return None
        return EarlyStop("false", last_words=stop.watch.last_words, environment=stop.watch.environment)

    def solve(self, case: Case, templates: Templates, workspace: Workspace) -> Answer:
        failure = self._changed_data_file()
        if failure:
            return failure
        write_files(workspace.folder, self.render(case, templates))
        place_data_files(self.model, workspace.folder)
        commands = self._written_commands(case, workspace.cores)
        for command, log in zip(commands, self.log_names(case), strict=True):
            failure = self._run(command, log, workspace)
            if failure:
                return failure
        return self._changed_data_file() or self._answer(case, workspace.folder, workspace)

    def _changed_data_file(self) -> Answer | None:
        """Fail the case rather than keep its answer under the identity of another file."""
        changed = changed_files(data_file_hashes(self.model))
        if not changed:
            return None
        message = f"{changed[0]} has changed, or cannot be read here, since the study was read. Run it again"
        return Answer(Status.FAILED, message, cause=Cause.SETUP)

    def _run(self, command: Sequence[str], log: str, workspace: Workspace) -> Answer | None:
        """Run one command, and return its failure if it has one."""
        word = command[0]
        folder = workspace.folder
        program = program_for(word)
        argv = [self._path_of(word, folder), *helpers.spelt_out(command)[1:]]
        stop = Stop.of(self.model) if log == LOG else None
        if stop:
            status = workspace.execute(argv, log=log, env=stop.watch.environment, stop=stop.poller(folder))
            is_excused = stop.time(folder) is not None or stop.gave_up(folder / log)
        else:
            status = program.execute(workspace, argv, log)
            is_excused = False
        failure = program.failure(folder / log)
        if failure is None and status not in self.model.success and not is_excused:
            message = f"{word} ended with status {status}: {last_line(folder / log)}"
            return Answer(Status.FAILED, message.rstrip(": "), cause=Cause.INPUT)
        return failure

    def _path_of(self, word: str, folder: Path) -> str:
        """Find a command's program. One of the case's own files is made executable."""
        own_file = folder / word
        if not (self._is_own_file(word) and own_file.is_file()):
            return program_for(word).find(word) or word
        make_executable(own_file)
        return str(own_file.resolve())

    def read(self, case: Case, folder: Path) -> Answer | None:
        outputs = {LOG, *(result.file for result in self.model.results)} - self._input_names()
        if not any((folder / name).exists() for name in outputs):
            return None
        for word, log in self._logs(case, folder):
            failure = program_for(word).failure(log)
            if failure:
                return failure
        return self._answer(case, folder, workspace=None)

    def _logs(self, case: Case, folder: Path) -> list[tuple[str, Path]]:
        """List each command's first word with its log, where that exists."""
        words = [self._written(command[0], case) for command in self.model.commands]
        pairs = zip(words, self.log_names(case), strict=True)
        return [(word, folder / log) for word, log in pairs if (folder / log).is_file()]

    def _answer(self, case: Case, folder: Path, workspace: Workspace | None) -> Answer:
        warnings = []
        for word, log in self._logs(case, folder):
            warnings += program_for(word).warnings(log)
        replies = run_readers(self.model, case, folder, workspace)
        if workspace:
            # This is no failure, since a case may name a file in order to write it.
            warnings += [
                f"{path} changed after the study was read. Run it again, or, if the cases write that file, "
                "list it under model.untracked"
                for path in changed_files(case.files)
            ]
        stop = Stop.of(self.model)
        answer = OutputReader(folder, replies, warnings, stop).answer(self.model)
        if stop and stop.gave_up(folder / LOG):
            return stop.after_giving_up(answer, folder)
        return answer


def _word_template(word: str) -> str:
    """Name the template of a command's word, as an error will show it."""
    return f"model.command {word}"
