#!/usr/bin/python3
"""derive, as one would write it in pandas for the simulated crude preheater.

It screens, reconciles, applies Kern's correlations and writes the same columns,
but for rf_sigma and the search for cleanings, which foulcast does on top.
"""
import sys
import tomllib

import numpy as np
import pandas as pd

export, description, output = sys.argv[1:]
with open(description, "rb") as f:
    spec = tomllib.load(f)
number = lambda text: float(text.split()[0])


def prop(stream, name, celsius):
    q = spec[stream][name]
    if isinstance(q, str):
        return number(q)
    (t0, t1), (v0, v1) = q["degC"], q["values"]
    if name != "viscosity":
        return v0 + (v1 - v0) * (celsius - t0) / (t1 - t0)
    x0, x1, x = (1 / (t + 273.15) for t in (t0, t1, celsius))
    return 1e-3 * v0 * np.exp(np.log(v1 / v0) * (x - x0) / (x1 - x0))


data = pd.read_csv(export, na_values=["Bad Input"])
time = pd.to_datetime(data.pop("Timestamp"), format="%Y-%m-%d %H:%M:%S")
tag = lambda stream, key: data[spec[stream][key]["column"]].to_numpy()
thi, tho, tci, tco = (tag(s, k) for s in ("hot", "cold") for k in ("inlet", "outlet"))
mh, mc = tag("hot", "flow") / 3.6, tag("cold", "flow") / 3.6

offline = (mh < 0.1 * np.nanmedian(mh)) | (mc < 0.1 * np.nanmedian(mc))
frozen = spike = np.zeros(len(data), bool)
for _, column in data.items():
    step = column.diff()
    repeat = step.ne(0).cumsum()
    frozen = frozen | ((np.bincount(repeat)[repeat] > 120) & step.eq(0)).to_numpy()
    noise = 1.05 * step.abs().median()
    spike = spike | ((column - column.rolling(7, center=True, min_periods=1).median()).abs() > 6 * noise).to_numpy()

g = spec["geometry"]
od, di, pitch, shell, baffles = (number(g[k]) / 1000 for k in ("tube_od", "tube_id", "pitch", "shell_id", "baffle_spacing"))
area = g["tubes"] * np.pi * od * number(g["tube_length"])
with np.errstate(all="ignore"):
    th, tc = (thi + tho) / 2, (tci + tco) / 2
    cph, cpc = 1000 * prop("hot", "cp", th), 1000 * prop("cold", "cp", tc)
    qh, qc = mh * cph * (thi - tho), mc * cpc * (tco - tci)
    vh, vc = 4e-4 + 0.5 / (thi - tho) ** 2, 4e-4 + 0.5 / (tco - tci) ** 2
    q = (qh * vc + qc * vh) / (vh + vc)
    d1, d2 = thi - tco, tho - tci
    lmtd = np.where(np.abs(d1 - d2) < 1e-9, d1, (d1 - d2) / np.log(d1 / d2))
    root = np.hypot(thi - tho, tco - tci)
    correction = root / np.log((d1 + d2 + root) / (d1 + d2 - root)) / lmtd
    u = q / (area * correction * lmtd)

    de = 4 * pitch**2 / (np.pi * od) - od
    gs, gt = mh / (shell * baffles * (pitch - od) / pitch), mc / (g["tubes"] / g["tube_passes"] * np.pi * di**2 / 4)
    mus, mut, ks, kt = (prop(s, k, t) for k in ("viscosity", "conductivity") for s, t in (("hot", th), ("cold", tc)))
    res, ret, prs, prt = gs * de / mus, gt * di / mut, cph * mus / ks, cpc * mut / kt
    ho = ho0 = 0.36 * res**0.55 * np.cbrt(prs) * ks / de
    hio = hio0 = 0.027 * ret**0.8 * np.cbrt(prt) * kt / od
    for _ in range(2):
        ho = ho0 * (mus / prop("hot", "viscosity", th - q / area / ho)) ** 0.14
        hio = hio0 * (mut / prop("cold", "viscosity", tc + q / area / hio)) ** 0.14
    clean = 1 / (1 / ho + 1 / hio + od * np.log(od / di) / 90)
    faults = [offline, data.isna().any(axis=1), frozen, spike, ~(u > 0), np.abs(qh - qc) / q > 3 * np.sqrt(vh + vc)]

status = np.select(faults, range(1, 7))
result = pd.DataFrame(dict(
    q_w=q, lmtd_k=lmtd, f_correction=correction, u_w_m2k=u, u_clean_w_m2k=clean, rf_m2k_w=1 / u - 1 / clean,
    gs_kg_m2s=gs, gt_kg_m2s=gt, re_shell=res, pr_shell=prs, re_tube=ret, pr_tube=prt))
result[status > 0] = np.nan
result.insert(0, "status", pd.Categorical.from_codes(status, ["ok", "offline", "missing", "frozen", "spike", "cross", "imbalance"]))
result.insert(0, "time", time)
result.to_csv(output, index=False)
