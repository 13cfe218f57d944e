// The steps that add an exchanger. The server renders the form and judges it; this shows one step at a time.
"use strict";

const form = document.getElementById("setup");
const byId = (id) => document.getElementById(id);
const all = (selector, within = form) => [...within.querySelectorAll(selector)];
const address = (action) => `${form.dataset.root}setup/${form.dataset.id}/${action}`;
const fieldOf = (key) => all(".field").find((field) => field.dataset.key === key);
const tagOf = (source) => all(".tags li").find((tag) => "tag:" + tag.dataset.tag === source);

let step = form.dataset.start;
let unsaved = false;
const plots = [];
let typingUntil = 0;

// Requests go one at a time, each with the form as it stands when its turn comes.
let queue = Promise.resolve();
let waiting = 0;
function enqueue(words, work) {
  waiting++;
  form.dataset.busy = "";
  queue = queue.then(async () => {
    byId("busy").textContent = words;
    try {
      await work();
    } catch (error) {
      complain(error instanceof TypeError ? "foulcast does not answer. If its window was closed, start it again." : error.message);
    }
    byId("busy").textContent = "";
    if (--waiting === 0) delete form.dataset.busy;
  });
}

async function post(action, body = new URLSearchParams(new FormData(form))) {
  const response = await fetch(address(action), { method: "POST", body });
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

function complain(text) {
  const box = byId("trouble");
  box.className = text ? "problem" : "";
  box.textContent = text;
  if (text) box.scrollIntoView({ block: "nearest" });
}

function show(name) {
  step = name;
  for (const section of all("section")) section.hidden = section.id !== name;
  for (const button of all(".steps button", document)) {
    button.ariaCurrent = button.dataset.go === name ? "step" : null;
    button.disabled = button.dataset.go !== "exports" && !("read" in byId("exports").dataset);
  }
}

// go moves to a step, but not past a problem in the drawing.
function go(name) {
  enqueue("", async () => {
    complain("");
    const problem = name === "limits" && (await preview());
    if (problem && !fieldOf(problem.key)?.closest("#limits")) return pointAt(problem);
    search("");
    show(name);
    scrollTo(0, 0);
    byId(name).querySelector("h2").focus({ preventScroll: true });
    if (name === "exchanger") await preview();
  });
}

// arrange shows the controls that apply to the choices made.
function arrange() {
  const kind = byId("geometry.kind").value || "shell-and-tube";
  for (const part of all("[data-kinds]")) part.toggleAttribute("hidden", !part.dataset.kinds.split(" ").includes(kind));
  for (const field of all("[data-phases]")) {
    const [side, name] = field.dataset.key.split(".");
    const fluid = byId(side + ".fluid").value;
    const wanted = { api: fluid === "petroleum", by_mass: fluid.endsWith("glycol") }[name] ?? true;
    field.hidden = !field.dataset.phases.split(" ").includes(byId(side + ".phase").value) || !wanted;
  }
  for (const source of all(".source")) {
    const field = source.closest(".field");
    const typed = ["constant", "formula"].includes(source.value);
    const tag = tagOf(source.value);
    field.querySelector("input").hidden = !typed;
    field.querySelector(".measure").hidden = !typed && !source.value.startsWith("tag:");
    const reads = field.querySelector(".reads");
    reads.hidden = !tag;
    if (tag) reads.replaceChildren(tag.querySelector("svg").cloneNode(true), tag.dataset.typical);
    const symbol = form.getElementsByClassName(field.dataset.key)[0];
    symbol?.toggleAttribute("hidden", field.hidden);
    symbol?.classList.toggle("absent", ["", "steady"].includes(source.value));
  }
  byId("saturated-costs").hidden = ["hot", "cold"].every((side) => byId(side + ".phase").value === "sensible");
  form.classList.toggle("checked", byId("checked")?.checked ?? false);
}

function clear(key) {
  (byId(key + ":source") ?? byId(key)).value = "";
  fieldOf(key).querySelector(".guess")?.remove();
}

// follow makes the changes that one choice implies, where the user can see them.
function follow(control) {
  const field = control.closest(".field");
  const [side, name] = (field?.dataset.key ?? "").split(".");
  field?.querySelector(".guess")?.remove();
  const stated = control.matches(".source") && tagOf(control.value)?.dataset.unit;
  if (stated) {
    const units = field.querySelector(".measure");
    if (![...units.options].some((option) => option.value === stated)) units.add(new Option(stated, stated));
    units.value = stated;
  }
  // With a steady flow there is an answer without the area, which is better than one from an area made up.
  if (control.value === "steady" && fieldOf("geometry.area").querySelector(".guess")) clear("geometry.area");
  if (name === "fluid") {
    if (control.value) for (const property of ["cp", "density"]) clear(`${side}.${property}`);
    if (!control.value && !byId(side + ".cp:source").value) byId(side + ".cp:source").value = "constant";
    if (control.value !== "petroleum") clear(side + ".api");
    if (!control.value.endsWith("glycol")) clear(side + ".by_mass");
  }
  arrange();
  if (control.id === "geometry.kind") for (const other of all("[data-kinds][hidden] .field")) clear(other.dataset.key);
}

function search(text) {
  const words = text.toLowerCase().split(/\s+/);
  const fits = (element) => words.every((word) => element.textContent.toLowerCase().includes(word));
  for (const box of all("[data-search]")) if (box.value !== text) box.value = text;
  for (const tag of all(".tags li")) tag.hidden = !fits(tag);
  for (const option of all(".source optgroup option")) option.hidden = !option.selected && !fits(option);
  if (byId("matches")) byId("matches").textContent = text ? `${all(".tags li:not([hidden])").length} of the tags match.` : "";
}

function mark(problem) {
  for (const field of all(".field[data-key]")) {
    const text = field.dataset.key === problem?.key ? problem.text : "";
    const error = field.querySelector(".error");
    if (error.textContent !== text) error.textContent = text;
    for (const control of all("input, select", field)) control.ariaInvalid = text ? "true" : null;
  }
}

// pointAt takes the user to a problem's field, or else says it at the top.
function pointAt(problem) {
  mark(problem);
  const field = fieldOf(problem.key);
  if (!field || field.closest("[hidden]:not(section)")) return complain(problem.text);
  show(field.closest("section").id);
  field.closest("details")?.setAttribute("open", "");
  (field.querySelector("input:not([hidden])") ?? field.querySelector("select")).focus();
}

function draw(element, result, line, colour) {
  const figure = element.closest("figure");
  figure.hidden = !line.values;
  if (figure.hidden) return;
  figure.querySelector("figcaption").textContent = line.title;
  element.ariaLabel = `${line.title}, over time`;
  const size = () => ({ width: element.clientWidth, height: 180 });
  // With an aim, the scale is wide enough that noise looks like noise.
  const range = line.aim ? (_, low, high) => [Math.min(0.95 * low, 0.8 * line.aim), Math.max(1.05 * high, 1.2 * line.aim)] : undefined;
  const plot = new uPlot({
    ...size(),
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: !result.elapsed }, y: range ? { range } : {} },
    series: [{}, { stroke: colours.derived, dash: [4, 4], points: { show: false } }, { stroke: colour, width: 1.6 }],
    axes: [
      { space: 70, size: 34, ...(result.elapsed ? { label: "hours" } : timeAxis({}).axis) },
      { size: 56, space: 28, values: (_, ticks) => ticks.map((v) => +v.toPrecision(6)) },
    ],
  }, [result.times, result.times.map(() => line.aim || null), line.values], element);
  const observer = new ResizeObserver(() => requestAnimationFrame(() => element.clientWidth && plot.setSize(size())));
  observer.observe(element);
  plots.push(() => { observer.disconnect(); plot.destroy(); });
}

