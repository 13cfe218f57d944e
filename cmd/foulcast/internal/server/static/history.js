// Changes the history from the chart. Each gesture sends one of the forms of the list below it.
"use strict";

{
  const element = (id) => document.getElementById(id);
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  let saving = false;

  // send saves a form, with some fields replaced, and shows a refusal after the element near.
  async function send(form, fields, near) {
    if (saving) return;
    saving = true;
    element("edit-state")?.remove();
    const state = make("p", { id: "edit-state", className: "verdict", role: "status", textContent: "Saving…" });
    near.after(state);
    let problem;
    try {
      const body = new URLSearchParams({ ...Object.fromEntries(new FormData(form)), ...fields });
      const response = await fetch(form.action, { method: "POST", body, redirect: "manual" });
      if (response.type === "opaqueredirect") {
        history.scrollRestoration = "manual";
        history.replaceState(null, "", "#changed");
        location.reload();
        return;
      }
      problem = (await response.json()).error;
    } catch {
      problem = "foulcast has stopped. Start it again to go on";
    }
    saving = false;
    state.replaceWith(make("p", { id: state.id, className: "problem", role: "alert", textContent: `Nothing was changed: ${problem}.` }));
  }

  document.addEventListener("submit", (event) => {
    if (!event.target.matches("[data-edits]")) return;
    event.preventDefault();
    send(event.target, { do: event.submitter.value }, event.target);
  });

  // drag follows the pointer from a press, and gives done its first and last place in the plot, in pixels.
  function drag(plot, press, moved, done) {
    const place = (event) => Math.min(Math.max(event.clientX - plot.over.getBoundingClientRect().left, 0), plot.over.clientWidth);
    const ended = new AbortController();
    const on = (type, listener) => addEventListener(type, listener, { signal: ended.signal });
    const giveUp = () => {
      ended.abort();
      plot.redraw();
    };
    // This also keeps the chart from zooming.
    press.preventDefault();
    on("pointermove", (event) => moved(place(press), place(event)));
    on("pointercancel", giveUp);
    on("keydown", (event) => event.key === "Escape" && giveUp());
    on("pointerup", (event) => {
      ended.abort();
      done(place(press), place(event));
    });
  }

  function editOn(plot) {
    // A shorter drag is a click.
    const leastDrag = 4;
    const timeAt = (x) => "@" + Math.round(plot.posToVal(x, "x"));
    const gesture = (form, fields) => send(form, fields, element("history"));
    const span = (box, a, b) => Object.assign(box.style, { left: Math.min(a, b) + "px", width: Math.abs(b - a) + "px" });
    const layer = plot.over.appendChild(make("div", { className: "edit-layer" }));
    const chosen = layer.appendChild(make("div", { className: "band excluded", hidden: true }));

    const shown = [...document.querySelectorAll(".marks li:is(.found, .listed, .excluded, .fault)")].map((line) => {
      const form = line.querySelector("form");
      const isCleaning = line.matches(".found, .listed");
      const box = layer.appendChild(make("div", { className: isCleaning ? "band cleaning" : "band " + line.dataset.kind }));
      const handle = box.appendChild(make("div", { className: "handle", title: line.querySelector("b").textContent }));
      const open = () => {
        element("mark-dialog").firstChild.replaceChildren(form.cloneNode(true));
        element("mark-dialog").showModal();
      };
      handle.addEventListener("pointerdown", (press) => {
        press.stopPropagation();
        drag(plot, press, (_, x) => isCleaning && span(box, x, x), (from, x) => {
          if (isCleaning && Math.abs(x - from) >= leastDrag) return gesture(form, { do: "move", date: timeAt(x) });
          plot.redraw();
          open();
        });
      });
      return { box, from: +line.dataset.from, to: +(isCleaning ? line.dataset.from : line.dataset.to) };
    });
    const place = () => {
      chosen.hidden = true;
      for (const { box, from, to } of shown) {
        const [left, right] = [from, to].map((time) => plot.valToPos(time, "x"));
        box.hidden = right < 0 || left > plot.over.clientWidth;
        span(box, Math.max(left, 0), Math.min(right, plot.over.clientWidth));
      }
    };
    // The first drawing is still to come.
    plot.hooks.draw.push(place);

    layer.addEventListener("pointerdown", (press) => {
      if (layer.dataset.tool === "add") {
        drag(plot, press, () => {}, (_, x) => gesture(element("add-cleaning"), { do: "add", date: timeAt(x) }));
        return;
      }
      drag(plot, press, (a, b) => {
        chosen.hidden = false;
        span(chosen, a, b);
      }, (a, b) => {
        if (Math.abs(b - a) < leastDrag) return plot.redraw();
        gesture(element("exclude"), { do: "exclude", from: timeAt(Math.min(a, b)), to: timeAt(Math.max(a, b)) });
      });
    });

    const tools = [...element("tools").querySelectorAll("button")];
    const choose = (tool) => {
      for (const other of tools) other.ariaPressed = other === tool;
      layer.dataset.tool = tool.dataset.tool;
      element("hint").textContent = tool.dataset.hint;
    };
    for (const tool of tools) tool.addEventListener("click", () => choose(tool));
    choose(tools[0]);
    element("tools").hidden = false;
  }

  if (element("tools")) element("history")?.addEventListener("plotted", (event) => editOn(event.detail));
  if (location.hash === "#changed") {
    const news = element("changed") ?? element("corrections");
    addEventListener("load", () => {
      news.scrollIntoView();
      news.focus();
    });
  }
}
