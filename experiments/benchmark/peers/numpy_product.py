"""Prints G: the best GFLOP/s of NumPy's float32 matrix product, over the shapes given as ROWSxINNERxCOLUMNS."""

import sys
import time

import numpy


def gigaflops(rows, inner, columns):
    random = numpy.random.default_rng(1)
    a = random.random((rows, inner), numpy.float32)
    b = random.random((inner, columns), numpy.float32)
    out = numpy.empty((rows, columns), numpy.float32)
    best, end = float("inf"), time.perf_counter() + 0.7
    while (start := time.perf_counter()) < end:
        numpy.matmul(a, b, out=out)
        best = min(best, time.perf_counter() - start)
    return 2 * rows * inner * columns / best / 1e9


print(max(gigaflops(*map(int, shape.split("x"))) for shape in sys.argv[1:]))
