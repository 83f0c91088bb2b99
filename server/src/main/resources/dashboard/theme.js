// Light or dark: the system's choice, until the user makes another.

const KEY = "slackline-theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

/**
 * @param {HTMLElement} button
 * @param {() => void} changed for what is drawn on a canvas
 */
export function followTheme(button, changed) {
  const system = () => (systemIsDark.matches ? "dark" : "light");
  const other = () => (document.documentElement.dataset.theme === "dark" ? "light" : "dark");
  const apply = () => {
    document.documentElement.dataset.theme = localStorage.getItem(KEY) ?? system();
    button.textContent = other() === "dark" ? "Dark theme" : "Light theme";
    changed();
  };
  button.addEventListener("click", () => {
    if (other() === system()) {
      localStorage.removeItem(KEY);
    } else {
      localStorage.setItem(KEY, other());
    }
    apply();
  });
  systemIsDark.addEventListener("change", apply);
  apply();
}

/**
 * @param {string} name in theme.css
 * @returns {string} as `#rrggbb`
 */
export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
