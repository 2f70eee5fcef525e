"""Orders whose goods go different ways: off a van that is taken out, or back after a part."""

from collections.abc import Container

from solver.analysis.replan.van_states import served, served_whole
from solver.engine.parts import ROUNDING, scaled
from solver.model import Customer, Day, VanState
from solver.model.clock import DAY, MINUTE, Window, format_clock

_HANDOVER = {"service_min": 1.0, "parking_min": 5.0}
_LONGEST_STEM = 90  # of an id


class Orders:
    """The day's orders and the vans under way, which change together."""

    def __init__(self, day: Day, states: list[VanState]) -> None:
        self._day = day
        self.by_id = {customer.id: customer for customer in day.customers}
        self.states = {state.vehicle: state for state in states}
        self.notes: list[str] = []

    def cancel(self, ids: Container[str]) -> None:
        """What is served stays in the day, and of a split order that is the parts served."""
        done = [stop for state in self.states.values() for stop in state.done]
        begun, whole, too_late = served(done), served_whole(done), []
        for order in [order for order in self.by_id.values() if order.id in ids]:
            if order.id not in begun:
                del self.by_id[order.id]
            elif order.id in whole:
                too_late.append(order.label)
            elif order.split:
                share = sum(s.share for s in done if s.kind == "customer" and s.id == order.id)
                self._shrink(order, share)
                self.notes.append(f"{share:.0%} of {order.label} is served; the rest is cancelled.")
        if too_late:
            self.notes.append(f"Already served, so not cancelled: {', '.join(too_late)}.")

    def hand_over(self, van: str) -> None:
        """Parcels must be fetched from a van that is out, unless it stands at their depot."""
        state = self.states[van]
        # What it has served of a group no longer ties the rest to it.
        for id_ in served(state.done) & self.by_id.keys():
            self.by_id[id_] = self.by_id[id_].replace(together="")
        self.states[van] = state.replace(on_board=(), parts_on_board={})
        here = [
            d.id for d in self._day.depots if d.loads and (d.lat, d.lon) == (state.lat, state.lon)
        ]
        aboard = (self.by_id[id_] for id_ in state.on_board)
        left = [o for o in aboard if o.pickup or not here or o.depot not in (None, *here)]
        for order in left:
            goods = self._goods_of(order, state)
            self._fetch_from(state, goods.replace(windows=_ride_as_windows(order, state)))
            if order.max_ride_min is not None:
                self.notes.append(
                    f"The longest ride for {order.label} ends at "
                    f"{format_clock(_end_of_ride(order, state))}, which now closes its window."
                )
        if left:
            parcels = "its delivery" if len(left) == 1 else f"its {len(left)} deliveries"
            self.notes.append(
                f"{van} is taken out, so {parcels} must be fetched from where it stands."
            )

    def _goods_of(self, order: Customer, state: VanState) -> Customer:
        """The order, or a new one for what is on board: a stop can be in only one pair."""
        parts = state.parts_on_board.get(order.id, {})
        if parts and (share := sum(parts.values())) < 1 - ROUNDING:
            self._shrink(order, 1 - share)
            goods, suffix = scaled(order, share), f" part {min(parts)}"
        elif any(other.pickup == order.id for other in self.by_id.values()):
            self.by_id[order.id] = order.replace(demand={}, depot=None)
            goods, suffix = order.replace(collect={}), " delivery"
        else:
            return order
        id_ = self._unused(order.id[:_LONGEST_STEM] + suffix)
        return goods.replace(id=id_, name=order.label, together="", position=None)

    def _fetch_from(self, state: VanState, order: Customer) -> None:
        fetch = Customer(
            id=self._unused(f"{order.id[:_LONGEST_STEM]}@{state.vehicle[:_LONGEST_STEM]}"),
            name=f"Pickup at {state.vehicle} for {order.label}",
            lat=state.lat,
            lon=state.lon,
        )
        self.by_id[fetch.id] = fetch.replace(priority=order.priority, **_HANDOVER)
        # Goods on a van's floor wait at no depot, and can be no van's first stop.
        self.by_id[order.id] = order.replace(
            pickup=fetch.id,
            depot=None,
            ready=None,
            position=None if order.position == "first" else order.position,
        )

    def _shrink(self, order: Customer, share: float) -> None:
        """Keep this share of the order. The parts that are served or loaded keep their amounts."""
        self.by_id[order.id] = scaled(order, share)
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
        while id_ in self.by_id:
            id_ += "+"
        return id_


def _ride_as_windows(order: Customer, state: VanState) -> tuple[Window, ...]:
    """The windows of an order on this van, closing when its longest ride is over."""
    if order.max_ride_min is None:
        return order.windows
    end = _end_of_ride(order, state)
    windows = order.windows or (Window(start=0, end=max(end, DAY)),)
    return tuple(w.replace(end=min(w.end, end)) for w in windows if w.start <= end) or windows


def _end_of_ride(order: Customer, state: VanState) -> float:
    loaded = (
        stop.departure
        for stop in state.done
        if (stop.id == order.pickup if order.pickup else stop.kind == "depot")
    )
    return max(loaded, default=state.time) + (order.max_ride_min or 0.0) * MINUTE
