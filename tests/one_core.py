"""Stands in for the thread of the second core, as on a machine that has only one."""

from concurrent.futures import Future


class OneCore:
    def __init__(self, *_):
        pass

    def submit(self, job, *arguments):
        future = Future()
        future.set_result(job(*arguments))
        return future