// preview redraws the heat balance and Rf, and returns the form's problem if it has one.
async function preview() {
  const result = await (await post("preview")).json();
  const { problem } = result;
  mark(problem);
  const label = problem && fieldOf(problem.key)?.querySelector("label").firstChild.textContent.trim();
  const verdict = result.verdict || (label ? `${label}: ${problem.text}` : problem.text);
  for (const box of all("#verdict, .ticker")) {
    if (box.textContent !== verdict) box.textContent = verdict;
    box.classList.toggle("wrong", result.doubt || !result.verdict);
  }
  for (const destroy of plots.splice(0)) destroy();
  byId("results").hidden = !result.times;
  byId("now").textContent = result.now;
  if (!result.times) return problem;
  byId("summary").textContent = result.summary;
  draw(byId("balance"), result, result.balance, result.doubt ? colours.limit : colours.cleaning);
  draw(byId("fouling"), result, result.fouling, colours.best);
  const notes = result.notes ?? [];
  byId("remarks").hidden = notes.length === 0;
  byId("remarks").querySelector("summary").textContent = `Remarks on the readings (${notes.length})`;
  byId("remarks").querySelector("ul").replaceChildren(...notes.map((note) => Object.assign(document.createElement("li"), { textContent: note })));
  return problem;
}

