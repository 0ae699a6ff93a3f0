// Only a dispatcher's map needs this script. It adds live updates, zoom and tidier forms.

import { offerCopying, offerTheTime, unlock } from "./day.js";
import { follow } from "./live.js";
import { enliven } from "./map.js";
import { drawMap } from "./streets.js";

function showChosenParameters() {
  const select = document.querySelector("#id_algorithm");
  const show = () => {
    for (const fieldset of document.querySelectorAll("fieldset[data-algorithm]")) {
      fieldset.hidden = fieldset.disabled = fieldset.dataset.algorithm !== select.value;
    }
  };
  select?.addEventListener("change", show);
  show();
}

function offerFittingAlgorithms() {
  const [instance, algorithm] = ["select#id_instance", "#id_algorithm"].map((id) => document.querySelector(id));
  if (!instance || !algorithm) return;
  const offer = () => {
    const chosen = algorithm.value;
    const options = instance.selectedOptions[0].dataset.note.split(";").map((label) => {
      const [name] = label.split(" ");
      return new Option(label, name, false, name === chosen);
    });
    algorithm.replaceChildren(...options);
    algorithm.dispatchEvent(new Event("change"));
  };
  instance.addEventListener("change", offer);
  offer();
}

function refuseLargeFiles() {
  for (const input of document.querySelectorAll("input[data-max-bytes]")) {
    input.addEventListener("change", () => {
      const limit = Number(input.dataset.maxBytes);
      const tooLarge = input.files[0]?.size > limit;
      input.setCustomValidity(tooLarge ? `This file is over the limit of ${limit / 2 ** 20} MB.` : "");
      input.reportValidity();
    });
  }
}

function offerPrinting() {
  for (const button of document.querySelectorAll("[data-print]")) {
    button.hidden = false;
    button.addEventListener("click", () => print());
  }
}

function enhance(root) {
  offerCopying(root);
  if (root.tagName !== "MAIN") return;
  unlock(root);
  offerPrinting();
  offerTheTime(root);
  refuseLargeFiles();
  root.querySelectorAll(".atlas").forEach(enliven);
  root.querySelectorAll(".streets").forEach(drawMap);
  showChosenParameters();
  offerFittingAlgorithms();
}

enhance(document.querySelector("main"));
follow(enhance);
