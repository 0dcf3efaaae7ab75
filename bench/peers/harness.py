"""Runs a peer on the JSON request on standard input, and prints its result as the last line."""

import json
import resource
import sys
import time

from ngsolve import SetNumThreads
from pyngcore import Flags


def array(vector):
    return vector.FV().NumPy()


def mass_and_weight(case):
    """The forms leave out the factor 2 pi, and so do the ball's mass and its weight in the fluid."""
    ball, volume = case["ball"], 2 / 3 * case["ball"]["radius"] ** 3
    return ball["density"] * volume, (ball["density"] - case["fluid"]["density"]) * volume * case["gravity"]


def factors(matrix, free, ordering):
    """Pardiso, NGSolve's fastest solver for these. Newton's method corrects the solve, so it need not refine it."""
    return matrix.Inverse(free, inverse="pardiso", flags=Flags({"refinement": 0, "ordering": ordering}))


def main(solver):
    """The time is that of setting up and solving, less that of compiling the forms, in the fastest of a few tries."""
    request = json.load(sys.stdin)
    results, compiling = [], 0

    def compile_form(form):
        nonlocal compiling
        began = time.perf_counter()
        compiled = form.Compile(realcompile=settings["nativeForms"], wait=True, maxderiv=0)
        compiling += time.perf_counter() - began
        return compiled

    SetNumThreads(1)
    for settings in request["runs"]:
        tries = []
        while not tries or (request["repeat"] and len(tries) < 5 and sum(each["seconds"] for each in tries) < 1):
            began, compiling = time.perf_counter(), 0
            result = solver(request["case"], settings, compile_form).run()
            tries.append({"seconds": time.perf_counter() - began - compiling, "peakBytes": peak_bytes(), **result})
        results.append(min(tries, key=lambda each: each["seconds"]))
    print(json.dumps(results))


def peak_bytes():
    return 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
