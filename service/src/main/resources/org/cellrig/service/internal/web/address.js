// The whole view is kept in the address, so that it can be bookmarked and Back undoes a change.

export const address = () => new URLSearchParams(location.search);

/** Sets keys of the address. A list repeats its key, and null removes it. */
export function go(changes, { replace = false } = {}) {
  const query = address();
  for (const [key, value] of Object.entries(changes)) {
    query.delete(key);
    [value ?? []].flat().forEach((it) => query.append(key, it));
  }
  if (String(query) === String(address())) return;
  history[replace ? "replaceState" : "pushState"](null, "", `?${query}`);
  dispatchEvent(new PopStateEvent("popstate"));
}

export const onAddress = (listener) => addEventListener("popstate", listener);

export const hidden = () => new Set(address().getAll("hide"));

// A legend's key hides its traces in every chart, and a choice sets one key of the address.
document.addEventListener("click", ({ target }) => {
  const { trace, key, value } = target.closest("[data-trace], [data-key]")?.dataset ?? {};
  if (trace) {
    const names = hidden();
    if (!names.delete(trace)) names.add(trace);
    go({ hide: [...names] }, { replace: true });
  } else if (key) {
    go({ [key]: value });
  }
});
