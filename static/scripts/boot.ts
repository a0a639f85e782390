// Runs before the page's WebAssembly: restores the theme, and turns a failed load or a panic into a message.
{
  try {
    const theme = localStorage.getItem("interleave-theme");
    if (theme === "light" || theme === "dark") document.documentElement.dataset.theme = theme;
  } catch {
    // Storage is refused in some frames. The system's theme then applies.
  }

  const fail = (cause: unknown): void => {
    if (document.readyState === "loading") {
      addEventListener("DOMContentLoaded", () => fail(cause));
      return;
    }
    const failure = document.getElementById("failure");
    const detail = failure?.querySelector("pre");
    // The first error is the cause, and later ones only follow from it.
    if (!failure?.hidden || !detail) return;
    detail.textContent = String(cause);
    failure.hidden = false;
    document.querySelector(".loading")?.remove();
  };

  addEventListener(
    "error",
    (event) => {
      if (event.target instanceof HTMLScriptElement) fail("A script could not be loaded.");
      // Errors from a browser extension's scripts are none of the page's.
      else if (event.filename?.startsWith(location.protocol)) fail(event.message);
    },
    true,
  );
  addEventListener("unhandledrejection", (event) => fail(event.reason));
}
