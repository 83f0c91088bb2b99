import { FONT } from "./chart.js";
import { brief, roundUp } from "./format.js";
import { colour } from "./theme.js";

const TRAIL_MS = 1500;
const MOST_TRAILS = 120;
const RULER_PX = 60;

/** A mark that is narrower or lower on the screen gets no label. */
const LABEL_PX = 16;

/** What is drawn over the cells: the die's outline, the layer's marks, the path, the chosen cell with its region, and fresh moves. */
export class DieOverlay {
  /** @type {Box | null} */
  outline = null;
  /** @type {Mark[]} */
  marks = [];
  /** @type {Point[]} */
  route = [];
  /** @type {ChosenCell | null} */
  chosen = null;
  /** @type {(Move & {at: number})[]} */
  trails = [];

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {import("./die-camera.js").Camera} camera
   */
  constructor(canvas, camera) {
    this.canvas = canvas;
    this.camera = camera;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  }

  /** @param {Move[]} moves */
  addTrails(moves) {
    this.trails = [...this.trails, ...moves.map((move) => ({ ...move, at: performance.now() }))].slice(-MOST_TRAILS);
  }

  /** @returns {boolean} whether it must be painted again, since trails are fading */
  paint() {
    const { pen, camera } = this;
    const density = this.canvas.width / camera.width;
    const [ink, paper] = [colour("text"), colour("die")];
    pen.setTransform(density, 0, 0, density, 0, 0);
    pen.clearRect(0, 0, camera.width, camera.height);
    Object.assign(pen, { lineJoin: "round", lineCap: "round", font: FONT });
    if (this.outline) {
      this.stroke(corners(this.outline), true, colour("muted"), 1);
    }
    this.marks.forEach((mark) => this.paintMark(mark, ink, paper));
    this.paintTrails(ink);
    this.stroke(this.route, false, paper, 4);
    this.stroke(this.route, false, ink, 1.75);
    this.route.forEach((point, index) =>
      this.dot(point, index === 0 || index === this.route.length - 1 ? 4.5 : 2, index === 0 ? paper : ink, ink),
    );
    if (this.chosen?.box) {
      this.paintChosen(this.chosen.box, this.chosen.region, ink, paper);
    }
    if (this.canvas.matches(":focus-visible")) {
      this.dot(camera, 3, paper, ink);
    }
    this.paintRuler(ink, paper);
    return this.trails.length > 0;
  }

  /**
   * @param {Mark} mark
   * @param {string} ink
   * @param {string} paper
   */
  paintMark({ box, label, share }, ink, paper) {
    const { pen, camera } = this;
    const lit = colour("hold");
    pen.setLineDash(share > 0 ? [] : [3, 4]);
    this.stroke(corners(box), true, share > 0 ? lit : colour("muted"), 1);
    pen.setLineDash([]);
    Object.assign(pen, { fillStyle: lit, globalAlpha: share / 5 }).fill();
    pen.globalAlpha = 1;
    const width = pen.measureText(label).width + 8;
    const fits = box.width * camera.zoom >= width && box.height * camera.zoom >= LABEL_PX;
    if (label && fits) {
      const { x, y } = camera.toScreen({ x: box.x + box.width / 2, y: box.y + box.height / 2 });
      Object.assign(pen, { fillStyle: paper }).fillRect(x - width / 2, y - LABEL_PX / 2, width, LABEL_PX);
      Object.assign(pen, { fillStyle: ink }).fillText(label, x - width / 2 + 4, y + 4);
    }
  }

  /** @param {string} ink */
  paintTrails(ink) {
    const now = performance.now();
    this.trails = this.trails.filter((trail) => now - trail.at < TRAIL_MS);
    for (const { from, to, at } of this.trails) {
      this.pen.globalAlpha = 1 - (now - at) / TRAIL_MS;
      this.pen.setLineDash([1, 4]);
      this.stroke([from, to], false, ink, 1.5);
      this.pen.setLineDash([]);
      this.dot(to, 5, "transparent", ink);
    }
    this.pen.globalAlpha = 1;
  }

  /**
   * The region is of the cell's lower left corner, and is drawn for its middle, where the eye expects it.
   * @param {Box} box
   * @param {OptimalRegion | null} optimum
   * @param {string} ink
   * @param {string} paper
   */
  paintChosen(box, optimum, ink, paper) {
    const middle = (/** @type {Point} */ { x, y }) => ({ x: x + box.width / 2, y: y + box.height / 2 });
    if (optimum) {
      const [region, violet] = [optimum.region.map(middle), colour("hold")];
      this.stroke(region, true, paper, 7);
      this.stroke(region, true, violet, 4);
      this.pen.fillStyle = `${violet}55`;
      this.pen.fill();
      this.pen.setLineDash([6, 5]);
      this.stroke([middle(box), middle(optimum.move)], false, violet, 2);
      this.pen.setLineDash([]);
      this.stroke(corners({ ...box, x: optimum.move.x, y: optimum.move.y }), true, violet, 2);
      this.dot(middle(optimum.move), 4, violet, paper);
    }
    const margin = Math.max(2, 7 - (Math.min(box.width, box.height) * this.camera.zoom) / 2) / this.camera.zoom;
    const ring = corners({
      x: box.x - margin,
      y: box.y - margin,
      width: box.width + 2 * margin,
      height: box.height + 2 * margin,
    });
    this.stroke(ring, true, paper, 5);
    this.stroke(ring, true, ink, 2.5);
  }

  /**
   * @param {string} ink
   * @param {string} paper
   */
  paintRuler(ink, paper) {
    const { pen, camera } = this;
    const length = roundUp(RULER_PX / camera.zoom);
    pen.fillStyle = paper;
    pen.fillRect(6, camera.height - 34, length * camera.zoom + 12, 28);
    pen.fillStyle = ink;
    pen.fillRect(12, camera.height - 14, length * camera.zoom, 2);
    pen.fillText(`${brief(length)} µm`, 12, camera.height - 19);
  }

  /**
   * @param {Point[]} points
   * @param {boolean} closed
   * @param {string} style
   * @param {number} width
   */
  stroke(points, closed, style, width) {
    this.pen.beginPath();
    points.map((point) => this.camera.toScreen(point)).forEach(({ x, y }) => this.pen.lineTo(x, y));
    if (closed) {
      this.pen.closePath();
    }
    Object.assign(this.pen, { strokeStyle: style, lineWidth: width }).stroke();
  }

  /**
   * @param {Point} point
   * @param {number} radius
   * @param {string} fillStyle
   * @param {string} strokeStyle
   */
  dot(point, radius, fillStyle, strokeStyle) {
    const { x, y } = this.camera.toScreen(point);
    this.pen.beginPath();
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
    Object.assign(this.pen, { fillStyle, strokeStyle, lineWidth: 1.5 }).fill();
    this.pen.stroke();
  }
}

/** @param {Box} box */
function corners({ x, y, width, height }) {
  return [
    { x, y },
    { x: x + width, y },
    { x: x + width, y: y + height },
    { x, y: y + height },
  ];
}
