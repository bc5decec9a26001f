"""The solvers on Kabir's studies: their CPU time beside a converged model's, and the run's wall time."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np

import beamsweep as api
from beamsweep.runner.job import local_cores
from benchmarks.harness import Figure, Setting, Timing, beamsweep

MAIN = "kabir-2016-uniform-moment"
OTHER_LOADS = ("kabir-2016-moment-gradient", "kabir-2016-transverse-load")

# The top flange is braced, and the bottom one buckles near the ends, where it is in compression.
ROOF_BEAM = {
    "section": "IPE 500",
    "material": {"fy": "355 MPa", "e": "210 GPa"},
    "length": "12 m",
    "residual_stress": "eccs-rolled",
    "load": {"udl": True, "end_moments": [-0.667, -0.667]},
    "load_height": "top-flange",
}


def run_arguments(setting: Setting, study: str, solver: str) -> list[str | Path]:
    arguments: list[str | Path] = ["run", study, "--solver", solver, "--out", folder(setting, study, solver)]
    if setting.sample:
        # Every nth row would always meet the same residual stress.
        ids = api.Study(study, solver=solver).plan()["case_id"]
        left_out = ids.drop(ids.sample(setting.size(len(ids)), random_state=1).index).tolist()
        for first in range(0, len(left_out), 40):  # a condition's length is limited
            arguments += ["--only", f"case_id not in {left_out[first : first + 40]}"]
    return arguments


def folder(setting: Setting, study: str, solver: str) -> Path:
    return setting.scratch / f"{study}-{solver}"


@cache
def first_run(setting: Setting, solver: str) -> Timing:
    return beamsweep(*run_arguments(setting, MAIN, solver), "--no-report")


def wall(setting: Setting, solver: str) -> Iterator[Figure]:
    timing, cores = first_run(setting, solver), local_cores()
    table = api.Results(folder(setting, MAIN, solver)).table
    cpu_s = table["cpu_s"].sum()
    detail = f"{timing.wall_s:.1f} s for {len(table)} cases, with no report; {cpu_s:.1f} CPU s; {cores} cores"
    yield Figure(
        f"{solver}: wall time over CPU time a core", timing.wall_s * cores / cpu_s, detail, at_most=1.1
    )
    yield Figure(f"{solver}: peak memory", timing.peak_mb, at_most=1000, form="{:.0f} MB")


def braces(setting: Setting) -> Iterator[Figure]:
    sweep = {"braces": ["none", {"count": 11, "holds": "top-flange"}]}
    study = setting.study_file({"name": "braces", "solver": "opensees", "base": ROOF_BEAM, "sweep": sweep})
    out = folder(setting, "braces", "opensees")
    beamsweep("run", study, "--out", out, "--jobs", "1", "--no-report")
    unbraced, braced = api.Results(out).table["cpu_s"]
    detail = f"{braced:.2f} s against {unbraced:.2f} s"
    yield Figure(
        "opensees: CPU time with eleven braces over that with none", braced / unbraced, detail, at_most=5
    )


def _cases_checked(study: str, solver: str) -> int:
    """Finer solids take minutes a case."""
    if solver != "calculix":
        return 24
    return 12 if study == MAIN else 6


def convergence(setting: Setting, solver: str) -> Iterator[Figure]:
    for study in (MAIN, *OTHER_LOADS):
        count = _cases_checked(study, solver)
        sampled = Setting(setting.scratch / "convergence", setting.sample or count)
        beamsweep(*run_arguments(sampled, study, solver), "--no-report")
        results = api.Results(folder(sampled, study, solver))
        both = results.verify(setting.sample or count, refine=2, progress=False)
        change = np.abs(both["change"].to_numpy()).max()  # NaN, and so a miss, if a finer model failed
        default, fine = both["cpu_s"].mean(), both["cpu_fine_s"].mean()
        what = f"{solver}, {study}"
        detail = f"{default:.2f} s against {fine:.2f} s a case, over {len(both)} cases"
        yield Figure(f"{what}: CPU time over that of a model twice as fine", default / fine, detail)
        yield Figure(f"{what}: largest change of the peak", change, at_most=0.01, form="{:.2%}")
