// The floor plan. Names only ever go in as text.

import { multiples, roundStep } from "./chart.js";

const SEND_EVERY_MS = 70;
const BODY_M = 0.3;

function shape(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}

export class Plan {
  constructor(svg, move) {
    Object.assign(this, { svg, move, bounds: [Infinity, Infinity, -Infinity, -Infinity], drag: null });
    svg.addEventListener("pointermove", (event) => this.follow(event, false));
    for (const kind of ["pointerup", "pointercancel"]) svg.addEventListener(kind, (event) => this.follow(event, true));
  }

  // The plan only grows, and not while something is dragged across it.
  fit(points) {
    for (const [x, y] of this.drag ? [] : points) {
      const [left, bottom, right, top] = this.bounds;
      this.bounds = [Math.min(left, x - 1), Math.min(bottom, y - 1), Math.max(right, x + 1), Math.max(top, y + 1)];
    }
    const [left, bottom, right, top] = this.bounds;
    [this.width, this.height] = [this.svg.clientWidth, this.svg.clientHeight];
    this.scale = 0.9 * Math.min(this.width / (right - left), this.height / (top - bottom));
    this.middle = [(left + right) / 2, (bottom + top) / 2];
  }

  pixels([x, y]) {
    return [this.width / 2 + (x - this.middle[0]) * this.scale, this.height / 2 - (y - this.middle[1]) * this.scale];
  }

  metres(x, y) {
    return [this.middle[0] + (x - this.width / 2) / this.scale, this.middle[1] - (y - this.height / 2) / this.scale];
  }

  under(event) {
    const box = this.svg.getBoundingClientRect();
    return this.metres(event.clientX - box.left, event.clientY - box.top);
  }

  follow(event, last) {
    const drag = this.drag;
    if (!drag) return;
    if (last) this.drag = null;
    const place = this.under(event).map((value, axis) => value - drag.grip[axis]);
    drag.moved ||= Math.hypot(event.clientX - drag.from[0], event.clientY - drag.from[1]) > 3;
    if (drag.moved && (last || performance.now() - drag.sentAt > SEND_EVERY_MS)) {
      drag.sentAt = performance.now();
      this.move(drag.mover.name, [...place, drag.mover.place_m[2]]);
    }
  }

  grid() {
    const [[left, top], [right, bottom]] = [this.metres(0, 0), this.metres(this.width, this.height)];
    const [step, parts] = [roundStep(right - left, 16), []];
    for (const metres of multiples(step, left, right)) {
      const [x] = this.pixels([metres, 0]);
      parts.push(shape("line", { class: "grid", x1: x, x2: x, y1: 0, y2: this.height }));
      parts.push(shape("text", { class: "scale", x: x + 3, y: this.height - 4 }, `${metres} m`));
    }
    for (const metres of multiples(step, bottom, top)) {
      const [, y] = this.pixels([0, metres]);
      parts.push(shape("line", { class: "grid", x1: 0, x2: this.width, y1: y, y2: y }));
      if (y < this.height - 18) parts.push(shape("text", { class: "scale", x: 2, y: y - 3 }, metres));
    }
    return parts;
  }

  mover(mover) {
    const [x, y] = this.pixels(mover.place_m);
    const r = Math.max(mover.kind === "node" ? 0 : BODY_M * this.scale, 11);
    const outline = { body: `M${0.6 * r},${-r / 3} L${1.1 * r},0 L${0.6 * r},${r / 3} A${0.62 * r},${r} 0 1 1 ${0.6 * r},${-r / 3}`, vehicle: `M${-2 * r},${-r} H${1.5 * r} L${2.2 * r},0 L${1.5 * r},${r} H${-2 * r} Z` }[mover.kind];
    const turned = `translate(${x},${y}) rotate(${(-mover.heading * 180) / Math.PI})`;
    const group = shape("g", { class: mover.rides ? "mover rides" : "mover", "data-name": mover.name });
    group.append(shape(outline ? "path" : "circle", { class: "shape", transform: turned, ...(outline ? { d: outline } : { r }) }));
    group.append(shape("text", { x, y: y - (outline ? 1.5 * r : r) - 8, "text-anchor": "middle" }, mover.name));
    group.addEventListener("pointerdown", (event) => {
      if (mover.rides) return;
      const grip = this.under(event).map((value, axis) => value - mover.place_m[axis]);
      this.drag = { mover, grip, from: [event.clientX, event.clientY], sentAt: 0, moved: false };
      this.svg.setPointerCapture(event.pointerId);
    });
    return group;
  }

  draw({ movers, places }, link) {
    this.fit(movers.flatMap((mover) => [mover.place_m, ...mover.route_m]));
    const parts = this.grid();
    for (const { route_m } of movers) parts.push(shape("polyline", { class: "route", points: route_m.map((point) => this.pixels(point)).join(" ") }));
    if (link && Object.hasOwn(places, link.source) && Object.hasOwn(places, link.target)) {
      const [[x1, y1], [x2, y2]] = [link.source, link.target].map((name) => this.pixels(places[name]));
      parts.push(shape("line", { class: "link", x1, y1, x2, y2 }));
    }
    parts.push(...movers.map((mover) => this.mover(mover)));
    for (const [cx, cy] of Object.values(places).map((place) => this.pixels(place))) parts.push(shape("circle", { class: "antenna", cx, cy, r: 4 }));
    this.svg.replaceChildren(...parts);
  }
}
