// Keeps a page current while its <main> has data-live, the seconds between two fetches of the page.

const IDLE_SHARE = 10; // a slow page is left alone this many times as long as it took

async function fetchPage() {
  try {
    const response = await fetch(location.pathname + location.search);
    if (!response.ok) return null;
    if (response.redirected) location.replace(response.url);
    return new DOMParser().parseFromString(await response.text(), "text/html");
  } catch {
    return null; // the server may be restarting
  }
}

// A region with a value is current for as long as it keeps that value.
const isCurrent = (old, fresh) =>
  fresh.dataset.region ? old.dataset.region === fresh.dataset.region : old.isEqualNode(fresh);

function updateRegions(fresh, onReplaced) {
  for (const region of fresh.querySelectorAll("[data-region]")) {
    const old = document.getElementById(region.id);
    // Leave alone what a keyboard is working in, and keep sideways scrolling where it was.
    if (!old || old.querySelector(":focus-visible") || isCurrent(old, region)) continue;
    const offsets = [...old.querySelectorAll(".scroll")].map((box) => box.scrollLeft);
    old.replaceWith(region);
    region.querySelectorAll(".scroll").forEach((box, i) => (box.scrollLeft = offsets[i] ?? 0));
    onReplaced(region);
  }
}

export async function follow(onReplaced) {
  let took = 0;
  for (let main; (main = document.querySelector("main[data-live]")); ) {
    const pause = 1000 * main.dataset.live;
    await new Promise((resolve) => setTimeout(resolve, pause > 1000 ? Math.max(pause, IDLE_SHARE * took) : pause));
    if (document.hidden) continue;
    const began = performance.now();
    const page = await fetchPage();
    took = Math.min(performance.now() - began, 6000);
    main.querySelector("[data-offline]")?.toggleAttribute("hidden", page !== null);
    const fresh = page?.querySelector("main");
    if (fresh?.dataset.live === main.dataset.live) {
      updateRegions(fresh, onReplaced);
    } else if (fresh && page.querySelectorAll("link").length !== document.querySelectorAll("link").length) {
      return location.reload(); // it has become a page with other styles
    } else if (fresh) {
      document.title = page.title;
      main.replaceWith(fresh);
      onReplaced(fresh);
    }
  }
}