let previewAsked = false;
function previewSoon() {
  if (previewAsked) return;
  previewAsked = true;
  enqueue("", () => {
    previewAsked = false;
    return preview();
  });
}

// prepare finishes a form that the server has just rendered.
function prepare() {
  const own = byId("own-zone");
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (own && zone !== "UTC") Object.assign(own, { hidden: false, value: zone, textContent: `${zone}, as on this computer` });
  arrange();
  show(step);
}

// refresh has the form rendered anew. What was typed meanwhile, and the focus, are carried over.
async function refresh(extra = {}) {
  const sent = new URLSearchParams([...new FormData(form), ...Object.entries(extra)]);
  const html = await (await post("form", sent)).text();
  // A list that is replaced forgets the letters typed into it so far, and would jump to another choice.
  while (performance.now() < typingUntil) await new Promise((resume) => setTimeout(resume, 50));
  const since = [...new FormData(form)].filter(([name, value]) => sent.get(name) !== value);
  const focused = form.contains(document.activeElement) && document.activeElement.id;
  const { selectionStart, selectionEnd } = document.activeElement;
  const staysOpen = byId("reading").open;
  form.innerHTML = html;
  for (const [name, value] of since) if (byId(name)) byId(name).value = value;
  byId("reading").open ||= staysOpen;
  prepare();
  const news = step === "exports" && (byId("ask") ?? byId("unread") ?? byId("span") ?? byId("files"));
  ((focused && focused !== "files" && byId(focused)) || news || null)?.focus();
  if (selectionStart != null && document.activeElement.id === focused) byId(focused).setSelectionRange(selectionStart, selectionEnd);
  if (step === "exchanger") await preview();
}

function upload(part, files) {
  if (files.length === 0) return;
  const body = new FormData();
  for (const file of files) body.append(part, file);
  unsaved = true;
  enqueue("Reading the files…", async () => {
    complain("");
    const { problem } = await (await post("files", body)).json();
    await refresh();
    if (problem) complain(problem.text);
  });
}

function save() {
  enqueue("Saving…", async () => {
    if (byId("save").disabled) return;
    complain("");
    const { problem, next } = await (await post("save")).json();
    if (problem) return pointAt(problem);
    unsaved = false;
    byId("save").disabled = true;
    location.replace(form.dataset.root + next);
  });
}

document.addEventListener("click", ({ target }) => {
  const { go: next, send, answer, other } = target.dataset ?? {};
  if (next) go(next);
  if (target.id === "save") save();
  if (answer) byId(answer).value = target.value;
  if (send || answer) enqueue("Reading the files…", () => refresh(send ? { [send]: target.value } : {}));
  if (other) {
    byId("reading").open = true;
    byId(other).focus();
  }
});

form.addEventListener("keydown", ({ target, key }) => {
  const rememberedMs = 1000;
  if (target.matches("select") && key.length === 1) typingUntil = performance.now() + rememberedMs;
});

form.addEventListener("submit", (event) => event.preventDefault());

form.addEventListener("input", ({ target }) => {
  if (target.matches("[data-search]")) return search(target.value);
  if (target.type === "file" || target.closest("[data-rereads]")) return;
  unsaved = true;
  follow(target);
  previewSoon();
});

form.addEventListener("change", ({ target }) => {
  if (target.type === "file") upload(target.dataset.part, [...target.files]);
  else if (target.closest("[data-rereads]")) enqueue("Reading the files…", refresh);
});

// A file dropped anywhere is an export, unless it lands on the tag list's own control.
document.addEventListener("dragover", (event) => {
  event.preventDefault();
  form.classList.add("dragging");
});
document.addEventListener("dragleave", () => form.classList.remove("dragging"));
document.addEventListener("drop", (event) => {
  form.classList.remove("dragging");
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  show("exports");
  upload(event.target.dataset?.part ?? "exports", [...event.dataTransfer.files]);
});

addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
addEventListener("pagehide", () => navigator.sendBeacon(address("close")));
addEventListener("pageshow", (event) => event.persisted && location.reload());

byId("zones").append(...["UTC", ...Intl.supportedValuesOf("timeZone")].map((zone) => new Option(zone)));
prepare();
if (step === "exchanger") previewSoon();
