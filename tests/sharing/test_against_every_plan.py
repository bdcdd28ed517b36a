import pytest

from tests.sharing.every_plan import assert_sound, bulletin
from tests.sharing.plan_workbook import assert_sound_as_a_plan


@pytest.mark.parametrize("seed", range(80))
def test_a_plan_and_its_rebalance_agree_with_brute_force(seed):
    assert_sound(bulletin(seed))


@pytest.mark.parametrize("seed", range(200, 240))
def test_a_workbook_keeps_its_plan_and_its_edits_are_judged_alike(seed, tmp_path, office):
    assert_sound_as_a_plan(seed, tmp_path, office)
