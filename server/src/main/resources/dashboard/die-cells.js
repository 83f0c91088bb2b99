// The page's copy of the die. DieFeed.java has the format of what it is made from.

export const ABSENT = 0;
const CELL = 1;
export const PORT = 2;
export const WITHOUT_PINS = 3;

/** A cell is this many floats: x, y, width, height and slack. */
export const FIELDS = 5;
const WORDS = FIELDS + 1;
const MOST_MOVES = 60;
const SAMPLE = 5000;
const STRAYS = 0.02;

export class DieCells {
  /** @type {string | null} */
  copy = null;
  cursor = 0;
  limit = 0;
  kinds = new Uint8Array(0);
  fields = new Float32Array(0);

  /**
   * @param {Die} die
   * @returns {{changed: boolean, moves: Move[]}} with a sample of the moves, if there are many
   */
  update(die) {
    const isNew = die.copy !== this.copy;
    if (isNew) {
      this.kinds.fill(ABSENT);
      this.limit = 0;
    }
    this.copy = die.copy;
    this.cursor = die.cursor;
    const text = atob(die.cells);
    const bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) {
      bytes[index] = text.charCodeAt(index);
    }
    const heads = new Uint32Array(bytes.buffer);
    const floats = new Float32Array(bytes.buffer);
    /** @type {Move[]} */
    const moves = [];
    for (let from = 0; from < heads.length; from += WORDS) {
      const id = heads[from] >>> 2;
      this.reserve(id);
      const [at, fields] = [FIELDS * id, this.fields];
      if (
        this.kinds[id] !== ABSENT &&
        (heads[from] & 3) !== ABSENT &&
        moves.length < MOST_MOVES &&
        (fields[at] !== floats[from + 1] || fields[at + 1] !== floats[from + 2])
      ) {
        const [right, up] = [floats[from + 3] / 2, floats[from + 4] / 2];
        moves.push({
          from: { x: fields[at] + right, y: fields[at + 1] + up },
          to: { x: floats[from + 1] + right, y: floats[from + 2] + up },
        });
      }
      this.kinds[id] = heads[from] & 3;
      for (let field = 0; field < FIELDS; field++) {
        fields[at + field] = floats[from + 1 + field];
      }
    }
    return { changed: isNew || heads.length > 0, moves };
  }

  /** @param {number} id */
  reserve(id) {
    if (id >= this.kinds.length) {
      const [kinds, fields] = [new Uint8Array(2 * id + 1024), new Float32Array(FIELDS * (2 * id + 1024))];
      kinds.set(this.kinds);
      fields.set(this.fields);
      Object.assign(this, { kinds, fields });
    }
    this.limit = Math.max(this.limit, id + 1);
  }

  /** The least and the greatest of 0 and the values that are known. */
  range() {
    let [least, most] = [0, 0];
    for (let id = 0; id < this.limit; id++) {
      const value = this.fields[FIELDS * id + 4];
      if (this.kinds[id] !== ABSENT && Number.isFinite(value)) {
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
    }
    return [least, most];
  }

  /** @returns {Box | null} where the cells are, but for a few strays */
  bulk() {
    /** @type {number[][]} */
    const [xs, ys] = [[], []];
    for (let id = 0; id < this.limit; id += Math.ceil(this.limit / SAMPLE)) {
      if (this.kinds[id] === CELL) {
        xs.push(this.fields[FIELDS * id] + this.fields[FIELDS * id + 2] / 2);
        ys.push(this.fields[FIELDS * id + 1] + this.fields[FIELDS * id + 3] / 2);
      }
    }
    const [across, up] = [xs, ys].map((values) => {
      const strays = Math.floor(STRAYS * values.sort((a, b) => a - b).length);
      const margin = Math.max(5, (values[values.length - 1 - strays] - values[strays]) / 10);
      return [values[strays] - margin, values[values.length - 1 - strays] + margin];
    });
    return xs.length ? { x: across[0], y: up[0], width: across[1] - across[0], height: up[1] - up[0] } : null;
  }

  /**
   * The cell nearest to a point, if one is in reach. Of several under it, the one with the worst slack, which is on top.
   * @param {Point} point
   * @param {number} reach in µm
   */
  pick({ x, y }, reach) {
    /** @type {number | null} */
    let best = null;
    let [nearest, worst] = [reach, Infinity];
    for (let id = 0, at = 0; id < this.limit; id++, at += FIELDS) {
      const fields = this.fields;
      const away = Math.max(
        0,
        fields[at] - x,
        x - fields[at] - fields[at + 2],
        fields[at + 1] - y,
        y - fields[at + 1] - fields[at + 3],
      );
      if (this.kinds[id] !== ABSENT && (away < nearest || (away === nearest && fields[at + 4] < worst))) {
        [best, nearest, worst] = [id, away, Number.isNaN(fields[at + 4]) ? Infinity : fields[at + 4]];
      }
    }
    return best;
  }
}
