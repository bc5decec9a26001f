"""A results table ready for analysis: what varies, what is studied, and which cases count."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, wraps
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from beamsweep.analysis import swept
from beamsweep.analysis.baseline import Baseline
from beamsweep.analysis.selection import Only, column_named, in_words, is_number, selected
from beamsweep.analysis.statistics import keys_of
from beamsweep.beam.member import Beam
from beamsweep.codes.choice import CodeChoice, squeezed
from beamsweep.columns import symbols
from beamsweep.columns.answers import NORMALISED_STRENGTH, RATIO_TO_THEORY
from beamsweep.columns.column import Role
from beamsweep.columns.inputs import INPUT_AT
from beamsweep.columns.quantities import ShownColumn, Units
from beamsweep.columns.strength import COLUMN_LOAD, FORCE, MOMENT, Strength
from beamsweep.common.outcomes import Status
from beamsweep.common.spelling import suggestion
from beamsweep.common.wording import counted
from beamsweep.errors import StudyError
from beamsweep.results.folder import Results
from beamsweep.solvers.base import beam_of

Found = TypeVar("Found")
HELD_FORCE = INPUT_AT["axial"].name
FORCE_SHARES = (INPUT_AT["axial.ratio"].name, INPUT_AT["axial.critical_ratio"].name)


class Dataset:
    """`table` is a copy of the results' table, indexed by row, that derived columns are added to.

    Beams and columns are never pooled. A study of both is `split`, and only its parts have a `strength`.

    A method's `where` is the key or flag that asked for a column, and starts its error message.
    """

    def __init__(
        self,
        results: Results,
        by: Sequence[str] | None = None,
        units: Units | None = None,
        rows: pd.DataFrame | None = None,
    ) -> None:
        self.results = results
        self.metadata = results.metadata
        self.registry = results.metadata.columns
        self.options = self.metadata.analysis_block
        self.table = results.table.reset_index(drop=True) if rows is None else rows
        self.requested_groups = by
        self.beams = self.metadata.model is None
        # A custom model's results stay in the units that its study gave them, unless others are asked for.
        self.units: Units | None = units or (self.metadata.units if self.beams else None)
        self.strengths = [each for each in (MOMENT, FORCE) if self.is_of(each).any()] or [MOMENT]
        self.codes = [Baseline.of(choice, self.strengths[0]) for choice in self.metadata.codes]
        if self.metadata.model:
            self.codes = Baseline.of_custom_model(self.metadata.model)
        self.derivations: dict[str, str] = {}  # how each derived column was made, in words
        # For each fitted rule, by its label: every row's values of it, or None where the fit failed.
        self.fitted_choices: dict[str, dict[int, CodeChoice | None]] = {}
        # For each column that is read at the end of a load path: the rows that rest on a `limit` case.
        path_ends = [column.name for column in self.registry if column.role is Role.PATH_END]
        at_limit = self.table["status"] == Status.LIMIT
        self.limits: dict[str, pd.Series[bool]] = dict.fromkeys([*path_ends, *self.outputs], at_limit)
        self._ranks: dict[tuple[str, ...], pd.Series[int]] = {}
        if self.beams and "m_cr_fe_knm" in self.table:
            self.table[RATIO_TO_THEORY.name] = self._over_beam_theory()
        self._force_share = self._share_of_held_force()

    def _share_of_held_force(self) -> str | None:
        """Find the column of a share, such as 0.3 Npl, if the study gives every held force so.

        A beam without a force then has a share of zero.
        """
        if not self.beams or HELD_FORCE not in self.table:
            return None
        is_held = self.table[HELD_FORCE].fillna(0) != 0
        for share in FORCE_SHARES:
            if share in self.table and is_held.any() and self.table.loc[is_held, share].notna().all():
                self.table.loc[~is_held & self.is_of(MOMENT), share] = 0.0
                return share
        return None

    def _as_given(self, names: Sequence[str]) -> list[str]:
        """Put a held force's share in its place: 0.3 Npl is one value of a sweep, whatever force it gives."""
        if HELD_FORCE in self.sampled:
            return list(dict.fromkeys(names))
        shown = {HELD_FORCE: self._force_share or HELD_FORCE}
        return list(dict.fromkeys(shown.get(name, name) for name in names))

    def _over_beam_theory(self) -> "pd.Series[float]":
        """Moments come first, since n_cr_kn takes no account of an eccentricity and m_cr_knm does."""
        ratios = self.table[MOMENT.fe_critical] / self.table[MOMENT.critical]
        if FORCE in self.strengths:
            of_forces = self.table[FORCE.fe_critical] / self.table[FORCE.critical]
            ratios = ratios.fillna(of_forces[self.is_of(FORCE)])
        return ratios

    # Beams and columns

    def is_of(self, strength: Strength) -> "pd.Series[bool]":
        """Mark the rows whose strength is of one kind."""
        is_column = pd.Series(False, self.table.index)
        if self.beams:
            is_column = self.table["load"] == COLUMN_LOAD
        return is_column if strength is FORCE else ~is_column

    @property
    def is_mixed(self) -> bool:
        return len(self.strengths) > 1

    @property
    def strength(self) -> Strength:
        assert not self.is_mixed, "split a study of beams and columns first"
        return self.strengths[0]

    def strength_in(self, row: int) -> Strength:
        return FORCE if self.is_of(FORCE)[row] else MOMENT

    def split(self) -> list["Dataset"]:
        """Part the beams from the columns. Each row keeps its number, and the columns derived so far."""
        if not self.is_mixed:
            return [self]
        return [self._part(strength) for strength in self.strengths]

    def _part(self, strength: Strength) -> "Dataset":
        rows = self.table[self.is_of(strength)].copy()
        part = Dataset(self.results, self.requested_groups, self.units, rows)
        part.options = self.options
        part.derivations = self.derivations
        part.fitted_choices = self.fitted_choices
        part.limits = self.limits
        return part

    def part_with(self, row: int) -> "Dataset":
        return next(part for part in self.split() if row in part.table.index)

    @cached_property
    def has_interaction(self) -> "pd.Series[bool]":
        """Mark the beam-columns and the eccentric columns, which carry a force and a moment together."""
        if not self.beams:
            return pd.Series(False, self.table.index)
        # Each of these is in the table if any case has it.
        inputs = self.table.reindex(columns=["axial_kn", "eccentricity_major_mm", "eccentricity_minor_mm"])
        held, major, minor = (inputs[name].fillna(0) != 0 for name in inputs.columns)
        return held | (self.is_of(FORCE) & (major | minor))

    @property
    def peaks(self) -> "pd.Series[float]":
        """Each row's FE strength, in kN.m or, for a column, in kN."""
        return self.by_strength(lambda strength: strength.peak)

    def by_strength(self, name_for: Callable[[Strength], str]) -> "pd.Series[float]":
        """Take each row's value from the column that belongs to its kind of strength."""
        parts = [self.table.loc[self.is_of(each), name_for(each)].astype(float) for each in self.strengths]
        return pd.concat(parts).sort_index()

    # Columns

    def has(self, column: str) -> bool:
        return column in self.table and bool(self.table[column].notna().any())

    def column(self, name: str, where: str) -> str:
        return column_named(name, self.table.columns, self.registry, where)

    def number_column(self, name: str, where: str) -> str:
        column = self.column(name, where)
        if self.has(column) and not is_number(self.table[column]):
            raise StudyError(f"{where}: {column} holds text. Name a column of numbers.")
        return column

    def role(self, column: str) -> Role:
        return self.registry[column].role

    def quantity(self, column: str) -> ShownColumn:
        shown = ShownColumn.of(self.registry[column], self.units)
        for variable in self.metadata.sampling.variables if self.metadata.sampling else ():
            if variable.column == column and variable.on_nominal and variable.field in INPUT_AT:
                field = ShownColumn.of(INPUT_AT[variable.field], self.units)
                return replace(shown, label=f"{field.in_words} / nominal")
        if column in self._labels:
            return replace(shown, label=self._labels[column])
        return shown

    @cached_property
    def _labels(self) -> dict[str, str]:
        """The labels that depend on the study, by column."""
        labels = {}
        if self.is_mixed:
            labels["slenderness"] = "Slenderness"
        elif self.strength is FORCE:
            labels["slenderness"] = f"Slenderness {FORCE.slenderness_symbol}"
            labels["length_mm"] = f"Length {symbols.L}"
            labels["length_rule"] = "Length"
            labels[FORCE.peak] = f"Peak force {symbols.NFE}"
        for code in self.codes:
            labels[code.ratio] = f"FE / {code.title}"
            labels[code.resistance] = f"{code.title} resistance"
            if code.custom_rule:
                result = ShownColumn.of(self.registry[code.observed], self.units)
                labels[code.resistance] = f"{result.label} by {code.title}"
            if self.beams and code.choice:
                for strength in (MOMENT, FORCE):
                    title = f"{code.title} resistance"
                    labels[strength.by_code(code.choice)] = title
                    labels[strength.nominal_by_code(code.choice)] = (
                        f"{title} of the nominal {strength.member}"
                    )
        return labels

    def shown(self, frame: pd.DataFrame, column: str) -> "pd.Series[float]":
        return frame[column].astype(float) * self.quantity(column).factor

    def derivation_notes(self, only: Only, *columns: str) -> list[str]:
        """Say how the derived columns were made, and which cases were chosen."""
        notes = [self.derivations[name] for name in columns if name in self.derivations]
        if only:
            notes.append(f"Only the cases with {in_words(only)}.")
        return notes

    # What varies

    @cached_property
    def varying(self) -> list[str]:
        inputs = [name for name in self.metadata.inputs if name in self.table]
        # Under `solver: auto` the solver differs between cases, but is nothing that the study varies.
        if "solver" not in (*self.metadata.axes, *self.metadata.naming):
            inputs = [name for name in inputs if name != "solver"]
        return [name for name in inputs if self.table[name].nunique(dropna=False) > 1]

    @cached_property
    def sampled(self) -> list[str]:
        if self.metadata.sampling is None:
            return []
        return [name for name in self.metadata.sampling.inputs if name in self.varying]

    @cached_property
    def sampled_fields(self) -> set[str]:
        """The fields of the study file that are drawn, whether as values or as multiples of nominal ones."""
        variables = self.metadata.sampling.variables if self.metadata.sampling else ()
        fields = {variable.field.partition(".")[0] for variable in variables}
        return fields | {self.registry[name].study_field for name in self.sampled}

    @cached_property
    def fields(self) -> list[str]:
        """What the study sweeps. A column that only follows another, as a depth its section, is left out."""
        named = self._as_given([*self.metadata.axes, *self.metadata.naming])
        moving = [name for name in named if name in self.varying and self.role(name) is not Role.CARRIED]
        return swept.independent_fields(self.table, moving, self.sampled)

    @property
    def longest_sweep(self) -> str | None:
        """The swept number that takes the most values."""
        numbers = [name for name in self.fields if is_number(self.table[name])]
        return max(numbers, key=lambda name: self.table[name].nunique(), default=None)

    def follows(self, column: str, *leaders: str) -> bool:
        return swept.follows(self.table, column, *leaders)

    def beam(self, row: int) -> Beam:
        return beam_of(self.results.case(row))

    def nominal_keys(self, rows: pd.DataFrame, *ignored: str) -> "pd.Series[int]":
        """Give one number to the rows that are one beam to the codes, but for the `ignored` study fields."""
        inputs = [self.registry[name] for name in self.varying]
        read = [c.name for c in inputs if c.role is Role.BEAM_INPUT and c.study_field not in ignored]
        return keys_of(rows, read)

    # What is studied

    @property
    def outputs(self) -> list[str]:
        return self.metadata.outputs

    @cached_property
    def fe_strength(self) -> str | None:
        """The column of solved strengths, or else of solved critical loads, where there are any."""
        if not self.beams:
            return None
        if self.is_mixed:
            return NORMALISED_STRENGTH.name if any(part.fe_strength for part in self.split()) else None
        return next(
            (name for name in (self.strength.peak, self.strength.fe_critical) if self.has(name)), None
        )

    @property
    def has_peaks(self) -> bool:
        """Whether any member was solved to its strength, and not only to its elastic critical load."""
        return self.beams and bool(self.peaks.notna().any())

    @cached_property
    def lead_code(self) -> Baseline | None:
        if self.options.code is not None:
            return self.code_named(self.options.code, "analysis.code")
        covering = [code for code in self.codes if self.covers_any(code)]
        return next(iter(covering or self.codes), None)

    def covers_any(self, code: Baseline) -> bool:
        if self.is_mixed and code.choice:
            return any(self.has(strength.by_code(code.choice)) for strength in self.strengths)
        return self.has(code.resistance)

    def code_named(self, name: str, where: str) -> Baseline:
        """Find one of the study's codes by its label or, failing that, by its standard's name."""
        wanted = squeezed(name)
        by_label = [code for code in self.codes if squeezed(code.label) == wanted]
        by_standard = [code for code in self.codes if code.choice and squeezed(code.choice.code) == wanted]
        if not by_label and not by_standard:
            hint = suggestion(name, [code.label for code in self.codes])
            raise StudyError(f"{where}: {name} is not among the study's codes. {hint}")
        return (by_label or by_standard)[0]

    def choice_for(self, code: Baseline, row: int) -> CodeChoice | None:
        """Return the code as it applies to a row: with the fitted values, if it is a fitted rule."""
        if code.label in self.fitted_choices:
            return self.fitted_choices[code.label][row]
        return code.choice

    @cached_property
    def baselines(self) -> list[Baseline]:
        """Those with a ratio to show, the leading one first."""
        ordered = sorted(
            [*self.codes, Baseline.of_beam_theory(self.strengths[0])], key=lambda code: code != self.lead_code
        )
        return [code for code in ordered if (self.beams or code.custom_rule) and self.has(code.ratio)]

    @cached_property
    def shown_strength(self) -> str | None:
        """The strength in M/Mp or N/Npl: the solver's or, in a study without one, the leading code's."""
        if self.fe_strength:
            return self.fe_strength
        if self.lead_code and (self.table["status"] == Status.UNSOLVED).all():
            return NORMALISED_STRENGTH.name if self.is_mixed else self.lead_code.resistance
        return None

    @cached_property
    def result(self) -> str:
        if self.options.result:
            return self.number_column(self.options.result, "analysis.result")
        if self.is_mixed:
            return NORMALISED_STRENGTH.name
        if self.beams:
            return self.shown_strength or self.strength.peak
        numbers = [name for name in self.outputs if is_number(self.table[name]) or not self.has(name)]
        return numbers[-1] if numbers else "cpu_s"

    @property
    def measure(self) -> str:
        """The result in a form that compares across sections."""
        if self.beams and not self.is_mixed and not self.options.result:
            return self.strength.normalised
        return self.result

    # Groups

    @cached_property
    def group_by(self) -> list[str]:
        if self.requested_groups is not None:
            columns = [self.column(name, "--by") for name in self.requested_groups]
        elif self.options.group_by is not None:
            columns = [self.column(name, "analysis.group_by") for name in self.options.group_by]
        else:
            columns = self._default_groups()
        return self.with_solver(columns)

    def with_solver(self, columns: Sequence[str]) -> list[str]:
        """Put `solver` first where it varies, since two solvers' answers for one beam are never pooled."""
        if "solver" in self.varying:
            columns = ["solver", *columns]
        return list(dict.fromkeys(columns))

    def _default_groups(self) -> list[str]:
        if self.sampled:
            return self.fields
        candidates = [name for name in swept.grouping_fields(self.table, self.fields) if name != "solver"]
        # Section and span have their place on the axes already, and so has a custom model's longest sweep.
        if self.beams:
            on_axes = [
                "section",
                *(name for name in candidates if self.registry[name].study_field == "length"),
            ]
        else:
            on_axes = [name for name in candidates if name == self.longest_sweep]
        others = [name for name in candidates if name not in on_axes]
        if not others:
            return ["section"] if "section" in candidates else []
        target = self.baselines[0].ratio if self.baselines else self.measure
        return [swept.most_telling(self.table, others, target) if self.has(target) else others[0]]

    def ranks(self, by: Sequence[str]) -> "pd.Series[int]":
        """Number each row's group from 0: labels in the study's order, and numbers rising."""
        names = tuple(by)
        if names not in self._ranks:
            self._ranks[names] = swept.group_ranks(self.table, names)
        return self._ranks[names]

    def groups(
        self, frame: pd.DataFrame, by: Sequence[str]
    ) -> Iterator[tuple[tuple[Any, ...], pd.DataFrame]]:
        """Yield each group's values of `by`, and its rows of the frame."""
        if not by:
            yield (), frame
            return
        for _, rows in frame.groupby(self.ranks(by).loc[frame.index].to_numpy()):
            yield tuple(self.table[name].loc[rows.index[0]] for name in by), rows

    # Names for people

    def cells(self, by: Sequence[str], values: Sequence[Any]) -> dict[str, Any]:
        """Write a group as the first cells of a table's row."""
        shown = map(self.quantity, by)
        return {column.name: column.bare(value) for column, value in zip(shown, values, strict=True)}

    def group_name(self, by: Sequence[str], values: Sequence[Any]) -> str:
        return ", ".join(self.quantity(name).named(value) for name, value in zip(by, values, strict=True))

    @cached_property
    def naming(self) -> list[str]:
        """The columns that tell a reader which case a row is."""
        names = list(self.metadata.naming) or [
            name for name in ("section", "length_mm") if name in self.table
        ]
        if len(self.table) < len(self.results.table):  # the columns of a study need no held force's name
            names = [name for name in names if name in self.varying] or names
        names = self._as_given(names)
        if self.beams and "section" in self.fields:
            names.insert(0, "section")
        return self.with_solver(names)

    def name_of(self, row: int, by: Sequence[str]) -> str:
        return self.group_name(by, [self.table[name].loc[row] for name in by])

    def case_name(self, row: int) -> str:
        return self.name_of(row, self.naming) or "the only case"

    # Which cases count

    def select(self, only: Only, where: str) -> pd.DataFrame:
        return self.table[selected(self.table, only, self.registry, self.metadata.units, where)]

    def at_limit(self, frame: pd.DataFrame, *columns: str) -> "pd.Series[bool]":
        """Mark the rows in which one of the columns rests on a `limit` case."""
        found = np.zeros(len(frame), dtype=bool)
        for column in self.limits.keys() & columns:
            found |= self.limits[column].loc[frame.index].to_numpy()
        return pd.Series(found, index=frame.index, dtype=bool)

    def counting(self, frame: pd.DataFrame, *columns: str) -> pd.DataFrame:
        """Keep the rows that enter statistics of these columns."""
        keep = np.ones(len(frame), dtype=bool)
        for column in columns:
            keep &= frame[column].notna().to_numpy()
        if self.options.limit_cases == "exclude":
            keep &= ~self.at_limit(frame, *columns).to_numpy()
        return frame[keep]

    def solved(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Keep the rows whose FE strength enters statistics."""
        counts = pd.Series(False, frame.index)
        for strength in self.strengths:
            own = frame[self.is_of(strength)[frame.index]]
            counts[self.counting(own, strength.peak).index] = True
        return frame[counts]

    def observed(self, frame: pd.DataFrame) -> "pd.Series[float]":
        """Give the rows' FE strengths as a code gives its resistances: in N.mm or, for a column, in N."""
        sizes = self.is_of(FORCE).map({True: FORCE.size, False: MOMENT.size})
        return (self.peaks * sizes)[frame.index]

    def limit_note(self, frame: pd.DataFrame, *columns: str) -> list[str]:
        answered = frame[list(columns)].notna().all(axis=1)
        count = int((self.at_limit(frame, *columns) & answered).sum())
        if not count:
            return []
        fate = "left out" if self.options.limit_cases == "exclude" else "included"
        return [f"{counted(count)} still rising at the twist or strain limit: {fate}."]


def once_per_dataset(work: Callable[[Dataset], Found]) -> Callable[[Dataset], Found]:
    """Keep a costly analysis that several tables and figures share, for as long as its dataset lives."""
    kept: WeakKeyDictionary[Dataset, Found] = WeakKeyDictionary()

    @wraps(work)
    def remembered(data: Dataset) -> Found:
        if data not in kept:
            kept[data] = work(data)
        return kept[data]

    return remembered
