// The line to Python. One request is on its way at a time, so none can go stale in the kernel.

/** @import { Call, Film, Model, Status } from "./types.js" */
/** @typedef {{ id: string, call: Call, series: string, sent: number, heard?: boolean }} Request */

const PATIENCE = 400; // milliseconds after which a newer request stops the one that it replaces

export class Link {
  constructor() {
    /** @type {Model | null} Null in a reopened notebook, and after the kernel has gone. */
    this.model = null;
    /** @type {Film | null} */
    this.film = null;
    /** @type {Status | null} */
    this.status = null;
    /** @type {Request | null} */
    this.flying = null;
    /** @type {Request[]} */
    this.waiting = [];
    /** @type {Set<() => void>} */
    this.listeners = new Set();
  }

  /** @param {Model} model */
  attach(model) {
    let source = "";
    const hear = () => {
      if (this.model !== model) return;
      if (source !== model.get("film")) {
        source = model.get("film");
        this.film = JSON.parse(source);
      }
      this.status = JSON.parse(model.get("status"));
      if (this.status?.answered === this.flying?.id) this.flying = null;
      this.proceed();
    };
    const lose = () => {
      if (this.model !== model) return;
      this.model = this.flying = null;
      this.waiting = [];
      this.proceed();
    };
    this.model = model;
    this.flying = null;
    model.on("change:status", hear);
    model.on("msg:custom", ({ working }) => {
      if (this.flying && this.flying.id === working) this.flying.heard = true;
    });
    for (const event of ["comm_live_update", "comm:close", "destroy"]) model.on(event, lose);
    hear();
  }

  /**
   * @param {Call} call
   * @param {string} series A request replaces the one before it, if they are of one series.
   * @returns {boolean} Whether there is a kernel to ask.
   */
  ask(call, series = "") {
    if (!this.model) return false;
    const { flying, waiting } = this;
    if (series && waiting.at(-1)?.series === series) waiting.pop();
    const outdated = series && flying?.series === series && !waiting.length;
    if (outdated && performance.now() - flying.sent > PATIENCE) this.interrupt();
    waiting.push({ id: String(Math.random()), call, series, sent: 0 });
    // A step is on the screen before Python is told, so that the kernel does not compete with it.
    if (series === "step") setTimeout(() => this.proceed(), 40);
    else this.proceed();
    return true;
  }

  /** Give up everything that was asked. */
  stop() {
    this.waiting = [];
    this.interrupt();
  }

  interrupt() {
    if (this.flying) this.model?.send({ stop: this.flying.id });
  }

  /** @returns {Request[]} */
  get open() {
    return this.flying ? [this.flying, ...this.waiting] : this.waiting;
  }

  proceed() {
    const next = this.flying ? null : this.waiting.shift();
    if (next) {
      this.flying = { ...next, sent: performance.now() };
      this.model?.send({ id: next.id, call: next.call, series: next.series });
    }
    for (const listener of this.listeners) listener();
  }
}

/**
 * An explorer's HTML and its widget's model reach the page apart, in either order, and meet here.
 * @param {string} id
 */
export function linkOf(id) {
  const page = /** @type {{ relocationLabLinks?: Map<string, Link> }} */ (globalThis);
  page.relocationLabLinks ??= new Map();
  const link = page.relocationLabLinks.get(id) ?? new Link();
  page.relocationLabLinks.set(id, link);
  return link;
}
