"""Work that is shared among a beam's flaws must not depend on them."""

from dataclasses import replace

import pytest

from beamsweep.beam.details import Imperfection, LocalImperfection, ResidualStress, Size
from beamsweep.beam.flaws import whatever_the_flaws
from beamsweep.codes.choice import CodeChoice
from beamsweep.codes.registry import BUILT_IN, ignores_flaws
from beamsweep.results.table import _theory_and_codes
from tests.beam.variations import BEAM_COLUMN, BRACED, COLUMN, LOADED, PLAIN, STAINLESS


def flawed(beam):
    return replace(
        beam,
        residual_stress=ResidualStress("eccs-welded"),
        imperfection=Imperfection(Size(30.0), shape="bow"),
        local_imperfection=LocalImperfection(web=Size(1.0)),
    )


def test_beams_share_a_call_only_where_they_differ_in_nothing_but_their_flaws():
    seen = []
    note = whatever_the_flaws(lambda beam, place: seen.append((beam, place)))
    for beam, place in [(flawed(PLAIN), 0), (PLAIN, 0), (PLAIN, 1), (flawed(LOADED), 0)]:
        note(beam, place)
    assert seen == [(PLAIN, 0), (PLAIN, 1), (LOADED, 0)]


@pytest.mark.parametrize("beam", [PLAIN, LOADED, BRACED, COLUMN, BEAM_COLUMN, STAINLESS])
def test_neither_theory_nor_a_code_that_is_shared_reads_the_flaws(beam):
    codes = tuple(filter(ignores_flaws, map(CodeChoice, BUILT_IN)))
    assert CodeChoice("aisc-360-22") in codes
    assert _theory_and_codes(flawed(beam), None, codes) == _theory_and_codes(beam, None, codes)
