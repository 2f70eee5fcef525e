// The map as a file of its own, with a list of vans and a navigation link for each stop.
"use strict";

function start(map, style, content) {
  const dayMap = (window.dayMap = new DayMap(map, style));
  const legend = element("div", "card legend", document.body);
  element("h1", "", legend, content.title);
  const buttons = content.plan.routes.map(({ van, colour, summary, warning }) => {
    const button = element("button", "", legend);
    button.style.borderColor = colour;
    element("b", "", button, van);
    element("div", "", button, summary);
    element("div", "alarm", button, warning);
    button.onclick = () => dayMap.pick(null, dayMap.routes.selection.van === van ? null : van);
    return [van, button];
  });
  content.remarks.forEach((remark) => element("p", "", legend, remark));

  dayMap.on("pick", ({ selection, mark }) => {
    buttons.forEach(([van, button]) => button.setAttribute("aria-pressed", van === selection.van));
    if (!mark) return;
    const card = element("div", "card");
    dayMap.describe(mark, card, 30);
    if (mark.link) {
      const link = element("a", "", card, content.navigate);
      Object.assign(link, { href: mark.link, target: "_blank", rel: "noreferrer" });
    }
    dayMap.tip.replaceChildren();
    map.openPopup(card, mark.at, { offset: [0, -8], autoPanPaddingTopLeft: [48, 8] });
  });

  const beside = legend.offsetLeft > 100;
  dayMap.fitPadding = beside ? [legend.offsetWidth, 0] : [0, legend.offsetHeight];
  const dark = matchMedia("(prefers-color-scheme: dark)").matches;
  dayMap.apply({ ...content, dark, fit: true });
}
