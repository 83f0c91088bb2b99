// Numbers as text. They have no separators of thousands, so that they can be pasted into a script.

export const NOTHING = "–";

/**
 * @param {number | null | undefined} value
 * @param {number} places
 */
export function fixed(value, places) {
  return value === null || value === undefined ? NOTHING : value.toFixed(places);
}

/** @param {number | null | undefined} value */
export function ps(value) {
  return fixed(value, 1);
}

/** @param {number | null | undefined} slack */
export function fails(slack) {
  return (slack ?? 0) < 0;
}

/** @param {number} perSecond */
export function rate(perSecond) {
  return perSecond.toFixed(perSecond > 0 && perSecond < 10 ? 1 : 0);
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number} seconds since 1970 */
export function clock(seconds) {
  return new Date(seconds * 1000).toTimeString().slice(0, 8);
}

/** @param {number} value */
export function brief(value) {
  return `${Math.abs(value) < 1000 ? Number(value.toPrecision(4)) : Math.round(value)}`;
}

/**
 * The least of 1, 2, 5, 10 and so on that is not below a positive value.
 * @param {number} value
 * @param {number[]} steps for others than those
 */
export function roundUp(value, steps = [1, 2, 5]) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * (steps.find((step) => step * decade >= value) ?? 10);
}

/** @param {string} pin */
export function instanceOf(pin) {
  return pin.slice(0, pin.lastIndexOf("/"));
}
