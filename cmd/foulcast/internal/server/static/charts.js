"use strict";

// Okabe and Ito's colours, as in the report.
const colours = { best: "#0072b2", band: "#0072b238", derived: "#6f767d", limit: "#d55e00", cleaning: "#009e73", excluded: "#e69f00", stop: "#7d838a38", instrument: "#cc79a738", fast_fouling: "#d55e0038", shedding: "#56b4e938" };
const others = ["#8a9096", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#141414"];
const dashes = [[8, 4], [2, 3], [10, 3, 2, 3], [4, 4]];

const rf = (_, v) => (v == null ? "–" : v.toPrecision(3));

// timeAxis shows dates or, for a log of elapsed time, the log's own unit.
function timeAxis({ time_unit: unit, time_unit_s: seconds }) {
  if (!unit) {
    const formats = [[365 * 86400, "{YYYY}"], [28 * 86400, "{MMM} {YYYY}"], [86400, "{D} {MMM}"], [1, "{D} {MMM}\n{HH}:{mm}"]];
    return { value: "{YYYY}-{MM}-{DD} {HH}:{mm}", axis: { values: formats.map((v) => [...v, null, null, null, null, null, null, 1]) } };
  }
  const count = (v) => +(v / seconds).toPrecision(6);
  const incrs = [0.001, 0.01, 0.1, 1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8].flatMap((n) => [n, 2 * n, 5 * n]).map((n) => n * seconds);
  return { value: (_, v) => (v == null ? "–" : count(v) + " " + unit), axis: { label: "time, " + unit, incrs, values: (_, ticks) => ticks.map(count) } };
}

function chart(element, unit, forecast, series, data, extra) {
  const time = timeAxis(forecast);
  const size = () => ({ width: element.clientWidth, height: 300 });
  const plot = new uPlot({
    ...size(),
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
    scales: { x: { time: !forecast.time_unit } },
    series: [{ label: "time", value: time.value }, ...series.map((s) => ({ value: rf, points: { show: false }, ...s }))],
    axes: [
      { space: 80, ...time.axis },
      { label: forecast.measure + ", " + unit, size: 52, values: (_, ticks) => ticks.map((v) => +v.toPrecision(6)) },
    ],
    ...extra,
  }, data, element);
  const ends = (s, i) => {
    const known = data[i + 1].filter((v) => v != null);
    return `${s.label} from ${rf(null, known[0])} to ${rf(null, known.at(-1))}`;
  };
  plot.ctx.canvas.setAttribute("role", "img");
  plot.ctx.canvas.setAttribute("aria-label", `Chart of ${forecast.measure} over time, in ${unit}: ${series.map(ends).join("; ")}`);
  // The legend shows and hides series on a click, so let the keyboard click it too.
  for (const name of [...element.querySelectorAll(".u-label")].slice(1)) {
    Object.assign(name, { tabIndex: 0, role: "button" }).addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      name.parentNode.click();
    });
  }
  const observer = new ResizeObserver(() => requestAnimationFrame(() => plot.setSize(size())));
  observer.observe(element);
  plot.hooks.destroy = [() => observer.disconnect()];
  return plot;
}

// verticals draws a line at each time, over a share of the plot's height.
function verticals(plot, times, colour, share, dash) {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.strokeStyle = colour;
  ctx.lineWidth = devicePixelRatio;
  ctx.setLineDash(dash);
  for (const time of times ?? []) {
    const x = plot.valToPos(time, "x", true);
    if (x >= bbox.left && x <= bbox.left + bbox.width) {
      ctx.moveTo(x, bbox.top + bbox.height);
      ctx.lineTo(x, bbox.top + bbox.height * (1 - share));
    }
  }
  ctx.stroke();
  ctx.restore();
}

// shade fills each period over the plot's height, wide enough to be seen.
function shade(plot, periods, colour) {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.fillStyle = colour;
  for (const period of periods) {
    const [from, to] = [period.start, period.end].map((time) => plot.valToPos(time, "x", true));
    ctx.fillRect(from, bbox.top, Math.max(to - from, 2 * devicePixelRatio), bbox.height);
  }
  ctx.restore();
}

// The band's edges come first in every chart, so that its series are 1 and 2.
const bandSeries = [{ label: "high", stroke: colours.band }, { label: "low", stroke: colours.band }];
const bands = [{ series: [1, 2], fill: colours.band }];
const limitOf = (forecast, times) => (forecast.limit ? [times.map(() => forecast.limit)] : []);
const limitSeries = (forecast) => (forecast.limit ? [{ label: "limit", stroke: colours.limit, dash: [5, 4] }] : []);

function historyChart(element, unit, history, forecast) {
  const start = forecast.times.findIndex((t) => t > history.times.at(-1));
  const ahead = (values) => [...history.times.map(() => null), ...values.slice(start)];
  const times = [...history.times, ...forecast.times.slice(start)];
  const series = [...bandSeries, { label: "derived", stroke: colours.derived }, { label: "forecast", stroke: colours.best, width: 2 }, ...limitSeries(forecast)];
  const derived = times.map((_, i) => history.rf[i] ?? null);
  const events = (kind) => (history.events ?? []).filter((e) => e.kind === kind);
  const draw = (plot) => {
    for (const kind of ["instrument", "stop", "fast_fouling", "shedding"]) shade(plot, events(kind), colours[kind]);
    verticals(plot, events("cleaning").map((e) => e.start), colours.cleaning, 1, [4, 4]);
    verticals(plot, history.excluded, colours.excluded, 0.03, []);
  };
  return chart(element, unit, forecast, series, [times, ahead(forecast.high), ahead(forecast.low), derived, ahead(forecast.best_rf), ...limitOf(forecast, times)], { bands, hooks: { draw: [draw] } });
}

// forecastChart shows every model and, during a what-if, the forecast as it was before.
function forecastChart(element, unit, forecast, before) {
  const rest = [...forecast.curves];
  if (before) rest.unshift({ model: "unchanged", rf: before.best_rf });
  const series = [
    ...bandSeries,
    { label: "best", stroke: colours.best, width: 2.5 },
    ...limitSeries(forecast),
    ...rest.map((c, i) => ({ label: c.model, width: 1.3, stroke: others[i % others.length], dash: dashes[i % dashes.length] })),
  ];
  return chart(element, unit, forecast, series, [forecast.times, forecast.high, forecast.low, forecast.best_rf, ...limitOf(forecast, forecast.times), ...rest.map((c) => c.rf)], { bands });
}
