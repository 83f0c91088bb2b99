import { Camera } from "./die-camera.js";
import { DieCells } from "./die-cells.js";
import { DieOverlay } from "./die-overlay.js";
import { DieRaster } from "./die-raster.js";
import { el } from "./dom.js";

const PICK_PX = 6;

/** While the camera moves, cells that take longer than this to paint are shifted as a picture. */
const QUICK_MS = 12;
const AT_REST_MS = 150;
const HELP =
  "The die. Arrows pan, plus and minus zoom, 0 shows it all, Enter chooses the cell in the middle, and brackets step along the path.";

/**
 * The box around some points, with room about them.
 * @param {Point[]} points
 * @param {number} least its size in µm
 * @returns {Box | null}
 */
export function around(points, least) {
  const [xs, ys] = [points.map((point) => point.x), points.map((point) => point.y)];
  const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const [width, height] = [Math.max(least, 1.3 * (right - left)), Math.max(least, 1.3 * (top - bottom))];
  return points.length ? { x: (left + right - width) / 2, y: (bottom + top - height) / 2, width, height } : null;
}

/** The die's two canvases. Panning and zooming ask nothing of the server, since the page has every cell. */
export class DieCanvas {
  cells = new DieCells();
  raster = new DieRaster();
  camera = new Camera(() => {
    this.movedAt = performance.now();
    this.invalidate(true);
  });
  movedAt = 0;
  /** How the cells were last painted: the die's point at the top left, the zoom, and the ms that it took. */
  painted = { corner: { x: 0, y: 0 }, zoom: 1, took: 0 };
  below = el("canvas", { "aria-hidden": "true" });
  above = el("canvas", {
    tabindex: "0",
    role: "application",
    "aria-label": HELP,
    focus: () => this.invalidate(false),
    blur: () => this.invalidate(false),
  });
  overlay = new DieOverlay(this.above, this.camera);
  /** @type {Scale} */
  scale = { worst: -1, easy: 1 };
  cellsAreStale = false;
  scheduled = false;
  /** Until the die has loaded, or a part of it is chosen. */
  starting = true;

  /**
   * @param {(id: number | null) => void} choose
   * @param {(steps: number) => void} stepAlongPath
   */
  constructor(choose, stepAlongPath) {
    /** @type {(text: string, label: string, click: () => void) => HTMLElement} */
    const tool = (text, label, click) => el("button", { title: label, "aria-label": label, click }, text);
    const tools = el(
      "div",
      { class: "switch" },
      tool("+", "Zoom in", () => this.camera.zoomBy(1)),
      tool("−", "Zoom out", () => this.camera.zoomBy(-1)),
      tool("Die", "Show the whole die", () => this.showAll()),
      tool("Cells", "Show where the cells are", () => this.showPart(this.cells.bulk())),
      tool("Path", "Show the whole path", () => this.showPart(around(this.overlay.route, 10))),
    );
    this.node = el("div", { class: "die" }, this.below, this.above, tools);
    const keys = {
      0: () => this.showAll(),
      "[": () => stepAlongPath(-1),
      "]": () => stepAlongPath(1),
      Escape: () => choose(null),
    };
    this.camera.steerFrom(this.above, (point) => choose(this.cells.pick(point, PICK_PX / this.camera.zoom)), keys);
    this.observer = new ResizeObserver(() => this.fit());
    this.observer.observe(this.node);
  }

  fit() {
    const { clientWidth, clientHeight } = this.node;
    if (clientWidth > 0 && clientHeight > 0) {
      for (const canvas of [this.below, this.above]) {
        canvas.width = Math.round(clientWidth * Math.min(2, devicePixelRatio));
        canvas.height = Math.round(clientHeight * Math.min(2, devicePixelRatio));
      }
      this.camera.resize(clientWidth, clientHeight);
    }
  }

  showAll() {
    this.showPart(this.overlay.outline ?? this.cells.bulk());
  }

  /** The whole die, unless its cells huddle in a small part of it. */
  firstSight() {
    const [die, bulk] = [this.overlay.outline, this.cells.bulk()];
    return die && bulk && Math.max(bulk.width / die.width, bulk.height / die.height) > 0.7 ? die : (bulk ?? die);
  }

  /** @param {Box | null} box */
  showPart(box) {
    this.starting &&= !box;
    this.camera.frame(box);
  }

  /**
   * @param {Die} die
   * @param {Point[]} route
   * @param {(cells: DieCells) => Scale} scaleFor
   */
  show(die, route, scaleFor) {
    const { changed, moves } = this.cells.update(die);
    const scale = scaleFor(this.cells);
    Object.assign(this.overlay, { outline: die.outline, route, chosen: die.chosen, marks: die.marks }).addTrails(moves);
    if (this.starting && die.copy && !this.camera.steered) {
      this.starting = die.more;
      this.camera.frame(die.more ? die.outline : this.firstSight());
      // Loading is no movement to wait out.
      this.movedAt = 0;
    }
    this.invalidate(changed || scale.worst !== this.scale.worst || scale.easy !== this.scale.easy);
    this.scale = scale;
  }

  /** @param {boolean} cellsToo */
  invalidate(cellsToo) {
    this.cellsAreStale ||= cellsToo;
    if (!this.scheduled) {
      this.scheduled = true;
      requestAnimationFrame(() => this.paint());
    }
  }

  paint() {
    this.scheduled = false;
    const { camera, painted } = this;
    const start = performance.now();
    if (this.cellsAreStale && painted.took > QUICK_MS && start - this.movedAt < AT_REST_MS) {
      const { x, y } = camera.toScreen(painted.corner);
      this.below.style.transform = `translate(${x}px, ${y}px) scale(${camera.zoom / painted.zoom})`;
    } else if (this.cellsAreStale) {
      this.cellsAreStale = false;
      this.raster.paint(this.below, this.cells, camera, this.scale);
      this.below.style.transform = "";
      this.painted = { corner: camera.toDie({ x: 0, y: 0 }), zoom: camera.zoom, took: performance.now() - start };
    }
    if (this.overlay.paint() || this.cellsAreStale) {
      this.invalidate(false);
    }
  }
}
