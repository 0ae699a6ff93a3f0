// Labels on a map, placed anew for each view so that none covers another.

const HEIGHT = 18;
const GAP = 3; // pixels between two labels
const MOST = 400;
// From the dot, in half the label's size and a little: on it, then beside it, then further out.
const RING = [[1, -1], [-1, -1], [1, 1], [-1, 1], [0, -2], [0, 2], [2, 0], [-2, 0]];
const OFFSETS = [[0, 0], ...RING.map(([x, y]) => [1.4 * x, 1.4 * y]), ...RING.map(([x, y]) => [2.6 * x, 2.6 * y])];

const overlaps = (a, b) =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 + GAP && Math.abs(a.y - b.y) < HEIGHT + GAP;

function freeBox(at, width, taken) {
  const boxes = OFFSETS.map(([x, y]) => ({ x: at.x + x * (width / 2 + GAP), y: at.y + y * (HEIGHT / 2 + GAP), width }));
  return boxes.find((box) => !taken.some((other) => overlaps(box, other)));
}

// A marker that finds no room keeps its dot, and gets its label when the map is zoomed in.
export function addLabels(L, map, markers, decorate) {
  const layer = L.layerGroup().addTo(map);
  const place = () => {
    const inView = markers.filter((marker) => map.getBounds().contains(marker.at));
    const depots = inView.filter((marker) => marker.kind === "depot");
    const taken = depots.map((marker) => ({ ...map.latLngToContainerPoint(marker.at), width: 12 }));
    layer.clearLayers();
    for (const marker of inView.filter((each) => each.label).slice(0, MOST)) {
      const at = map.latLngToContainerPoint(marker.at);
      const box = freeBox(at, Math.max(HEIGHT, 8 + 7.5 * marker.label.length), taken);
      if (!box) continue;
      taken.push(box);
      const centre = map.containerPointToLatLng([box.x, box.y]);
      const html = Object.assign(document.createElement("span"), { textContent: marker.label });
      const icon = L.divIcon({ html, iconSize: [box.width, HEIGHT], className: `pill ${marker.classes}` });
      L.polyline([marker.at, centre], { className: `leader ${marker.classes}`, interactive: false }).addTo(layer);
      decorate(L.marker(centre, { icon, keyboard: false }), marker).addTo(layer);
    }
  };
  map.on("moveend", place);
  place();
}
