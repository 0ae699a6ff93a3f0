// Small helps for dispatchers and drivers.

// The secret of a driver's link is in its fragment, which no browser sends by itself.
export function unlock(root) {
  const form = root.querySelector("form[data-unlock]");
  const submit = () => {
    if (!location.hash.startsWith("#key=") || !form.isConnected) return;
    form.elements.key.value = location.hash;
    history.replaceState(null, "", location.pathname);
    form.submit();
  };
  if (!form) return;
  addEventListener("hashchange", submit);
  submit();
}

export function offerCopying(root) {
  for (const button of navigator.clipboard ? root.querySelectorAll("[data-copy]") : []) {
    button.hidden = false;
    button.addEventListener("click", async () => {
      await navigator.clipboard.writeText(button.dataset.copy);
      button.textContent = "Copied";
    });
  }
}

// Only the browser knows the dispatcher's own clock. Typing a time says that the day has begun.
export function offerTheTime(root) {
  const input = root.querySelector("[name=day-now]");
  if (!input) return;
  const [no, yes] = ["no", "yes"].map((value) => root.querySelector(`[name=day-begun][value=${value}]`));
  input.addEventListener("input", () => (yes.checked ||= Boolean(input.value)));
  no?.addEventListener("change", () => (input.value = ""));
  if (!("clock" in input.dataset)) return;
  const button = Object.assign(document.createElement("button"), { type: "button", className: "quiet" });
  button.textContent = "Use my clock";
  button.addEventListener("click", () => {
    input.value = new Date().toTimeString().slice(0, 5);
    yes.checked = true;
  });
  input.closest(".field").append(button);
}
