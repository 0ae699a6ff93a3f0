// Keeps a page current while its <main> has data-live, by fetching the page again.

const PAUSE_MS = 1000;

async function fetchMain() {
  try {
    const response = await fetch(location.href);
    if (!response.ok) return null;
    if (response.redirected) location.replace(response.url);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    return page.querySelector("main");
  } catch {
    return null; // the server may be restarting
  }
}

function updateRegions(fresh) {
  for (const region of fresh.querySelectorAll("[data-region]")) {
    const old = document.getElementById(region.id);
    // Leave alone what a keyboard is working in, and keep sideways scrolling where it was.
    if (!old || old.querySelector(":focus-visible") || old.isEqualNode(region)) continue;
    const offsets = [...old.querySelectorAll(".scroll")].map((box) => box.scrollLeft);
    old.replaceWith(region);
    region.querySelectorAll(".scroll").forEach((box, i) => (box.scrollLeft = offsets[i] ?? 0));
  }
}

export async function follow(onFinished) {
  const main = document.querySelector("main[data-live]");
  while (main?.isConnected) {
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    const fresh = document.hidden ? null : await fetchMain();
    if (fresh?.hasAttribute("data-live")) {
      updateRegions(fresh);
    } else if (fresh) {
      main.replaceWith(fresh);
      onFinished();
    }
  }
}
