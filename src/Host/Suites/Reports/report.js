"use strict";
const controls = document.getElementById("controls");
const metric = controls.querySelector("select");

function showEntrants() {
  const boxes = controls.querySelectorAll("input");
  for (const part of document.querySelectorAll("[data-entrant]")) {
    part.classList.toggle("off", !boxes[part.dataset.entrant].checked);
  }
}

// Each study has a view for every metric that it recorded, with its own first.
function showMetric() {
  for (const study of document.querySelectorAll(".views")) {
    const views = [...study.querySelectorAll("[data-metric]")];
    const shown = views.find(view => view.dataset.metric === metric.value) ?? views[0];
    views.forEach(view => view.hidden = view !== shown);
  }
}

function show() {
  showEntrants();
  showMetric();
}

controls.addEventListener("change", show);
addEventListener("pageshow", show);
controls.hidden = false;
