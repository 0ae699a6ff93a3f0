// Zooming and panning a map, and pointing out routes and partners on it.

const STEP = 1.5;
const MAX_ZOOM = 200;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

function addZoom(figure, map) {
  const view = map.viewBox.baseVal;
  const { width, height } = view;

  function pan(dx, dy) {
    view.x = clamp(view.x + dx, 0, width - view.width);
    view.y = clamp(view.y + dy, 0, height - view.height);
  }

  function zoom(factor, { x, y } = { x: view.x + view.width / 2, y: view.y + view.height / 2 }) {
    const shrink = clamp(view.width / factor, width / MAX_ZOOM, width) / view.width;
    view.width *= shrink;
    view.height *= shrink;
    pan((x - view.x) * (1 - shrink), (y - view.y) * (1 - shrink));
    map.classList.toggle("zoomed", view.width < 0.99 * width);
  }

  const pointer = (event) =>
    new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());

  const buttons = figure.querySelector(".zoom");
  const factors = { in: STEP, out: 1 / STEP, reset: 0 };
  buttons.hidden = false;
  for (const button of buttons.children) {
    button.addEventListener("click", () => zoom(factors[button.dataset.zoom]));
  }
  map.tabIndex = 0;
  map.addEventListener("dblclick", (event) => zoom(2, pointer(event)));
  map.addEventListener("wheel", (event) => {
    // Until the map is in use, the wheel goes on scrolling the page.
    if (!event.ctrlKey && !figure.matches(":focus-within")) return;
    event.preventDefault();
    zoom(STEP ** -Math.sign(event.deltaY), pointer(event));
  }, { passive: false });
  map.addEventListener("pointermove", (event) => {
    const scale = map.getScreenCTM().a;
    if (event.buttons) pan(-event.movementX / scale, -event.movementY / scale);
  });
  figure.addEventListener("keydown", (event) => {
    if (!ARROWS[event.key]) return;
    event.preventDefault();
    pan(...ARROWS[event.key].map((sign) => (sign * view.width) / 10));
  });
}

function addPartnerLine(map) {
  const line = map.appendChild(document.createElementNS(map.namespaceURI, "path"));
  line.classList.add("partner");
  map.addEventListener("pointerover", ({ target }) => {
    const partner = target.dataset.partner;
    line.setAttribute("d", partner ? `${target.getAttribute("d")}L${partner}` : "");
  });
}

function lightRoutesFromTimeline(map) {
  for (const row of document.querySelectorAll(".timeline [data-vehicle]")) {
    const route = map.querySelector(`[data-vehicle="${row.dataset.vehicle}"]`);
    for (const [type, lit] of [["pointerenter", true], ["pointerleave", false], ["focus", true], ["blur", false]]) {
      row.addEventListener(type, () => route.classList.toggle("lit", lit));
    }
  }
}

export function enliven(figure) {
  const map = figure.querySelector(".map");
  addZoom(figure, map);
  addPartnerLine(map);
  lightRoutesFromTimeline(map);
}
