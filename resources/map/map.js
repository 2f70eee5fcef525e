// The map as the user handles it. All text from a day goes in through `textContent`.
"use strict";

function element(tag, className, parent, text = "") {
  const made = L.DomUtil.create(tag, className, parent);
  made.textContent = text;
  return made;
}

function corners([south, west, north, east]) { return [[south, west], [north, east]]; }

/** Fires "rest" when the view settles, "pick" at a selection and "drop" when a mark is moved. */
class DayMap extends L.Evented {
  #colours;
  #framed = true; // the whole day stays in view until the user looks elsewhere
  #due = new Set();
  #timer;
  #scale = L.control.scale({ imperial: false });
  #credit = "";
  #home = null; // the box to show when there is nothing else
  tiles = null;
  words = {};
  editable = false;
  backdropFollows = false; // each new view is answered with a backdrop
  fitPadding = [0, 0]; // more room at the right and bottom

  constructor(map, style) {
    super();
    Object.assign(this, { map, style, backdrop: new Backdrop(style), routes: new Routes(style) });
    this.circle = new EditableCircle(map).on("change", () => { this.#framed = false; });
    map.createPane("backdrop").style.zIndex = 150; // under online tiles
    this.under = new CanvasLayer((pen, frame) => {
      this.backdrop.paint(pen, frame, this.#colours);
    }, "backdrop").addTo(map);
    this.over = new CanvasLayer((pen, frame) => {
      this.routes.paint(pen, frame, this.#colours, this.tiles ? {} : this.backdrop.names(frame));
    }, "overlayPane").addTo(map);
    this.tip = element("div", "card tip", map.getContainer());
    this.warning = element("div", "warning", map.getContainer());
    this.ring = L.marker([0, 0], {
      icon: L.divIcon({ className: "ring", iconSize: [32, 32] }),
      keyboard: false,
      bubblingMouseEvents: true,
    });
    map.attributionControl.setPrefix("Leaflet");
    const target = "M7 0V4M7 10V14M0 7H4M10 7H14M2.5 7A4.5 4.5 0 0 1 11.5 7A4.5 4.5 0 0 1 2.5 7";
    this.addButton("fit", "Show everything (Home)", target, () => this.fit());
    this.#listen();
    this.apply({ dark: false });
  }

  /** Take any of: dark, words, miles, places, plan, backdrops, selection, circle, home, fit, look. */
  apply(update) {
    if ("dark" in update) this.#setTheme(update.dark);
    if (update.words) this.#setWords(update.words);
    if (update.miles && this.#scale.options.metric) {
      this.#scale.remove();
      this.#scale = L.control.scale({ metric: false });
      if (this.plane === false) this.#scale.addTo(this.map);
    }
    if (update.places) {
      this.routes.setPlaces(update.places.marks);
      this.plane = update.places.plane;
      if (this.plane) this.#scale.remove();
      else this.#scale.addTo(this.map);
    }
    if (update.plan) {
      this.routes.setPlan(update.plan);
      this.warning.textContent = update.plan.warning;
    }
    if (update.backdrops) this.#setBackdrops(update.backdrops);
    if (update.selection) this.routes.select(update.selection);
    if ("circle" in update) this.circle.set(update.circle);
    if ("home" in update) this.#home = update.home;
    if (update.fit) this.fit();
    if (update.look) {
      this.#framed = false;
      this.map.fitBounds(corners(update.look), { maxZoom: 17, animate: false });
    }
    if (update.selection || update.places) this.#ringSelected(Boolean(update.selection));
    const patience = update.look && !update.backdrops ? this.#patience : 0;
    this.repaint("dark" in update || update.backdrops ? [this.over, this.under] : [this.over], patience);
  }

  /** Paint soon, once for all the changes that come in together. */
  repaint(layers, delay = 0) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.paintNow(), delay);
    layers.forEach((layer) => this.#due.add(layer));
  }

  /** Milliseconds to wait for a new view's backdrop, which saves painting the old one again. */
  get #patience() { return this.backdropFollows && this.backdrop.levels.length ? 400 : 0; }

  paintNow() {
    if (this.zooming) return; // its end paints everything
    [this.under, this.over].forEach((layer) => this.#due.has(layer) && layer.repaint());
    this.#due.clear();
    this.#placeRing();
  }

  fit() {
    this.#framed = true;
    const { marks, routes } = this.routes;
    const wanted = marks.filter((mark) => mark.kind !== "charger" || mark.visits.length);
    const positions = (wanted.length ? wanted : marks).map((mark) => mark.at);
    const { bounds: circle } = this.circle;
    if (circle) positions.push(circle.getSouthWest(), circle.getNorthEast());
    if (!positions.length && this.#home) positions.push(...corners(this.#home));
    if (!positions.length) return;
    const bounds = L.latLngBounds(positions);
    for (const { line } of routes) {
      for (let i = 0; i < line.length; i += 2) bounds.extend([line[i], line[i + 1]]);
    }
    this.map.fitBounds(bounds, {
      paddingTopLeft: [54, 22],
      paddingBottomRight: [30 + this.fitPadding[0], 32 + this.fitPadding[1]],
      maxZoom: 16,
      animate: false,
    });
  }

  /** What lies under a mouse event: the marks there, or else a route. */
  hit({ containerPoint }) {
    if (!this.over.frame?.fits(this.map)) this.paintNow();
    const { frame } = this.over;
    if (!frame) return { marks: [] };
    const { x, y } = this.map.containerPointToLayerPoint(containerPoint).subtract(frame.corner);
    const marks = this.routes.marksAt(x, y);
    return { marks, route: marks.length ? null : this.routes.routeAt(x, y) };
  }

  pick(mark, van = null) {
    const single = mark?.kind !== "depot" && mark?.visit;
    const selection = { van: single ? single.van : van, kind: mark?.kind, id: mark?.id };
    this.apply({ selection });
    this.fire("pick", { selection, mark });
  }

  describe(mark, parent, most = 9) {
    const number = mark.visit?.number ? `${mark.visit.number}. ` : "";
    element("b", "", parent, number + (mark.name || mark.id));
    const lines = [...mark.tip, ...mark.details];
    lines.slice(0, most).forEach((line) => element("div", "", parent, line));
    if (lines.length > most && most) element("div", "", parent, "…");
  }

  #listen() {
    const { map } = this, container = map.getContainer();
    map.on("zoomanim", () => { this.zooming = true; });
    map.on("moveend", () => {
      this.zooming = false;
      for (const layer of [this.under, this.over]) layer.follow(map.getCenter(), map.getZoom());
      this.repaint([this.under, this.over], this.#patience);
      this.fire("rest");
    });
    map.on("resize", () => this.#framed && this.fit());
    for (const name of ["wheel", "dblclick"]) {
      container.addEventListener(name, () => { this.#framed = false; }, true);
    }
    map.on("dragstart zoomanim", () => { this.#framed = false; });
    this.ring.on("dragstart", () => { this.dragging = true; });
    this.ring.on("dragend", () => {
      this.dragging = false;
      this.#framed = false;
      this.fire("drop", { at: this.ring.getLatLng().wrap() });
    });
    map.on("movestart mouseout", () => this.tip.replaceChildren());
    map.on("mousemove", (event) => this.#hover(event));
    map.on("click", (event) => {
      // Clicking again steps through the stops that share a place.
      const { marks, route } = this.hit(event);
      marks.sort((a, b) => a.id.localeCompare(b.id));
      const { ctrlKey, metaKey, shiftKey } = event.originalEvent;
      if (this.editable && (ctrlKey || metaKey || shiftKey)) {
        this.fire("toggle", { marks });
        return;
      }
      const next = marks.findIndex((mark) => this.routes.isSelected(mark)) + 1;
      this.pick(marks[next % marks.length], route?.van);
    });
    map.on("keydown", ({ originalEvent: { key } }) => {
      if (/^(Arrow.*|[-+=_])$/.test(key)) this.#framed = false;
      if (key === "Home") this.fit();
      if (key === "Escape") this.pick();
    });
  }

  #hover(event) {
    const { tip } = this, container = this.map.getContainer();
    const busy = event.originalEvent.buttons || container.classList.contains("aiming");
    const { marks, route } = busy ? { marks: [] } : this.hit(event);
    tip.replaceChildren();
    container.style.cursor = marks.length || route ? "pointer" : "";
    marks.slice(0, 6).forEach((mark, index) => this.describe(mark, tip, index ? 0 : 9));
    if (marks.length > 6) element("div", "", tip, `+ ${marks.length - 6}`);
    if (this.editable && !this.plane && marks.length) {
      const selected = marks.some((mark) => this.routes.isSelected(mark));
      const { drag, select, more } = this.words;
      const hints = [selected ? drag : select, marks[0].kind === "customer" && more];
      element("i", "", tip, hints.filter(Boolean).join(" · "));
    }
    if (route) {
      element("b", "", tip, route.van);
      [route.summary, route.warning].forEach((line) => element("div", "", tip, line));
    }
    const place = (at, size, room) => Math.max(4, at + size + 20 < room ? at + 16 : at - size - 16);
    tip.style.left = `${place(event.containerPoint.x, tip.offsetWidth, container.clientWidth)}px`;
    tip.style.top = `${place(event.containerPoint.y, tip.offsetHeight, container.clientHeight)}px`;
  }

  #ringSelected(bringIntoView) {
    const mark = this.routes.marks.find((each) => this.routes.isSelected(each));
    if (this.dragging) return;
    if (!mark) {
      this.ring.remove();
      return;
    }
    this.ring.setLatLng(mark.at).addTo(this.map);
    const movable = this.editable && !this.plane;
    this.ring.dragging[movable ? "enable" : "disable"]();
    if (bringIntoView && !this.map.getBounds().contains(mark.at)) {
      this.#framed = false;
      this.map.panTo(mark.at, { animate: false });
    }
  }

  /** The ring follows a mark that has stepped aside, but not while it is being dragged. */
  #placeRing() {
    const mark = this.routes.marks.find((each) => this.routes.isSelected(each));
    if (!mark || this.dragging || !this.over.frame) return;
    this.ring.setLatLng(this.map.layerPointToLatLng(this.over.frame.corner.add([mark.x, mark.y])));
  }

  #setBackdrops(levels) {
    this.backdrop.set(levels);
    const credits = new Set(levels.flatMap((level) => level.credits));
    this.map.attributionControl.removeAttribution(this.#credit);
    this.#credit = [...credits].join(" · ");
    this.map.attributionControl.addAttribution(this.#credit);
  }

  #setWords(words) {
    this.words = words;
    for (const [name, title] of Object.entries(words)) {
      const button = this.map.getContainer().querySelector(`.tool.${name}, .leaflet-control-${name}`);
      if (button) Object.assign(button, { title, ariaLabel: title });
    }
  }

  #setTheme(dark) {
    this.#colours = this.style[dark ? "dark" : "light"];
    const root = document.documentElement;
    root.classList.toggle("dark", dark);
    for (const [name, colour] of Object.entries(this.#colours)) {
      root.style.setProperty(`--${name}`, colour);
    }
  }

  /** A button under those that zoom. Its picture is an SVG path in a box of 14. */
  addButton(name, title, picture, act) {
    const button = element("a", `tool ${name}`, this.map.zoomControl.getContainer());
    Object.assign(button, { href: "#", title, role: "button" });
    button.innerHTML = `<svg viewBox="0 0 14 14"><path d="${picture}"/></svg>`;
    L.DomEvent.disableClickPropagation(button).on(button, "click", (event) => {
      event.preventDefault();
      act();
    });
    return button;
  }
}
