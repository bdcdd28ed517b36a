"""Balances lines of every kind: `many_lines.py CHECKOUT TOOLS`."""

import sys

import alb_xl.solve  # noqa: F401  (it chooses the shipped kernels before the tests import numba)

sys.path += sys.argv[1:]

if __name__ == "__main__":
    from tests.crossed.studies import study
    from tests.solve import test_all_kernels

    test_all_kernels.balance_in_every_way()
    test_all_kernels.search_with_restrictions()
    test_all_kernels.simulate_and_balance_with_every_engine()
    print(len([study(seed).balanced() for seed in range(150)]))
