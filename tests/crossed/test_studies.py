"""The first generated studies. benchmarks/crossed_studies.py runs any number."""

import pytest

from tests.crossed.answers import assert_sound
from tests.crossed.studies import study
from tests.crossed.workbooks import assert_edits_agree, assert_sound_as_a_workbook


@pytest.mark.parametrize("seed", range(300))
def test_an_answer_agrees_with_every_line_and_then_needs_no_move(seed):
    assert_sound(study(seed))


@pytest.mark.parametrize("seed", range(300, 340))
def test_a_workbook_keeps_its_study_and_its_edits_are_judged_alike(seed, tmp_path, office):
    each = study(seed)
    if output := assert_sound_as_a_workbook(each, tmp_path):
        assert_edits_agree(each, output, office)
