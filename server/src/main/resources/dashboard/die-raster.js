// Paints cells pixel by pixel. A million calls to fillRect would take seconds, and would let a met cell hide a late one.
import { ABSENT, FIELDS, PORT, WITHOUT_PINS } from "./die-cells.js";
import { colour } from "./theme.js";

// A pixel shows the highest level of the cells that touch it.
const IDLE = 1;
const UNKNOWN = 2;
const EASY = 3;
const TIGHT = 127;
const LATE = 128;
const WORST = 255;

/** Cells at least this many pixels across get a gap between them. */
const LEAST_WITH_GAP = 4;

/** The golden angle, so that any few numbers in a row get hues far apart. */
const HUE_STEP = 2.39996;

/** @param {number} level */
function hue(level) {
  return [0, 2, 4].map((third) => Math.floor(145 + 85 * Math.cos(level * HUE_STEP + (third * Math.PI) / 3)));
}

/** @param {number} number of a thing, such as a die */
function levelOf(number) {
  return LATE + (number % (WORST - LATE));
}

/** @param {number} number */
export function numberedColour(number) {
  return `rgb(${hue(levelOf(number)).join(" ")})`;
}

/** @param {boolean} numbered whether the levels from `LATE` on stand for numbered things, and not for amounts */
function palette(numbered) {
  const bytes = new Uint8Array(4 * (WORST + 1));
  /** @type {(first: number, last: number, from: string, to: string) => void} */
  const blend = (first, last, from, to) => {
    const [start, end] = [from, to].map((name) => [1, 3, 5].map((at) => parseInt(colour(name).slice(at, at + 2), 16)));
    for (let level = first; level <= last; level++) {
      const share = (level - first) / (last - first || 1);
      bytes.set([...start.map((value, channel) => value + share * (end[channel] - value)), 255], 4 * level);
    }
  };
  blend(IDLE, IDLE, "die-idle", "die-idle");
  blend(UNKNOWN, UNKNOWN, "die-unknown", "die-unknown");
  blend(EASY, TIGHT, "die-easy", "die-tight");
  blend(LATE, WORST, "die-late", "die-worst");
  for (let level = LATE; numbered && level <= WORST; level++) {
    bytes.set([...hue(level), 255], 4 * level);
  }
  return new Uint32Array(bytes.buffer);
}

export class DieRaster {
  levels = new Uint8Array(0);
  /** @type {ImageData | null} */
  image = null;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {import("./die-cells.js").DieCells} cells
   * @param {import("./die-camera.js").Camera} camera
   * @param {Scale} scale
   */
  paint(canvas, cells, camera, scale) {
    const { width, height } = canvas;
    if (this.image?.width !== width || this.image.height !== height) {
      this.image = new ImageData(width, height);
      this.levels = new Uint8Array(width * height);
    }
    const levels = this.levels.fill(0);
    const density = width / camera.width;
    const origin = camera.toScreen({ x: 0, y: 0 });
    fill(
      levels,
      width,
      height,
      cells,
      scale,
      camera.zoom * density,
      origin.x * density,
      origin.y * density,
      Math.round(2 * density),
    );
    const [pixels, colours] = [new Uint32Array(this.image.data.buffer), palette(scale.numbered ?? false)];
    for (let index = 0; index < levels.length; index++) {
      pixels[index] = colours[levels[index]];
    }
    canvas.getContext("2d")?.putImageData(this.image, 0, 0);
  }
}

/**
 * @param {Uint8Array} levels
 * @param {number} width
 * @param {number} height
 * @param {import("./die-cells.js").DieCells} cells
 * @param {Scale} scale
 * @param {number} zoom pixels for each µm
 * @param {number} originX where the die's origin is, in pixels
 * @param {number} originY
 * @param {number} dot half the size of a port
 */
function fill(levels, width, height, { kinds, fields, limit }, scale, zoom, originX, originY, dot) {
  const [perLate, perEasy] = [(WORST - LATE) / scale.worst, (TIGHT - EASY) / scale.easy];
  for (let id = 0, at = 0; id < limit; id++, at += FIELDS) {
    const kind = kinds[id];
    if (kind === ABSENT) {
      continue;
    }
    const x = originX + fields[at] * zoom;
    const y = originY - fields[at + 1] * zoom;
    const pad = kind === PORT || fields[at + 2] === 0 ? dot : 0;
    let left = Math.floor(x) - pad;
    let right = Math.floor(x + fields[at + 2] * zoom) + pad;
    let top = Math.floor(y - fields[at + 3] * zoom) - pad;
    let bottom = Math.floor(y) + pad;
    if (right < 0 || bottom < 0 || left >= width || top >= height) {
      continue;
    }
    const gap = bottom - top >= LEAST_WITH_GAP ? 1 : 0;
    right = Math.min(width, Math.max(left + 1, right - gap));
    bottom = Math.min(height, Math.max(top + 1, bottom - gap));
    left = Math.max(0, left);
    top = Math.max(0, top);
    const slack = fields[at + 4];
    let level = IDLE;
    if (scale.numbered && slack < Infinity) {
      level = levelOf(slack);
    } else if (slack < 0) {
      level = Math.min(WORST, LATE + slack * perLate) | 0;
    } else if (slack < Infinity) {
      level = Math.max(EASY, TIGHT - slack * perEasy) | 0;
    } else if (slack === Infinity && kind !== WITHOUT_PINS) {
      level = UNKNOWN;
    }
    for (let row = top * width; row < bottom * width; row += width) {
      for (let pixel = row + left; pixel < row + right; pixel++) {
        if (levels[pixel] < level) {
          levels[pixel] = level;
        }
      }
    }
  }
}
