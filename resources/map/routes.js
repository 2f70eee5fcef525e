// Routes, and the marks of depots, stops and chargers.
"use strict";

const RADIUS = 9.5;
const DIMMED = 0.25;

/** The day's places, and the plan that is laid over them. */
class Routes {
  places = [];
  routes = [];
  marks = [];
  selection = {};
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
      `${place.kind} ${place.id}`, { ...place, visits: [], details: [] },
    ]));
    for (const { van, colour, calls } of this.routes) {
      for (const call of calls) {
        const mark = marks.get(`${call.kind} ${call.id}`);
        if (!mark) continue; // removed since the plan was made
        mark.visits.push({ van, colour, number: call.number });
        mark.details.push(...call.tip);
        if (mark.fault !== "hard") mark.fault = call.fault || mark.fault;
      }
    }
    for (const { id, tip } of this.#plan.unserved) {
      Object.assign(marks.get(`customer ${id}`) ?? {}, { unserved: true, details: tip });
    }
    this.marks = [...marks.values()];
  }

  isSelected(mark) { return mark.kind === this.selection.kind && mark.id === this.selection.id; }

  /** The van that stands out, if it has a route. */
  get #van() { return this.routes.find(({ van }) => van === this.selection.van)?.van; }

  /** The marks at a canvas point: the nearest, then others at the very same place. */
  marksAt(x, y) {
    const reach = (mark) => Math.hypot(mark.x - x, mark.y - y) - (mark.full ? RADIUS : 3);
    const near = this.#painted.filter((mark) => reach(mark) < 3).sort((a, b) => reach(a) - reach(b));
    return near.filter((mark) => Math.hypot(mark.x - near[0].x, mark.y - near[0].y) < 1.5);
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
      pen.globalAlpha = mark.dimmed ? 1.5 * DIMMED : 1;
      this.#paintMark(pen, colours, mark);
      pen.restore();
    }
  }

  #paintRoute(pen, frame, colours, route, chosen) {
    route.points = frame.points(route.world);
    const path = trace(new Path2D(), route.points);
    const crowded = this.routes.length > 20 && !chosen;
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
      mark.rank = this.isSelected(mark) ? 0 : mark.kind === "depot" ? 1 : mark.idle ? 6
        : mark.dimmed ? 5 : mark.unserved || mark.fault ? 2 : mark.kind === "charger" ? 3 : 4;
      shown.push(mark);
    }
    shown.sort((a, b) => a.rank - b.rank);
    const count = (test) => shown.filter((m) => test(m) && frame.holds(m.x, m.y, frame.margin)).length;
    const manyStops = count((mark) => mark.rank === 4 || mark.rank === 5) > 220;
    const manyChargers = count((mark) => mark.idle) > 40, spacing = new Room();
    return shown.filter((mark) => {
      if (mark.idle && mark.rank && manyChargers) {
        mark.full = false;
        return room.isFree(mark.x, mark.y, 6, 6) && spacing.claim(mark.x, mark.y, 22, 22);
      }
      const size = mark.idle ? 12 : 2 * RADIUS;
      const wanted = mark.rank < 4 || mark.idle || !manyStops || (van && mark.visit?.van === van);
      // A charger must not cost the stop beside it its number: it steps aside.
      if (mark.rank === 3) this.#stepAside(mark, shown);
      mark.full = mark.rank < 2 || mark.rank === 3
        || (wanted && room.isFree(mark.x, mark.y, size / 2, size / 2));
      if (mark.full) room.take(mark.x, mark.y, size, size);
      return true;
    }).sort((a, b) => b.full - a.full || a.rank - b.rank);
  }

  #stepAside(charger, marks) {
    const gap = (mark) => Math.hypot(charger.x - mark.x, charger.y - mark.y);
    const other = marks.find((mark) => mark.kind !== "charger" && gap(mark) < 1.8 * RADIUS);
    if (!other) return;
    const angle = Math.atan2(charger.y - other.y, charger.x - other.x);
    charger.x = other.x + 1.8 * RADIUS * Math.cos(angle);
    charger.y = other.y + 1.8 * RADIUS * Math.sin(angle);
  }

  #paintNames(pen, frame, colours, towns, room) {
    const inView = ({ x, y }) => frame.holds(x, y, frame.margin);
    const stops = this.#painted.filter((mark) => mark.name && !mark.idle && inView(mark));
    const own = stops.length <= 24 ? stops.filter((mark) => mark.full && !mark.dimmed) : [];
    const written = new Set(), spacing = new Room();
    pen.font = `11px ${FONT}`;
    for (const place of [...own, ...towns]) {
      const name = place.name.length > 28 ? `${place.name.slice(0, 27)}…` : place.name;
      const { x, y } = place, isTown = !place.kind;
      if (written.has(name) || !frame.holds(x, y)) continue;
      if (isTown && !spacing.claim(x, y, 76, 44)) continue;
      const width = pen.measureText(name).width, side = width / 2 + RADIUS + 5;
      const spots = [[0, 0], [0, 19], [0, -19], [side, 0], [-side, 0]].slice(isTown ? 0 : 1);
      const spot = spots.find(([dx, dy]) => room.claim(x + dx, y + dy, width, 12));
      if (!spot) continue;
      written.add(name);
      haloText(pen, name, x + spot[0], y + spot[1], isTown ? colours.label : colours.ink, colours.land);
    }
  }

  #paintMark(pen, colours, mark) {
    const colour = mark.unserved ? colours.alarm
      : mark.idle ? colours.idle : mark.visit?.colour ?? colours.order;
    const { bolt, house } = this.style;
    if (!mark.full && mark.kind !== "depot") {
      disc(pen, mark.idle ? 2 : 3.5, mark.fault ? colours.alarm : colour, colours.paper, 0.8);
      return;
    }
    if (mark.kind === "depot") {
      tile(pen, RADIUS + 2, colours.ink, colours.paper, 2);
      glyph(pen, house, 7, colours.paper);
    } else if (mark.idle) {
      tile(pen, 6, colours.paper, colour, 1);
      glyph(pen, bolt, 4.2, colour);
      if (mark.closed) stroke(pen, new Path2D("M-7 7L7-7"), colours.alarm, 1.5);
    } else if (mark.kind === "charger") {
      tile(pen, RADIUS, colours.bolt, colour, 2.5);
      glyph(pen, bolt, 6.5, "#20262d");
    } else if (mark.unserved) {
      disc(pen, RADIUS - 1, colours.paper, colour, 2);
      stroke(pen, new Path2D("M-3.5-3.5L3.5 3.5M-3.5 3.5L3.5-3.5"), colour, 2.2);
    } else if (mark.visit) {
      disc(pen, RADIUS, colour, colours.paper, 1.5);
      pen.font = `600 ${mark.visit.number > 99 ? 8 : 10.5}px ${FONT}`;
      pen.fillStyle = inkOn(colour);
      pen.fillText(mark.visit.number, 0, 0.7);
    } else {
      disc(pen, 6, colour, colours.paper, 1.5);
    }
    if (mark.fault) {
      pen.translate(RADIUS, -RADIUS);
      disc(pen, 6, mark.fault === "hard" ? colours.alarm : colours.caution, colours.paper, 1.2);
      stroke(pen, new Path2D("M0-3V0.5M0 3V3.1"), colours.paper, 1.8);
    }
  }
}

