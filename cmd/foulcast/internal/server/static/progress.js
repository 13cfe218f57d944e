// Moves the bars of exchangers that are loading, and shows the page afresh when one is done.
"use strict";

for (const box of document.querySelectorAll("[data-progress]")) {
  const pauseMs = 250;
  const status = box.querySelector("[role=status]");
  const look = async () => {
    let state;
    try {
      const response = await fetch(box.dataset.progress);
      state = response.ok ? await response.json() : { done: true };
    } catch {
      status.textContent = "foulcast has stopped. Start it again to go on";
      return;
    }
    if (state.done) {
      location.reload();
      return;
    }
    if (status.textContent !== state.stage) status.textContent = state.stage;
    box.querySelector("progress").value = state.share;
    // The bar may stand still for a long step, so this shows that the work goes on.
    box.querySelector(".elapsed").textContent = `${Math.round(performance.now() / 1000)} s`;
    setTimeout(look, pauseMs);
  };
  look();
}
