#!/usr/bin/python3
"""Time foulcast's networks against NumPy and scikit-learn on the same simulated data.

Needs Go and Debian's python3-sklearn, python3-threadpoolctl and libopenblas0-pthread.
"""

import argparse
import os
import re
import subprocess
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.linalg.blas import dsyrk
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor
from threadpoolctl import threadpool_info

ROOT = Path(__file__).resolve().parent.parent
INPUTS = 8
# Name, the processor flag that it needs, and the GODEBUG that selects it.
PATHS = [
    ("AVX-512", "avx512dq", ""),
    ("AVX2", "avx2", "cpu.avx512f=off"),
    ("portable", "", "cpu.avx2=off"),
]
GRAMS = {"J.T@J": lambda jt: jt @ jt.T, "dsyrk": lambda jt: dsyrk(1.0, jt.T, trans=1)}


def numpy_lm(x, y, w, units, epochs, gram):
    """Return the MSE after Levenberg-Marquardt with foulcast's damping schedule."""
    rows, first = len(y), units * (INPUTS + 1)
    # Transposed, so that every elementwise operation runs along contiguous memory.
    xt = np.ones((INPUTS + 1, rows))
    xt[:-1] = x.T
    jt = np.ones((len(w), rows))
    hidden, delta = jt[first:-1], np.empty((units, rows))

    def errors(w):
        np.matmul(w[:first].reshape(units, -1), xt, out=hidden)
        np.tanh(hidden, out=hidden)
        return y - w[first:] @ jt[first:]

    e, mu = errors(w), 1e-3
    for _ in range(epochs):
        # The accepted trial left its activations in the Jacobian.
        np.multiply(hidden, hidden, out=delta)
        np.subtract(1, delta, out=delta)
        delta *= w[first:-1, None]
        np.multiply(delta[:, None], xt, out=jt[:first].reshape(units, -1, rows))
        jtj, jte, sse = gram(jt), jt @ e, e @ e
        while True:
            factor = cho_factor(jtj + mu * np.eye(len(w)), check_finite=False)
            trial = w + cho_solve(factor, jte, check_finite=False)
            e = errors(trial)
            if e @ e < sse:
                w, mu = trial, mu / 10
                break
            mu *= 10
    return e @ e / rows


def timed(call):
    """Return the milliseconds that call takes, and its result."""
    start = time.perf_counter()
    result = call()
    return (time.perf_counter() - start) * 1e3, result


def time_go(binary, godebug, file, args):
    """Return ms an epoch, the final MSE and ms a prediction."""
    problem = f"{args.rows} {args.units} {args.epochs}"
    env = dict(os.environ, GODEBUG=godebug, COMPARE_FILE=str(file), COMPARE_PROBLEM=problem)
    command = [binary, "-test.run=^$", "-test.bench=Compare", "-test.benchtime=100ms"]
    out = subprocess.run(command, env=env, check=True, stdout=subprocess.PIPE, text=True).stdout
    patterns = r"(\S+) ms/epoch", r"(\S+) micro-mse", r"predict\S*\s+\d+\s+(\S+) ns/op"
    epoch, mse, predict = (float(re.search(p, out)[1]) for p in patterns)
    return epoch, mse / 1e6, predict / 1e6


def time_python(file, args):
    """Yield each contender's name, with figures like time_go's."""
    x, y, w = np.split(np.fromfile(file, "<f8"), [args.rows * INPUTS, args.rows * (INPUTS + 1)])
    x = x.reshape(-1, INPUTS)
    for name, gram in GRAMS.items():
        ms, mse = timed(lambda: numpy_lm(x, y, w, args.units, args.epochs, gram))
        yield f"NumPy LM, {name}", (ms / args.epochs, mse, np.nan)
    mlp = MLPRegressor((args.units,), activation="tanh", max_iter=args.epochs, random_state=0)
    ms, _ = timed(lambda: mlp.fit(x, y))
    predict = min(timed(lambda: mlp.predict(x))[0] for _ in range(10))
    yield "scikit-learn Adam", (ms / mlp.n_iter_, np.mean((y - mlp.predict(x)) ** 2), predict)


def report(runs):
    best = {name: np.min(figures, axis=0) for name, figures in runs.items()}
    baseline, want, _ = min((v for name, v in best.items() if "NumPy" in name), key=lambda v: v[0])
    print("| | Epoch, ms | Speed against NumPy | Final MSE | Prediction, ms |\n|---|--:|--:|--:|--:|")
    for name, (epoch, mse, predict) in best.items():
        ratio = f"{baseline / epoch:.1f}×" if "LM" in name else ""
        predict = "" if np.isnan(predict) else f"{predict:.2f}"
        print(f"| {name} | {epoch:.1f} | {ratio} | {mse:.8f} | {predict} |")
    for name, (_, mse, _) in best.items():
        if "LM" in name and not np.isclose(mse, want, rtol=1e-3):
            raise SystemExit(f"{name} ends at another MSE than NumPy, so the times do not compare")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in ("rows", 100_000), ("units", 10), ("epochs", 20), ("repeats", 5):
        parser.add_argument(f"--{name}", type=int, default=default, help="default %(default)s")
    args = parser.parse_args()
    if min(vars(args).values()) < 1:
        parser.error("every option must be at least 1")
    warnings.simplefilter("ignore", ConvergenceWarning)
    print(f"Simulated data: {args.rows} rows, {INPUTS}-{args.units}-1, NumPy {np.__version__}")
    for lib in threadpool_info():
        if lib["user_api"] == "blas":
            print(f"{lib['internal_api']} {lib['version']}, {lib.get('architecture')} kernel, {lib['num_threads']} threads\n")

    flags, runs = Path("/proc/cpuinfo").read_text(), {}
    with tempfile.TemporaryDirectory() as tmp:
        binary, file = Path(tmp, "nn.test"), Path(tmp, "problem")
        subprocess.run(["go", "test", "-c", "-o", binary, "./nn"], cwd=ROOT, check=True)
        for _ in range(args.repeats):
            time.sleep(0.3)  # OpenBLAS's idle threads spin for a while
            for name, flag, godebug in PATHS:
                if flag in flags:
                    runs.setdefault(f"foulcast LM, {name}", []).append(time_go(binary, godebug, file, args))
            for name, figures in time_python(file, args):
                runs.setdefault(name, []).append(figures)
    report(runs)


if __name__ == "__main__":
    main()
