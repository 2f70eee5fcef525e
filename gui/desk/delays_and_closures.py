"""The legs and chargers of a plan, as tables in which to slow them down or close them."""

from gui.widgets.editable_table import Column, EditableTable, Row
from gui.widgets.plan_labels import name_of
from solver.analysis.what_if import driven_legs
from solver.model import Day, LegChange, Plan
from solver.model.clock import format_clock
from solver.model.words import phrase, tr

LEG_COLUMNS = {
    "time": Column(phrase("Driving time"), (0.05, 100), "×", 0.25),
    "energy": Column(phrase("Energy"), (0.05, 100), "×", 0.1),
    "delay_min": Column(phrase("Delay"), (0, 1440), "min", 5),
    "closed": Column(phrase("Closed")),
}


class LegChangesTable(EditableTable):
    def __init__(self, *fields: str) -> None:
        super().__init__(tr("Leg"), [_translated(LEG_COLUMNS[field]) for field in fields])
        self._fields = fields
        self._legs: dict[tuple[str, str], LegChange] = {}

    def list_legs(self, day: Day, plan: Plan, after: float = 0.0) -> None:
        """The legs that end after a time, with the day's changes to those not yet begun."""
        known = {(leg.origin, leg.destination): leg for leg in day.leg_changes}
        rows = {}
        for van, start, end in driven_legs(plan):
            key = (start.id, end.id)
            if end.arrival > after and key not in rows:
                plain = LegChange.model_validate({"from": start.id, "to": end.id})
                leg = self._legs[key] = known.get(key, plain) if start.departure >= after else plain
                text = f"{van} {format_clock(start.departure)}  {name_of(start)} → {name_of(end)}"
                rows[key] = Row(text, tuple(getattr(leg, field) for field in self._fields))
        self.set_rows(rows)

    def leg_changes(self) -> tuple[LegChange, ...]:
        return tuple(
            self._legs[key].replace(**dict(zip(self._fields, values, strict=True)))
            for key, values in self.changes().items()
        )


def charger_texts(day: Day, plan: Plan, after: float = 0.0) -> dict[str, str]:
    """The open chargers in words, by id. Those that the plan uses after a time come first."""
    uses: dict[str, list[str]] = {}
    for route in plan.routes:
        for stop in route.stops:
            if stop.charger and stop.departure > after:
                uses.setdefault(stop.charger, []).append(
                    tr("{} at {:clock}", route.vehicle, stop.start)
                )
    return {
        charger.id: f"{charger.label}, {charger.power_kw:g} kW"
        + (f": {', '.join(uses[charger.id])}" if charger.id in uses else "")
        for charger in sorted(day.chargers, key=lambda charger: charger.id not in uses)
        if not charger.closed
    }


def _translated(column: Column) -> Column:
    return column._replace(title=tr(column.title))
