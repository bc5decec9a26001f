"""A solver whose decks change must raise its `revision`, or users' stored answers would be reused.

After raising it, record the new decks with `python -m tests.regression.test_revisions SOLVER`.
"""

import hashlib
import json
import re
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from beamsweep.beam.details import Brace, End, ResidualStress, Stiffeners, Supports
from beamsweep.beam.load import TIP_POINT, UDL, Load
from beamsweep.cases.case import Case, Mesh, Settings
from beamsweep.cases.solver_names import BUILT_IN
from beamsweep.solvers.registry import solver_named
from tests.beam.variations import (
    DELTA,
    INCLINED,
    LOADED,
    MEASURED,
    PLAIN,
    ROLLED,
    STAINLESS,
    TAPERED,
    TUBE,
    WAVY,
)
from tests.solvers.decks import deck_text

RECORDS = Path(__file__).with_name("revisions")
NUMBER = re.compile(r"-?\d+\.?\d*(?:e[-+]?\d+)?")
WELDED = ResidualStress("eccs-welded")
DEFAULT = Settings()
COARSE = Settings(mesh=Mesh(along=6, flange=2, web=4))
CASES = {
    "welded": (replace(PLAIN, residual_stress=WELDED), DEFAULT),
    "point load": (replace(LOADED, load_height="top-flange"), DEFAULT),
    "rolled, gradient": (replace(ROLLED, load=Load(end_moments=(1.0, -0.5))), COARSE),
    "double curvature": (replace(PLAIN, load=Load(end_moments=(1.0, -1.0))), DEFAULT),
    "ideal stiffeners": (replace(LOADED, load_height=400.0, stiffeners=Stiffeners(True, True)), COARSE),
    "plate stiffeners": (replace(LOADED, stiffeners=Stiffeners(True, True, thickness=12.0)), COARSE),
    "taper": (replace(TAPERED, load=UDL, residual_stress=WELDED), COARSE),
    "braces": (replace(PLAIN, braces=(Brace(0.3), Brace(0.6, "top-flange", stiffness=500.0))), COARSE),
    "fixed ends": (replace(MEASURED, supports=Supports(End(True, False), End(False, True))), COARSE),
    "cantilever": (replace(STAINLESS, load=TIP_POINT, supports=Supports(cantilever=True)), COARSE),
    "tube": (replace(TUBE, axial=2e5, residual_stress=ResidualStress("hot-finished")), DEFAULT),
    "delta": (DELTA, COARSE),
    "inclined stiffeners": (INCLINED, COARSE),
    "local imperfection": (WAVY, COARSE),
    "shells": (PLAIN, replace(COARSE, mesh=replace(COARSE.mesh, element="shell"))),
    "buckling": (PLAIN, replace(COARSE, analysis="buckling")),
}


def fingerprint(text):
    """Hash the words, and sum the numbers, whose last digits differ from one machine to another."""
    numbers = np.array(NUMBER.findall(text), dtype=float)
    weights = 2 + np.sin(np.arange(len(numbers)))  # so that swapping two numbers counts
    words = hashlib.sha256(NUMBER.sub("0", text).encode()).hexdigest()[:16]
    return {"words": words, "numbers": round(float(weights @ np.arcsinh(100 * numbers)), 5)}


def fingerprints(name):
    solver = solver_named(name)
    return {
        label: fingerprint(deck_text(name, beam, settings))
        for label, (beam, settings) in CASES.items()
        if not solver.why_refused(Case("case", name, beam, settings))
    }


def differ(one, other):
    return one["words"] != other["words"] or abs(one["numbers"] - other["numbers"]) > 1e-3


def changed(recorded, now):
    """A case that was refused before has no stored answers, and one that is refused now needs none."""
    both = sorted(recorded.keys() & now.keys())
    return [label for label in both if differ(recorded[label], now[label])]


@pytest.mark.parametrize("name", BUILT_IN)
def test_decks_change_only_with_the_revision(name):
    record = json.loads((RECORDS / f"{name}.json").read_text())
    command = f"python -m tests.regression.test_revisions {name}"
    assert solver_named(name).revision == record["revision"], f"Record the new revision with `{command}`."
    assert not changed(record["decks"], fingerprints(name)), f"Raise the revision, and run `{command}`."


def test_a_change_of_one_number_in_its_third_digit_is_seen():
    deck = deck_text("opensees", *CASES["welded"])
    assert changed({"beam": fingerprint(deck)}, {"beam": fingerprint(deck.replace("350.0", "351.0", 1))})


def record_decks(name):
    file = RECORDS / f"{name}.json"
    revision = solver_named(name).revision
    decks = fingerprints(name)
    if file.is_file():
        before = json.loads(file.read_text())
        if revision == before["revision"] and changed(before["decks"], decks):
            sys.exit(f"The decks of {name} have changed. Raise its revision first.")
    file.write_text(json.dumps({"revision": revision, "decks": decks}, indent=1) + "\n")


if __name__ == "__main__":
    record_decks(sys.argv[1])
