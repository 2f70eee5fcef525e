// How depots, stops and chargers look.
"use strict";

const RADIUS = 9.5;

/** Paint a mark round the pen's origin. */
function paintMark(pen, { bolt, house }, colours, mark) {
  const colour = mark.unserved ? colours.alarm
    : mark.idle ? colours.idle : mark.visit?.colour ?? colours.order;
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
    if (mark.others.length) { // a second disc peeps out, as in a pile
      pen.translate(3.5, 3);
      disc(pen, RADIUS, colour, colours.paper, 1.5);
      pen.translate(-3.5, -3);
    }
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
