// The map of a user's own orders, drawn with Leaflet from the data beside it.

import { addLabels } from "./labels.js";

const STRAY = 6; // times the distance from the middle within which three quarters of the places lie
const ARROW_SPACING = 140; // pixels

const quantile = (numbers, share) => [...numbers].sort((a, b) => a - b)[Math.floor(share * (numbers.length - 1))];
const asText = (text) => Object.assign(document.createElement("span"), { textContent: text });
const classesOf = ({ kind, colour, vehicle, past }) =>
  [kind && `is-${kind}`, colour >= 0 && `colour-${colour}`, vehicle && `of-${vehicle}`, past && "past"].filter(Boolean).join(" ");

function withoutStrays(points) {
  const distinct = [...new Map(points.map((point) => [String(point), point])).values()];
  const middle = [0, 1].map((axis) => quantile(distinct.map((point) => point[axis]), 0.5));
  const reach = (point) => Math.hypot(point[0] - middle[0], point[1] - middle[1]);
  const limit = STRAY * quantile(distinct.map(reach), 0.75);
  const near = distinct.filter((point) => distinct.length < 4 || reach(point) <= limit);
  return [near, distinct.length - near.length];
}

function fit(map, figure, points) {
  if (!points.length) return map.setView([20, 0], 2);
  const [near, strays] = withoutStrays(points);
  const show = (some) => map.fitBounds(some, { padding: [28, 28], maxZoom: 17, animate: false });
  const button = figure.querySelector("[data-strays]");
  button.hidden = !strays;
  button.textContent = `Show ${strays} far-off place${strays > 1 ? "s" : ""} too`;
  button.addEventListener("click", () => show(points));
  return show(near);
}

function addTiles(L, map, { url, attribution }) {
  // Tile servers want a Referer, and the site's origin alone tells them nothing of a plan.
  const options = { attribution: asText(attribution).innerHTML, maxZoom: 19, referrerPolicy: "origin" };
  L.tileLayer(url, options).addTo(map);
}

// Along each line ahead, to show the direction of travel.
function addArrows(L, map, lines) {
  const layer = L.layerGroup().addTo(map);
  const draw = () => {
    layer.clearLayers();
    for (const { shape, line } of lines.filter((each) => !each.line.past && lines.length < 60)) {
      const points = shape.getLatLngs().map((point) => map.latLngToContainerPoint(point));
      let due = ARROW_SPACING / 2;
      points.slice(1).forEach((to, k) => {
        const length = to.distanceTo(points[k]);
        if ((due -= length) > 0 || length < 4) return;
        due = ARROW_SPACING;
        const [tip, { x, y }] = [to.add(points[k]).divideBy(2), to.subtract(points[k]).multiplyBy(5 / length)];
        const corners = [[-x - y, x - y], [x / 2, y / 2], [y - x, -x - y]].map((c) => map.containerPointToLatLng(tip.add(c)));
        L.polyline(corners, { className: `way arrow ${classesOf(line)}`, interactive: false, smoothFactor: 0 }).addTo(layer);
      });
    }
  };
  map.on("zoomend", draw);
  draw();
  return draw;
}

async function followRoads(figure, address, lines, redraw) {
  const note = figure.querySelector("[data-roads]");
  const answer = await fetch(address).then((response) => response.json()).catch(() => ({ lines: [] }));
  lines.forEach(({ shape }, k) => answer.lines[k] && shape.setLatLngs(answer.lines[k]));
  const isWhole = lines.every((_, k) => answer.lines[k]);
  note.textContent = isWhole ? "Routes follow the roads." : "The road server gave no shape for some routes, so those are drawn straight.";
  redraw();
}

