"""A study file, or a mapping of the same form, to a Study."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from beamsweep.codes.choice import CodeChoice
from beamsweep.codes.entries import read_codes
from beamsweep.common.progress import ProgressCallback
from beamsweep.common.text import beside, read_text
from beamsweep.common.units import BARE
from beamsweep.config.forms import LoadContext, validate
from beamsweep.config.nodes import Node, from_python
from beamsweep.config.yaml_reader import LARGEST_STUDY, parse_yaml, write_yaml
from beamsweep.resources import bundled
from beamsweep.study.beam.named_values import DEFINED_UNDER
from beamsweep.study.bundled import find_study
from beamsweep.study.published import read_published
from beamsweep.study.study import RunOptions, Study
from beamsweep.study.study_file import StudyFile
from beamsweep.study.sweep.case_factory import CaseFactory
from beamsweep.study.sweep.expansion import expand_study
from beamsweep.study.sweep.overrides import Overrides, apply_to_blocks, read_overrides

# Each kind of study imports its own fields, since the forms of both take long to make.
if TYPE_CHECKING:
    from beamsweep.study.beam.factory import BeamFactory

_ONLY_FOR_BEAMS = ("solver", "templates", *DEFINED_UNDER.values())


def load_study(
    source: str | Path | Mapping[str, Any],
    *,
    set: Overrides = (),
    only: Sequence[str] = (),
    solver: str | None = None,
    folder: Path | None = None,
    progress: ProgressCallback | None = None,
) -> Study:
    """Reads and checks every block of a study, and makes its cases.

    Args:
        source: A path, a bundled study's name, or a mapping of the same form as the file.
        set: Values that replace the study's, as `--set` gives them or as a mapping.
        only: Filters on the cases, as `--only` gives them.
        solver: One solver, or several with commas between, in place of the study's.
        folder: Where a mapping's relative paths start. By default, the working directory.
        progress: Is told how far the reading of a large study has come.
    """
    if isinstance(source, Mapping):
        path = None
        context = LoadContext((folder or Path()).resolve())
        root = from_python(source, "study")
        text = write_yaml(root)
    else:
        path = find_study(source).resolve()
        context = LoadContext(path.parent, sources=[path])
        text = read_text(path, LARGEST_STUDY, notes=context.notes)
        root = parse_yaml(text, path.name)
    if not root.entries("a study"):
        raise root.error("the study is empty. `beamsweep init` writes one to start from.")

    # `--solver` is laid over every case like a field, since a row may name a solver too.
    blocks = [name for name in StudyFile.key_names() if name != "solver"]
    root, overrides = apply_to_blocks(root, read_overrides(set, solver), blocks)
    file = validate(StudyFile, root, "", context)
    context.system = BARE[file.units]

    if file.model:
        codes = []
        coupons = {}
        factory = _custom_factory(file.model, root, context)
    else:
        codes = list(read_codes(file.codes, context))
        factory = _beam_factory(file, codes, root, context)
        coupons = factory.coupons  # which fills as the cases are made
    expansion = expand_study(root, factory, context, overrides=overrides, only=only, progress=progress)
    published = [read_published(entry, context) for entry in file.published.items()] if file.published else []
    return Study(
        name=file.name or (path.stem if path else "study"),
        description=file.description,
        text=text,
        path=path,
        folder=context.folder,
        sources=tuple(context.sources),
        cases=expansion.cases,
        axes=expansion.axes,
        notes=tuple(dict.fromkeys([*context.notes, *factory.notes])),
        codes=codes,
        units=file.units,
        template_folders=() if file.model else _template_folders(file.templates, context),
        run=RunOptions(**dict(file.run or {})),
        published=tuple(published),
        analysis=root.descend(["analysis"]).typed() if file.analysis else {},
        sampling=expansion.sampling,
        coupons=tuple(coupons.values()),
        model=factory.model,
        locate=expansion.locate,
        locate_key=lambda dotted: root.descend(dotted.split(".")).where,
    )


def _custom_factory(model: Node, root: Node, context: LoadContext) -> CaseFactory:
    from beamsweep.study.custom.parameters import CustomFactory

    blocks = root.fields("a study")
    for name in _ONLY_FOR_BEAMS:
        if name in blocks:
            raise blocks[name].error(f"{name} is for beams, and this study has its own model. Remove it.")
    return CustomFactory(model, context, blocks.get("units"), blocks.get("codes"))


def _beam_factory(
    file: StudyFile, codes: Sequence[CodeChoice], root: Node, context: LoadContext
) -> "BeamFactory":
    from beamsweep.study.beam.definitions import read_definitions
    from beamsweep.study.beam.factory import BeamFactory

    definitions = {}
    for field, block in DEFINED_UNDER.items():
        if node := getattr(file, block):
            definitions[field] = read_definitions(node, block, field, context)
    return BeamFactory(
        (file.base or root).where, context, definitions, codes, is_sampled=file.sample is not None
    )


def _template_folders(node: Node | None, context: LoadContext) -> tuple[Path, ...]:
    """The folders that `templates` names, or else the folder `templates` beside the study."""
    built_in = bundled("templates")
    if node is None:
        usual = context.folder / "templates"
        return (usual,) if usual.is_dir() and usual != built_in else ()

    solvers = sorted(child.name for child in built_in.iterdir() if child.is_dir())
    folders = []
    for item in node.items():
        folder = beside(context.folder, item.text("templates"))
        if not folder.is_dir():
            raise item.error(
                f"templates names {item.value}, which is not a folder. A path starts from the study's."
            )
        if not any((folder / solver).is_dir() for solver in solvers):
            raise item.error(
                f"{item.value} replaces no template. Put each in its solver's folder: {', '.join(solvers)}."
            )
        folders.append(folder)
    return tuple(folders)
