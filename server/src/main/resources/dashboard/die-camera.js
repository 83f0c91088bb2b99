const MARGIN_PX = 20;
const LEAST_ZOOM = 0.002;
const MOST_ZOOM = 400;
const STEP = 1.5;
const KEY_PAN_PX = 60;

/** A press that moves less than this is a click. */
const CLICK_PX = 4;

/** Which part of the die is in sight. The die is in µm with y up, and the screen in CSS pixels with y down. */
export class Camera {
  x = 0;
  y = 0;
  zoom = 1;
  width = 1;
  height = 1;
  /**
   * What it keeps in sight, until the user moves it.
   * @type {Box | null}
   */
  framed = null;
  steered = false;

  /** @param {() => void} moved */
  constructor(moved) {
    this.moved = moved;
  }

  /** @param {Point} point */
  toScreen({ x, y }) {
    return { x: this.width / 2 + (x - this.x) * this.zoom, y: this.height / 2 - (y - this.y) * this.zoom };
  }

  /** @param {Point} point */
  toDie({ x, y }) {
    return { x: this.x + (x - this.width / 2) / this.zoom, y: this.y - (y - this.height / 2) / this.zoom };
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  resize(width, height) {
    Object.assign(this, { width, height });
    this.frame(this.framed);
    this.moved();
  }

  /** @param {Box | null} box */
  frame(box) {
    if (box) {
      this.framed = box;
      this.x = box.x + box.width / 2;
      this.y = box.y + box.height / 2;
      this.zoom = within(
        Math.min((this.width - 2 * MARGIN_PX) / (box.width || 1), (this.height - 2 * MARGIN_PX) / (box.height || 1)),
      );
      this.moved();
    }
  }

  /**
   * @param {number} right in pixels, like `down`
   * @param {number} down
   */
  pan(right, down) {
    this.x -= right / this.zoom;
    this.y += down / this.zoom;
    this.framed = null;
    this.steered = true;
    this.moved();
  }

  /**
   * @param {number} steps in; out if negative
   * @param {Point} still the point of the screen that stays where it is
   */
  zoomBy(steps, still = { x: this.width / 2, y: this.height / 2 }) {
    const anchor = this.toDie(still);
    this.zoom = within(this.zoom * STEP ** steps);
    const drifted = this.toScreen(anchor);
    this.pan(still.x - drifted.x, still.y - drifted.y);
  }

  /**
   * Follows the pointer, the wheel and the keys on a node.
   * @param {HTMLElement} node
   * @param {(point: Point) => void} pick takes a place on the die
   * @param {Record<string, () => void>} moreKeys
   */
  steerFrom(node, pick, moreKeys) {
    /** @type {{last: Point, travelled: number} | null} */
    let drag = null;
    const at = (/** @type {MouseEvent} */ event) => ({ x: event.offsetX, y: event.offsetY });
    node.addEventListener("pointerdown", (event) => {
      if (event.isPrimary && event.button === 0) {
        node.setPointerCapture(event.pointerId);
        drag = { last: at(event), travelled: 0 };
      }
    });
    node.addEventListener("pointermove", (event) => {
      if (drag && event.isPrimary) {
        const [right, down] = [event.offsetX - drag.last.x, event.offsetY - drag.last.y];
        drag = { last: at(event), travelled: drag.travelled + Math.hypot(right, down) };
        this.pan(right, down);
      }
    });
    node.addEventListener("pointerup", (event) => drag && drag.travelled < CLICK_PX && pick(this.toDie(at(event))));
    node.addEventListener("lostpointercapture", () => (drag = null));
    const wheel = (/** @type {WheelEvent} */ event) => {
      event.preventDefault();
      this.zoomBy(-event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 200 : 6), at(event));
    };
    node.addEventListener("wheel", wheel, { passive: false });
    /** @type {Record<string, () => void>} */
    const keys = {
      ArrowLeft: () => this.pan(KEY_PAN_PX, 0),
      ArrowRight: () => this.pan(-KEY_PAN_PX, 0),
      ArrowUp: () => this.pan(0, KEY_PAN_PX),
      ArrowDown: () => this.pan(0, -KEY_PAN_PX),
      "+": () => this.zoomBy(1),
      "=": () => this.zoomBy(1),
      "-": () => this.zoomBy(-1),
      Enter: () => pick({ x: this.x, y: this.y }),
      ...moreKeys,
    };
    node.addEventListener("keydown", (event) => {
      if (Object.hasOwn(keys, event.key) && !event.ctrlKey && !event.metaKey) {
        event.preventDefault();
        keys[event.key]();
      }
    });
  }
}

/** @param {number} zoom */
function within(zoom) {
  return Math.min(MOST_ZOOM, Math.max(LEAST_ZOOM, zoom));
}
