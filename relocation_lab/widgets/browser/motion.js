// How a shape gets from where it is to where the next frame has it.

/** @import { Point } from "./types.js" */
/** @typedef {(share: number) => Point[]} Motion */

/** @type {(from: Point, to: Point, share: number) => Point} */
const between = ([x0, y0], [x, y], share) => [x0 + share * (x - x0), y0 + share * (y - y0)];

/** @type {(from: Point, to: Point) => number} */
export const distance = ([x0, y0], [x, y]) => Math.hypot(x - x0, y - y0);

/**
 * The point at a share of a line's length.
 * @param {Point[]} line
 * @param {number} share
 * @returns {Point}
 */
export function along(line, share) {
  const lengths = line.slice(1).map((point, i) => distance(line[i], point));
  let left = share * lengths.reduce((sum, length) => sum + length, 0);
  for (const [i, length] of lengths.entries()) {
    if (left < length) return between(line[i], line[i + 1], left / length);
    left -= length;
  }
  return line[line.length - 1];
}

/** @type {(route: Point[]) => Motion} */
export const driving = (route) => (share) => [along(route, share)];

/** @type {(from: Point[], to: Point[]) => Motion} */
export function morphing(from, to) {
  const spread = (/** @type {Point[]} */ line) =>
    from.length === to.length ? line : Array.from({ length: 25 }, (_, i) => along(line, i / 24));
  const [starts, ends] = [spread(from), spread(to)];
  return (share) => starts.map((point, i) => between(point, ends[i], share));
}
