// The map in Voltplan's window. It opens no connection: all comes and goes through `bridge`.
"use strict";

const BridgedTiles = L.GridLayer.extend({
  initialize(bridge, attribution) {
    L.setOptions(this, { attribution, maxNativeZoom: 19, updateWhenIdle: true, keepBuffer: 0 });
    this.bridge = bridge;
    this.waiting = new Map();
    this.on("tileunload", ({ tile }) => {
      if (this.waiting.delete(tile.dataset.key)) bridge.drop_tile(tile.dataset.key);
    });
  },

  createTile({ z, x, y }, done) {
    const tile = document.createElement("img");
    tile.dataset.key = `${z}/${x}/${y}`;
    tile.onload = () => done(null, tile);
    this.waiting.set(tile.dataset.key, tile);
    this.bridge.want_tile(tile.dataset.key);
    return tile;
  },

  receive(key, picture) {
    if (this.waiting.has(key)) this.waiting.get(key).src = picture;
    this.waiting.delete(key);
  },
});

function start(map, style) {
  const dayMap = (window.dayMap = new DayMap(map, style));
  new QWebChannel(qt.webChannelTransport, ({ objects: { bridge } }) => {
    const tellView = () => {
      const frame = new Frame(map, dayMap.under.MARGIN);
      const corner = (x, y) => map.unproject(frame.origin.add([x, y]));
      const [southWest, northEast] = [corner(0, frame.height), corner(frame.width, 0)];
      bridge.view(southWest.lat, southWest.lng, northEast.lat, northEast.lng, frame.zoom);
    };
    dayMap.backdropFollows = true;
    dayMap.on("rest", tellView);
    dayMap.on("pick", ({ selection: { van, kind, id } }) => {
      bridge.pick(van ?? "", kind ?? "", id ?? "");
    });
    dayMap.on("drop", ({ at }) => {
      const { kind, id } = dayMap.routes.selection;
      bridge.move(kind, id, at.lat, at.lng);
    });
    dayMap.circle.on("change", ({ at, km }) => bridge.circle(at.lat, at.lng, km));
    map.on("click", ({ latlng }) => bridge.click(latlng.lat, latlng.wrap().lng));
    map.on("contextmenu", (event) => {
      const stops = dayMap.hit(event).marks.filter((mark) => mark.kind === "customer");
      const { routes } = dayMap;
      const stop = stops.find((mark) => routes.isSelected(mark) || routes.isAmongSeveral(mark)) ?? stops[0];
      if (stop && !routes.isAmongSeveral(stop)) dayMap.pick(stop);
      dayMap.tip.replaceChildren();
      const { lat, lng } = event.latlng.wrap(), { x, y } = event.containerPoint;
      bridge.menu(stop?.id ?? "", lat, lng, Math.round(x), Math.round(y));
    });
    bridge.tile_ready.connect((key, picture) => dayMap.tiles?.receive(key, picture));
    bridge.updated.connect((serial, text) => {
      const update = JSON.parse(text);
      if (update.editable && !dayMap.editable) addEditing(dayMap, bridge);
      if ("crosshair" in update) map.getContainer().classList.toggle("aiming", update.crosshair);
      if ("tiles" in update) {
        dayMap.tiles?.remove();
        dayMap.tiles = update.tiles ? new BridgedTiles(bridge, update.tiles).addTo(map) : null;
      }
      dayMap.apply(update);
      dayMap.fire("update");
      afterPainting(() => bridge.drawn(serial));
    });
    bridge.loaded();
  });
}

/** What only the day's own map has: several stops at once, and the whole window. */
function addEditing(dayMap, bridge) {
  const { map, routes } = dayMap, lasso = new Lasso(map);
  const idsOf = (marks) => marks.filter(({ kind }) => kind === "customer").map(({ id }) => id);
  dayMap.editable = true;
  const button = dayMap.addButton(
    "lasso", dayMap.words.lasso,
    "M4 8.4C-1 6 1 1.5 7 1.5S15 9 7 9C2 9 2 6 4.5 7S5 12 2 13", () => lasso.arm(!lasso.armed),
  );
  dayMap.addButton(
    "whole", dayMap.words.whole,
    "M8 1H13V6M13 1L8.5 5.5M6 13H1V8M1 13L5.5 8.5", () => bridge.whole_window(),
  );
  lasso.on("armed", ({ armed }) => button.setAttribute("aria-pressed", armed));
  map.on("keydown", ({ originalEvent: { key } }) => key === "Escape" && lasso.arm(false));
  lasso.on("loop", ({ holds, adding }) => {
    const caught = idsOf(routes.marks.filter((mark) => holds(mark.at)));
    bridge.pick_several([...(adding ? routes.orders : []), ...caught]);
  });
  dayMap.on("toggle", ({ marks }) => {
    const here = idsOf(marks), others = routes.orders.filter((id) => !here.includes(id));
    const wasSelected = others.length < routes.orders.length;
    if (here.length) bridge.pick_several(wasSelected ? others : [...others, ...here]);
  });

  const chip = element("button", "several", map.getContainer());
  L.DomEvent.disableClickPropagation(chip).on(chip, "click", () => {
    const { left, bottom } = chip.getBoundingClientRect();
    bridge.menu(routes.orders[0], 0, 0, Math.round(left), Math.round(bottom));
  });
  dayMap.on("update pick", () => {
    const count = routes.orders.length;
    chip.textContent = count > 1 ? dayMap.words.several.replace("#", count) : "";
  });
}

/** A hidden page gets no animation frames, hence the time limit. */
function afterPainting(then) {
  const frame = () => new Promise(requestAnimationFrame);
  const pause = (milliseconds) => new Promise((end) => setTimeout(end, milliseconds));
  pause(0).then(() => Promise.race([frame().then(frame).then(frame), pause(400)])).then(then);
}
