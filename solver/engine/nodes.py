"""A day's places as numbered nodes."""

from collections import defaultdict

from solver.engine.parts import Part, parts_of
from solver.model import Charger, Customer, Day, InputError, Place, Stop
from solver.model.words import phrase, tr
from solver.model.working_day import working_day

_UNKNOWN = {
    "depot": phrase("the day has no depot with the id {id!r}"),
    "customer": phrase("the day has no customer with the id {id!r}"),
    "charger": phrase("the day has no charger with the id {id!r}"),
}


class Nodes:
    """A node is an index in `Day.points`, unless orders are split: then each part has its own."""

    def __init__(self, day: Day) -> None:
        self.ordered, day = day, working_day(day)
        self.day, points = day, day.points
        self._parts = parts_of(day)
        self.depots = range(len(day.depots))
        self.loading_depots = tuple(node for node in self.depots if day.depots[node].loads)
        self.all_customers = range(self.depots.stop, self.depots.stop + len(self._parts))
        self.chargers = range(self.all_customers.stop, self.all_customers.stop + len(day.chargers))
        self.positions = range(self.chargers.stop, self.chargers.stop + len(day.under_way))
        others = range(len(day.depots) + len(day.customers), len(points))
        self.point_of = [*self.depots, *(self.depots.stop + p.order for p in self._parts), *others]
        orders = (part.customer for part in self._parts)
        self.points = (*day.depots, *orders, *points[others.start :])
        self.parts: dict[str, list[int]] = defaultdict(list)  # the nodes of each order
        for node in self.all_customers:
            self.parts[self.place(node).id].append(node)
        kinds = {"depot": self.depots, "customer": self.all_customers, "charger": self.chargers}
        self._nodes = {
            kind: {self.place(node).id: node for node in reversed(nodes)}
            for kind, nodes in kinds.items()
        }

    def node(self, kind: str, id_: str) -> int:
        node = self.find(kind, id_)
        if node is None:
            raise InputError(tr(_UNKNOWN[kind], id=id_))
        return node

    def find(self, kind: str, id_: str) -> int | None:
        return self._nodes[kind].get(id_)

    def node_of(self, stop: Stop) -> int:
        node = self.find_stop(stop)
        return self.node(stop.kind, stop.id) if node is None else node

    def find_stop(self, stop: Stop) -> int | None:
        """Unlike an id, a stop tells the parts of an order apart."""
        return self.find_part(stop.id, stop.part) if stop.part else self.find(stop.kind, stop.id)

    def find_part(self, id_: str, number: int) -> int | None:
        """An order that is whole answers to the first number."""
        nodes = self.parts.get(id_, ())
        return next((n for n in nodes if max(self.part(n).number, 1) == max(number, 1)), None)

    def place(self, node: int) -> Place:
        place = self.points[node]
        assert isinstance(place, Place)
        return place

    def customer(self, node: int) -> Customer:
        return self.part(node).customer

    def part(self, node: int) -> Part:
        return self._parts[node - self.all_customers.start]

    def charger(self, node: int) -> Charger:
        return self.day.chargers[node - self.chargers.start]
