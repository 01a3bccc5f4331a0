// One panel: its title, its picture and its legend.

import { assign, html, svg, write } from "./dom.js";
import { driving, morphing } from "./motion.js";
import { Sprite } from "./sprite.js";

/** @import { Film, Look, Panel, Point } from "./types.js" */
/** @import { Motion } from "./motion.js" */

const LAYERS = 8;
const HEAD_START = 25; // milliseconds in which a new frame gets to the screen before things move

export class Canvas {
  constructor() {
    /** @type {Map<string, Sprite>} */
    this.sprites = new Map();
    /** @type {Sprite | null} The pointer has it, so a new frame must not move it. */
    this.held = null;
    this.plane = [0, 0, 1, 1];
    this.layers = Array.from({ length: LAYERS }, () => svg("g"));
    this.overlay = svg("g", { class: "rl-overlay", "aria-hidden": true });
    this.picture = svg("svg", { role: "group", tabindex: 0 }, ...this.layers, this.overlay);
    this.title = html("div", { class: "rl-title" });
    this.legend = html("div", { class: "rl-legend" });
    this.element = html("div", { class: "rl-panel" }, this.title, this.picture, this.legend);
    this.legendShown = "";
    this.animation = 0;
    /** @type {Map<Sprite, Motion>} */
    this.motions = new Map();
  }

  /**
   * @param {Panel} panel
   * @param {Film} film
   * @param {number} direction 1 or -1 from a neighbouring step, along routes; else 0.
   * @param {number} duration In milliseconds.
   */
  show(panel, film, direction, duration) {
    this.plane = panel.plane;
    write(this.title, panel.title);
    const [, , width, height] = panel.box;
    const style = `flex: ${width} 1 ${0.7 * width}px; --rl-aspect: ${width / height}`;
    assign(this.element, { style });
    assign(this.picture, { viewBox: panel.box.join(" "), "aria-label": panel.title });
    this.showLegend(panel, film);

    const stale = new Map(this.sprites);
    const moving = this.motions;
    this.motions = new Map();
    for (const shape of panel.shapes.map((position) => film.shapes[position])) {
      const look = film.looks[shape.style];
      let sprite = stale.get(shape.key);
      if (sprite?.shape.style === shape.style) stale.delete(shape.key);
      else {
        sprite = new Sprite(shape, look);
        this.layers[look.layer].append(sprite.element);
        this.sprites.set(shape.key, sprite);
        if (direction > 0 && shape.route) this.motions.set(sprite, driving(shape.route));
        continue;
      }
      if (sprite.shape === shape && !moving.has(sprite)) continue;
      const route = direction > 0 ? shape.route : direction && sprite.shape.route?.toReversed();
      sprite.dress(shape);
      if (sprite === this.held) continue;
      if (route) this.motions.set(sprite, driving(route));
      else if (look.kind === "mesh") sprite.place(shape.points);
      else if (String(sprite.points) !== String(shape.points)) {
        this.motions.set(sprite, morphing(sprite.points, shape.points));
      }
    }
    for (const [key, sprite] of stale) {
      if (this.sprites.get(key) === sprite) this.sprites.delete(key);
      const heir = this.sprites.get(key)?.element ?? this.picture;
      if (sprite.element === document.activeElement) heir.focus({ preventScroll: true });
      sprite.element.remove();
    }
    this.animate(duration);
  }

  /** @param {number} duration */
  animate(duration) {
    const run = ++this.animation;
    const began = performance.now() + HEAD_START;
    const advance = () => {
      if (run !== this.animation) return;
      const elapsed = Math.max(performance.now() - began, 0);
      const share = duration && this.motions.size ? elapsed / duration : 1;
      const eased = Math.sin((Math.PI / 2) * share) ** 1.5;
      for (const [sprite, motion] of this.motions) {
        if (sprite !== this.held) sprite.place(share < 1 ? motion(eased) : sprite.shape.points);
      }
      if (share >= 1) this.motions.clear();
      else if (elapsed) requestAnimationFrame(advance);
      else setTimeout(advance, HEAD_START);
    };
    advance();
  }

  /**
   * @param {Panel} panel
   * @param {Film} film
   */
  showLegend({ legend }, { looks }) {
    if (String(legend) === this.legendShown) return;
    this.legendShown = String(legend);
    this.legend.replaceChildren(
      ...legend.map(([label, style, ink]) =>
        html("span", {}, ...(style ? [sample(style, looks[style], ink)] : []), label),
      ),
    );
  }

  /** @type {(event: MouseEvent) => Point} Where in the picture's pixels the pointer is. */
  locate(event) {
    const matrix = this.picture.getScreenCTM()?.inverse();
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(matrix);
    return [x, y];
  }

  /** @type {(point: Point) => Point} The same place in Python's coordinates. */
  inPlane([x, y]) {
    const [left, top, width, height] = this.plane;
    return [left + x * width, top - y * height];
  }

  /** @param {EventTarget | null} target */
  spriteAt(target) {
    const group = target instanceof Element ? target.closest("[data-key]") : null;
    return this.sprites.get(group?.getAttribute("data-key") ?? "");
  }
}

/** @type {(style: string, look: Look, ink: string) => SVGElement} A style, for a legend. */
function sample(style, look, ink) {
  const corners = { area: "3,2 3,12 19,12 19,2", marker: "11,7" }[String(look.kind)] ?? "0,7 22,7";
  const points = /** @type {Point[]} */ (corners.split(" ").map((p) => p.split(",").map(Number)));
  const shape = { key: "", style, points, colour: ink || undefined };
  const small = { ...look, head: 0, size: Math.min(look.size, look.kind === "marker" ? 11 : 8) };
  const { element } = new Sprite(shape, small);
  return svg("svg", { viewBox: "0 0 22 14", "aria-hidden": true }, element);
}