function lightFromTimeline(figure) {
  for (const row of document.querySelectorAll(".timeline [data-vehicle]")) {
    for (const [type, lit] of [["pointerenter", true], ["pointerleave", false], ["focus", true], ["blur", false]]) {
      row.addEventListener(type, () => {
        figure.classList.toggle("lighting", lit);
        figure.querySelectorAll(`.of-${row.dataset.vehicle}`).forEach((part) => part.classList.toggle("lit", lit));
      });
    }
  }
}

// In a preview: a click gives the chosen place its position. Returns what chooses a place.
function offerPlacing(L, map, markers) {
  const [select, input] = ["#id_site", "#id_point"].map((id) => document.querySelector(id));
  if (!select) return null;
  const ring = L.circleMarker([0, 0], { radius: 12, className: "chosen", interactive: false });
  const choose = (index, pan) => {
    const marker = markers.find((each) => each.site === index);
    [select.selectedIndex, input.value] = [index, ""];
    if (marker) ring.setLatLng(marker.at).addTo(map);
    else ring.remove();
    if (marker && pan) map.panInside(marker.at, { padding: [40, 40] });
  };
  map.on("click", ({ latlng }) => {
    const { lat, lng } = latlng.wrap();
    input.value = `${lat.toFixed(6)}, ${lng.toFixed(6)}`;
    ring.setLatLng(latlng).addTo(map);
  });
  select.addEventListener("change", () => choose(select.selectedIndex, true));
  for (const link of document.querySelectorAll("[data-choose-site]")) {
    link.addEventListener("click", () => choose([...select.options].findIndex((o) => o.value === link.dataset.chooseSite), true));
  }
  if (!input.value) choose(select.selectedIndex, false);
  return choose;
}

export async function drawMap(figure) {
  await import(figure.dataset.leaflet);
  const { L } = window;
  const data = JSON.parse(figure.querySelector("script").textContent);
  const at = (point) => (data.geographic ? point : [point[1], point[0]]);
  const plane = data.geographic ? { maxZoom: 19 } : { crs: L.CRS.Simple, minZoom: -40 };
  const map = L.map(figure.querySelector(".canvas"), { zoomSnap: 0.25, scrollWheelZoom: false, ...plane });
  const markers = data.markers.map((marker) => ({ ...marker, at: at(marker.point), classes: classesOf(marker) }));
  // Until the map is in use, the wheel goes on scrolling the page.
  map.on({ focus: () => map.scrollWheelZoom.enable(), blur: () => map.scrollWheelZoom.disable() });
  map.attributionControl.setPrefix("Leaflet");
  fit(map, figure, markers.map((marker) => marker.at));
  if (data.tiles) addTiles(L, map, data.tiles);
  if (data.geographic) L.control.scale({ imperial: false }).addTo(map);

  const lines = data.lines.map((line) => {
    const shape = L.polyline(line.points.map(at), { className: `way ${classesOf(line)}` });
    return { line, shape: shape.bindTooltip(asText(line.name), { sticky: true }).addTo(map) };
  });
  const redraw = addArrows(L, map, lines);
  const choose = offerPlacing(L, map, markers);
  const decorate = (layer, marker) =>
    layer.bindTooltip(asText(marker.text)).on("click", () => {
      if (marker.href) location.assign(marker.href);
      // While a place has no position, a click near another one is still meant for it.
      else if (choose && markers.length < document.querySelector("#id_site").length) map.fire("click", { latlng: L.latLng(marker.at) });
      else choose?.(marker.site, false);
    });
  for (const marker of [...markers].sort((a, b) => (a.kind === "depot") - (b.kind === "depot"))) {
    const options = { radius: marker.kind === "depot" ? 7 : 4, className: `dot ${marker.classes}`, bubblingMouseEvents: false };
    decorate(L.circleMarker(marker.at, options), marker).addTo(map);
  }
  addLabels(L, map, markers, decorate);
  lightFromTimeline(figure);
  if (data.roads) map.attributionControl.addAttribution("© OpenStreetMap contributors");
  if (data.roads) await followRoads(figure, data.roads, lines, redraw);
}