function arrowheads(points, frame, size) {
  const SPACING = 110, path = new Path2D();
  for (let i = 1, due = SPACING / 2; i < points.length; i++) {
    const [[x0, y0], [x1, y1]] = [points[i - 1], points[i]];
    const length = Math.hypot(x1 - x0, y1 - y0);
    const [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
    for (; due < length; due += SPACING) {
      const [x, y] = [x0 + dx * due, y0 + dy * due];
      if (!frame.holds(x, y)) continue;
      const corner = (ahead, aside) => [
        x + (dx * ahead - dy * aside) * size, y + (dy * ahead + dx * aside) * size,
      ];
      trace(path, [corner(1, 0), corner(-0.8, 0.9), corner(-0.4, 0), corner(-0.8, -0.9)]);
    }
    due -= length;
  }
  return path;
}

function shape(pen, path, fill, edge, width) {
  pen.fillStyle = fill;
  pen.fill(path);
  stroke(pen, path, edge, width);
}

function disc(pen, radius, ...paint) {
  const path = new Path2D();
  path.arc(0, 0, radius, 0, 2 * Math.PI);
  shape(pen, path, ...paint);
}

function tile(pen, half, ...paint) {
  const path = new Path2D();
  path.roundRect(-half, -half, 2 * half, 2 * half, half / 2.5);
  shape(pen, path, ...paint);
}

function glyph(pen, corners, size, colour) {
  pen.fillStyle = colour;
  pen.fill(trace(new Path2D(), corners.map(([x, y]) => [x * size, y * size])));
}

/** Black or white, whichever reads better on a colour. */
function inkOn(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue > 150 ? "#14181d" : "#ffffff";
}
