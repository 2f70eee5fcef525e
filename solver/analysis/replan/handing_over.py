"""Orders whose goods go different ways: off a van that is taken out, or back after a part."""

from collections.abc import Container
from typing import Any

from solver.analysis.replan.van_states import served
from solver.engine.parts import ROUNDING
from solver.model import Customer, Day, Plan, VanState
from solver.model.clock import MINUTE
from solver.model.events import LONGEST_STEM, HandOver
from solver.model.vehicles import served_whole
from solver.model.words import tr, trn
from solver.model.working_day import hand_over


class Orders:
    """The working day's orders and the vans under way, which change together."""

    def __init__(self, day: Day, states: list[VanState], taken: Container[str]) -> None:
        self._day, self._taken = day, taken
        self.by_id = {customer.id: customer for customer in day.customers}
        self.states = {state.vehicle: state for state in states}
        self.event: dict[str, Any] = {"cancelled": [], "cut": {}, "waived": {}, "hand_overs": []}
        self.notes: list[str] = []

    def cancel(self, ids: Container[str]) -> None:
        """What is served stays in the day, and of a split order that is the parts served."""
        done = [stop for state in self.states.values() for stop in state.done]
        begun, whole, too_late = served(done), served_whole(done), []
        for order in [order for order in self.by_id.values() if order.id in ids]:
            if order.id not in begun:
                self.event["cancelled"].append(self.by_id.pop(order.id).id)
            elif order.id in whole:
                too_late.append(order.label)
            elif order.split:
                share = sum(s.share for s in done if s.kind == "customer" and s.id == order.id)
                self.by_id[order.id], self.event["cut"][order.id] = order.scaled(share), share
                self._keep_amounts(order, share)
                self.notes.append(
                    tr("{:.0%} of {} is served; the rest is cancelled.", share, order.label)
                )
        if too_late:
            self.notes.append(tr("Already served, so not cancelled: {:list}.", too_late))

    def hand_over(self, van: str) -> None:
        """Parcels must be fetched from a van that is out, unless it stands at their depot."""
        state = self.states[van]
        # What it has served of a group no longer ties the rest to it.
        tied = (id_ for id_, order in self.by_id.items() if order.together)
        self.event["waived"] |= dict.fromkeys(
            sorted(served(state.done).intersection(tied)), ("together",)
        )
        self.states[van] = state.replace(on_board=(), parts_on_board={})
        here = [
            d.id for d in self._day.depots if d.loads and (d.lat, d.lon) == (state.lat, state.lon)
        ]
        aboard = (self.by_id[id_] for id_ in state.on_board)
        left = [o for o in aboard if o.pickup or not here or o.depot not in (None, *here)]
        for order in left:
            self._fetch(order, state)
        if left:
            self.notes.append(
                trn(
                    "{van} is taken out, so its delivery must be fetched from where it stands.",
                    "{van} is taken out, so its {count} deliveries must be fetched from where it "
                    "stands.",
                    len(left),
                    van=van,
                )
            )

    def _fetch(self, order: Customer, state: VanState) -> None:
        parts, stem = state.parts_on_board.get(order.id, {}), order.id[:LONGEST_STEM]
        share, goods, until = 1.0, None, _end_of_ride(order, state)
        if parts and sum(parts.values()) < 1 - ROUNDING:
            share, goods = sum(parts.values()), self._unused(f"{stem} part {min(parts)}")
            self._keep_amounts(order, 1 - share)
        elif any(other.pickup == order.id for other in self.by_id.values()):
            goods = self._unused(f"{stem} delivery")
        stop = self._unused(f"{goods or stem}@{state.vehicle[:LONGEST_STEM]}")
        where = {"van": state.vehicle, "lat": state.lat, "lon": state.lon}
        handed = HandOver(order=order.id, stop=stop, goods=goods, share=share, until=until, **where)
        hand_over(handed, self.by_id)
        self.event["hand_overs"].append(handed)
        if until is not None:
            self.notes.append(
                tr(
                    "The longest ride for {} ends at {:clock}, which now closes its window.",
                    order.label,
                    until,
                )
            )

    def _keep_amounts(self, order: Customer, share: float) -> None:
        """Of an order that shrinks to this share, the parts that are served or loaded do not."""
        ids = (order.id, order.pickup)
        for van, state in self.states.items():
            done = [
                s.replace(share=s.share / share) if s.kind == "customer" and s.id in ids else s
                for s in state.done
            ]
            parts = {
                id_: {n: own / share for n, own in loaded.items()} if id_ == order.id else loaded
                for id_, loaded in state.parts_on_board.items()
            }
            self.states[van] = state.replace(done=done, parts_on_board=parts)

    def _unused(self, id_: str) -> str:
        while id_ in self.by_id or id_ in self._taken:
            id_ += "+"
        return id_


def overdue_rides(day: Day, found: Plan) -> tuple[dict[str, tuple[str, ...]], str]:
    """The rides to waive, so that goods on board are late and not driven home; and a note."""
    stranded = {entry.id for entry in found.unassigned}
    stranded &= {id_ for state in day.under_way for id_ in state.on_board}
    late = {c.id: c.label for c in day.customers if c.id in stranded and c.max_ride_min is not None}
    note = tr(
        "The longest ride cannot be kept for {:list}, which is delivered all the same.",
        late.values(),
    )
    return dict.fromkeys(late, ("max_ride_min",)), note


def _end_of_ride(order: Customer, state: VanState) -> float | None:
    if order.max_ride_min is None:
        return None
    loaded = (
        stop.departure
        for stop in state.done
        if (stop.id == order.pickup if order.pickup else stop.kind == "depot")
    )
    return max(loaded, default=state.time) + order.max_ride_min * MINUTE
