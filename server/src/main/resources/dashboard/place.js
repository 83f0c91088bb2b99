// Where the user is. It is all in the address, so that a view can be bookmarked, sent to a colleague, and gone back to.

/** @returns {Place} */
export function here() {
  const fields = new URLSearchParams(location.hash.slice(1));
  return {
    session: fields.get("session"),
    tab: fields.get("tab"),
    check: fields.get("check"),
    pin: fields.get("pin"),
    cell: fields.get("cell"),
  };
}

/**
 * The address of a place that differs from this one in some fields.
 * @param {Partial<Place>} changes
 * @param {Partial<Place>} from
 */
export function linkTo(changes, from = here()) {
  const fields = new URLSearchParams();
  for (const [name, value] of Object.entries({ ...from, ...changes })) {
    if (value !== null) {
      fields.set(name, value);
    }
  }
  return `#${fields}`;
}

/** @param {Partial<Place>} changes */
export function go(changes) {
  location.hash = linkTo(changes);
}
