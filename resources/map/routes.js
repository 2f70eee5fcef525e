// Routes, and the marks of depots, stops and chargers.
"use strict";

const DIMMED = 0.25;
// With more than these in view, lines are thin, stops are dots, and chargers are thinned out.
const MANY_ROUTES = 20, MANY_STOPS = 220, MANY_CHARGERS = 40;
const FEW_STOPS = 24; // up to this many are named
// Who gets room first.
const RANK = { selected: 0, depot: 1, fault: 2, charging: 3, stop: 4, dimmed: 5, idle: 6 };

/** The day's places, and the plan that is laid over them. */
class Routes {
  places = [];
  routes = [];
  marks = [];
  selection = {};
  #several = new Set();
  #plan = { routes: [], unserved: [] };
  #painted = []; // marks from the top down

  constructor(style) { this.style = style; }

  setPlaces(places) {
    this.places = places.map((place) => ({ ...place, world: toWorld(place.at) }));
    this.#join();
  }

  setPlan(plan) {
    this.#plan = plan;
    this.routes = plan.routes.map((route) => ({ ...route, world: toWorld(route.line) }));
    this.#join();
  }

  #join() {
    const marks = new Map(this.places.map((place) => [
      `${place.kind} ${place.id}`, { ...place, visits: [], details: [], others: [] },
    ]));
    for (const { van, colour, calls } of this.routes) {
      for (const call of calls) {
        const mark = marks.get(`${call.kind} ${call.id}`);
        if (!mark) continue; // removed since the plan was made
        mark.visits.push({ van, colour, number: call.number });
        mark.details.push(...call.tip);
        if (mark.fault !== "hard") mark.fault = call.fault || mark.fault;
        if (call.with && mark.visits.length === 1) this.#gather(marks.get(`customer ${call.with}`), mark);
      }
    }
    for (const { id, tip } of this.#plan.unserved) {
      const mark = marks.get(`customer ${id}`);
      if (!mark) continue;
      mark.details.push(...tip);
      if (mark.visits.length) mark.fault ||= "soft"; // only a part of a split order is left out
      else mark.unserved = true;
    }
    this.marks = [...marks.values()];
  }

  /** Orders that are served from one parking place share the first one's mark. */
  #gather(first, mark) {
    if (!first || first === mark) return;
    mark.first = first;
    first.others.push(mark);
    if (first.fault !== "hard") first.fault = mark.fault || first.fault;
  }

  select(selection) {
    this.selection = selection;
    this.#several = new Set(selection.several);
  }

  /** The ids of the selected stops, be they one or several. */
  get orders() {
    return this.selection.kind === "customer" ? [this.selection.id] : [...this.#several];
  }

  isAmongSeveral(mark) { return mark.kind === "customer" && this.#several.has(mark.id); }

  isSelected(mark) { return mark.kind === this.selection.kind && mark.id === this.selection.id; }

  /** The van that stands out, if it has a route. */
  get #van() { return this.routes.find(({ van }) => van === this.selection.van)?.van; }

  /** The marks at a canvas point: the nearest, then others at the very same place. */
  marksAt(x, y) {
    const reach = (mark) => Math.hypot(mark.x - x, mark.y - y) - (mark.full ? RADIUS : 3);
    const near = this.#painted.filter((mark) => reach(mark) < 3).sort((a, b) => reach(a) - reach(b));
    const here = near.filter((mark) => Math.hypot(mark.x - near[0].x, mark.y - near[0].y) < 1.5);
    return [...new Set(here.flatMap((mark) => [mark, ...mark.others]))];
  }

  routeAt(x, y) {
    const point = L.point(x, y);
    const touches = (points) => points.some((end, i) => i > 0
      && L.LineUtil.pointToSegmentDistance(point, L.point(points[i - 1]), L.point(end)) < 5);
    return this.routes.find(({ points }) => points && touches(points));
  }

  paint(pen, frame, colours, names) {
    const van = this.#van, room = new Room();
    const inOrder = [...this.routes].sort((a, b) => (a.van === van) - (b.van === van));
    for (const route of inOrder) {
      pen.globalAlpha = van && route.van !== van ? DIMMED : this.#plan.stale ? 0.45 : 1;
      this.#paintRoute(pen, frame, colours, route, route.van === van);
    }
    pen.globalAlpha = 1;
    this.#painted = this.#arrange(frame, room, van);
    this.#paintNames(pen, frame, colours, names, room);
    for (let i = this.#painted.length - 1; i >= 0; i--) {
      const mark = this.#painted[i];
      pen.save();
      pen.translate(mark.x, mark.y);
      if (this.isAmongSeveral(mark)) disc(pen, mark.full ? RADIUS + 4 : 7, colours.paper, colours.ink, 2.5);
      if (mark.dimmed && mark.full) disc(pen, RADIUS - 1, colours.land, colours.land, 1);
      pen.globalAlpha = mark.dimmed ? 1.8 * DIMMED : 1;
      paintMark(pen, this.style, colours, mark);
      pen.restore();
    }
  }

  #paintRoute(pen, frame, colours, route, chosen) {
    route.points = frame.points(route.world);
    const path = trace(new Path2D(), route.points);
    const crowded = this.routes.length > MANY_ROUTES && !chosen;
    const width = chosen ? 4 : crowded ? 1.6 : 3;
    if (!crowded) stroke(pen, path, colours.paper, width + 2.5);
    stroke(pen, path, route.colour, width, route.warning ? [width, 2.5 * width] : []);
    if (crowded) return;
    pen.fillStyle = route.colour;
    pen.fill(arrowheads(route.points, frame, width + 2.5));
  }

  /** Give the marks that matter most their full size, and the rest a dot where it is crowded. */
  #arrange(frame, room, van) {
    const shown = [];
    for (const mark of this.marks) {
      [mark.x, mark.y] = [frame.x(mark.world[0]), frame.y(mark.world[1])];
      if (!frame.holds(mark.x, mark.y, -RADIUS)) continue;
      const used = mark.visits.length > 0;
      mark.visit = mark.visits.find((visit) => visit.van === van) ?? mark.visits[0];
      mark.dimmed = Boolean(van) && used && mark.visit.van !== van && mark.kind !== "depot";
      mark.idle = mark.kind === "charger" && !used;
      mark.rank = this.#rank(mark);
      if (!mark.first || mark.rank === RANK.selected || standsApart(mark, frame)) shown.push(mark);
    }
    shown.sort((a, b) => a.rank - b.rank);
    const count = (test) => shown.filter((m) => test(m) && frame.holds(m.x, m.y, frame.margin)).length;
    const manyStops = count((mark) => mark.kind === "customer") > MANY_STOPS;
    const manyChargers = count((mark) => mark.idle) > MANY_CHARGERS, spacing = new Room();
    return shown.filter((mark) => {
      if (mark.rank === RANK.idle && manyChargers) {
        mark.full = false;
        return room.isFree(mark.x, mark.y, 6, 6) && spacing.claim(mark.x, mark.y, 22, 22);
      }
      const size = mark.idle ? 12 : 2 * RADIUS;
      const wanted = !manyStops || mark.rank === RANK.fault || (van && mark.visit?.van === van);
      // A charger must not cost the stop beside it its number: it steps aside.
      if (mark.kind === "charger" && !manyStops) this.#stepAside(mark, shown, RADIUS + size / 2 - 2);
      mark.full = [RANK.selected, RANK.depot, RANK.charging].includes(mark.rank)
        || (wanted && !mark.first && room.isFree(mark.x, mark.y, size / 1.6, size / 1.6));
      if (mark.full) room.take(mark.x, mark.y, size, size);
      return true;
    }).sort((a, b) => b.full - a.full || a.rank - b.rank);
  }

  #rank(mark) {
    if (this.isSelected(mark)) return RANK.selected;
    if (mark.kind === "depot") return RANK.depot;
    if (mark.idle) return RANK.idle;
    if (mark.dimmed) return RANK.dimmed;
    if (mark.kind === "charger") return RANK.charging;
    return mark.unserved || mark.fault || this.isAmongSeveral(mark) ? RANK.fault : RANK.stop;
  }

  #stepAside(charger, marks, distance) {
    const gap = (mark) => Math.hypot(charger.x - mark.x, charger.y - mark.y);
    const other = marks.find((mark) => mark.kind !== "charger" && gap(mark) < distance);
    if (!other) return;
    const angle = Math.atan2(charger.y - other.y, charger.x - other.x);
    charger.x = other.x + distance * Math.cos(angle);
    charger.y = other.y + distance * Math.sin(angle);
  }

  #paintNames(pen, frame, colours, { towns = [], streets = [] }, room) {
    const inView = ({ x, y }) => frame.holds(x, y, frame.margin);
    const stops = this.#painted.filter((mark) => !mark.idle && inView(mark));
    const own = stops.length <= FEW_STOPS ? stops.filter((mark) => mark.name && !mark.dimmed) : [];
    const written = new Set(), spacing = new Room();
    const lines = new Room();
    stops.forEach(({ x, y }) => room.take(x, y, 8, 8));
    if (this.routes.length <= MANY_ROUTES) {
      this.routes.forEach(({ points }) => lines.takeLine(points, frame));
    }
    pen.font = `11px ${FONT}`;
    for (const place of [...own, ...towns]) {
      const name = place.name.length > 28 ? `${place.name.slice(0, 27)}…` : place.name;
      const { x, y } = place, isTown = !place.kind;
      if (written.has(name) || !frame.holds(x, y)) continue;
      if (isTown && !spacing.claim(x, y, 76, 44)) continue;
      const width = pen.measureText(name).width, side = width / 2 + RADIUS + 5;
      const spots = [[0, 0], [0, 19], [0, -19], [side, 0], [-side, 0]].slice(isTown ? 0 : 1);
      const freeIn = (where) => ([dx, dy]) => where.isFree(x + dx, y + dy, width, 12);
      const free = spots.filter(freeIn(room)), spot = free.find(freeIn(lines)) ?? free[0];
      if (!spot) continue;
      room.take(x + spot[0], y + spot[1], width + 8, 12);
      written.add(name);
      haloText(pen, name, x + spot[0], y + spot[1], isTown ? colours.label : colours.ink, colours.land);
    }
    nameStreets(pen, frame, colours, streets, room, lines);
  }
}

/** Close up, a door that the driver walks to gets a dot beside its site's mark. */
function standsApart({ x, y, first }, frame) {
  return Math.hypot(x - frame.x(first.world[0]), y - frame.y(first.world[1])) > RADIUS + 4;
}

function arrowheads(points, frame, size) {
  const SPACING = 110, path = new Path2D(), room = new Room();
  for (let i = 1, due = SPACING / 2; i < points.length; i++) {
    const [[x0, y0], [x1, y1]] = [points[i - 1], points[i]];
    const length = Math.hypot(x1 - x0, y1 - y0);
    const [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
    for (; due < length; due += SPACING) {
      const [x, y] = [x0 + dx * due, y0 + dy * due];
      if (!frame.holds(x, y) || !room.claim(x, y, 3 * size, 3 * size)) continue;
      const corner = (ahead, aside) => [
        x + (dx * ahead - dy * aside) * size, y + (dy * ahead + dx * aside) * size,
      ];
      trace(path, [corner(1, 0), corner(-0.8, 0.9), corner(-0.4, 0), corner(-0.8, -0.9)]);
    }
    due -= length;
  }
  return path;
}
