import pytest

from tests.sharing.every_plan import assert_sound, bulletin


@pytest.mark.parametrize("seed", range(200))
def test_a_plan_and_its_rebalance_agree_with_brute_force(seed):
    assert_sound(bulletin(seed))
