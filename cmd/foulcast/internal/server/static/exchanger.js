"use strict";

const byId = (id) => document.getElementById(id);
const folder = encodeURIComponent(document.body.dataset.folder);
// The origin leaves out a user name and password in the address, which fetch refuses.
const root = location.origin + location.pathname.replace(/\/exchangers\/[^/]*$/, "");

async function request(path, options) {
  const response = await fetch(root + path, options);
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

function showFailure(element, error) {
  const p = Object.assign(document.createElement("p"), { className: "problem", textContent: "The server did not answer: " + error.message });
  element.replaceChildren(p);
}

async function startCharts() {
  const load = async (query) => (await request(`/exchangers/${folder}/chart${query}`)).json();
  const base = await load("");
  const detail = historyChart(byId("history"), base.unit, base.history, base.forecast);
  byId("history").dispatchEvent(new CustomEvent("plotted", { detail }));
  let plot = forecastChart(byId("forecast"), base.unit, base.forecast);
  let latest = 0;
  const form = byId("what-if");
  const sliders = [...form.querySelectorAll("input")];
  const label = () => sliders.forEach((s) => (s.parentNode.querySelector("output").value = (s.value < 0 ? "" : "+") + s.value));
  const redraw = async () => {
    label();
    const query = new URLSearchParams();
    const kelvin = document.body.dataset.degree === "K" ? 1 : 5 / 9;
    for (const s of sliders.filter((s) => +s.value)) query.set(s.name, s.name.endsWith("factor") ? 1 + s.value / 100 : s.value * kelvin);
    const mine = ++latest;
    const changed = query.size ? await load("?" + query) : base;
    if (mine !== latest) return;
    // The server escapes what it puts in a fragment.
    byId("outcome").innerHTML = changed.outcome;
    if (!changed.forecast) return;
    plot.destroy();
    plot = forecastChart(byId("forecast"), base.unit, changed.forecast, query.size ? base.forecast : null);
  };
  const update = () => redraw().catch((error) => showFailure(byId("outcome"), error));
  form.addEventListener("input", label);
  form.addEventListener("change", update);
  form.addEventListener("reset", () => setTimeout(update));
  byId("outcome").innerHTML = base.outcome;
}

async function download(body) {
  const response = await request(`/api/v1/exchangers/${folder}/predict`, { method: "POST", body, headers: { Accept: "text/csv" } });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(await response.blob()), download: "predictions.csv" }).click();
}

function submits(form, bodyOf) {
  form?.addEventListener("submit", async (event) => {
    event.preventDefault();
    const body = bodyOf(new FormData(form));
    const failed = (error) => showFailure(byId("result"), error);
    try {
      byId("result").innerHTML = await (await request(`/exchangers/${folder}/readings`, { method: "POST", body })).text();
      byId("download")?.addEventListener("click", () => download(body).catch(failed));
    } catch (error) {
      failed(error);
    }
  });
}

submits(byId("reading"), (data) => JSON.stringify([Object.fromEntries([...data].map(([name, text]) => [name, text === "" ? null : +text]))]));
submits(byId("upload"), (data) => data);
if (byId("history")) startCharts().catch((error) => showFailure(byId("history"), error));
