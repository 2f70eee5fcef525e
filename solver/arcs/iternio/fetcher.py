"""Decides which billed calls are needed, sends them within a budget and keeps the answers."""

from collections.abc import Mapping
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.arcs.building import finished
from solver.arcs.cache import State
from solver.arcs.energy import modelled_energy
from solver.arcs.iternio.chains import Wanted, chains_for
from solver.arcs.iternio.client import Client
from solver.arcs.iternio.fetched_arcs import FetchedArcs
from solver.arcs.iternio.profiles import Profile
from solver.arcs.source import ArcTable, row_blocks
from solver.model import Cancelled, Day, InputError, Plan, VoltplanError
from solver.model.arcs import Matrix
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.model.working_day import working_day
from solver.web import NotServed, ServiceError

MAX_ARCS = 250_000  # over ten thousand billed calls
PAID_REPLY_SECONDS = 2.0  # how long a stop waits for a call that is under way
Wishes = Mapping[Profile, Wanted]


class Call(NamedTuple):
    profile: Profile
    chain: list[int]  # points, in driving order


class Fetcher:
    """After a fault or a stop it sends nothing more, so no call can be billed twice."""

    def __init__(self, day: Day, max_calls: int, job: JobControl) -> None:
        day = working_day(day)
        self.day, self.max_calls, self.job = day, max_calls, job
        self.known = FetchedArcs(day, job)
        self.arcs = finished(day, self.known.table())
        self.sent = 0
        self.fault: VoltplanError | None = None

    @property
    def calls_left(self) -> int:
        return 0 if self.fault or self.job.stopped else self.max_calls - self.sent

    def driven(self, plan: Plan) -> Wishes:
        """The legs that a plan has yet to drive, for the kind of van that drives each."""
        points, vans = self.known.places.points, self.day.vans
        node_at = dict(zip(points, self.known.places.first.tolist(), strict=True))
        under_way = {state.vehicle: state for state in self.day.under_way}
        wishes = {p: np.zeros(self.arcs.km.shape, dtype=bool) for p in self.known.records}
        for route in plan.routes:
            state = under_way.get(route.vehicle)
            ahead = route.stops[len(state.done) :] if state else route.stops
            way = [(state.lat, state.lon)] if state else []
            way += [(stop.lat, stop.lon) for stop in ahead if stop.kind != "break"]
            for start, end in pairwise(way):
                profile = self.known.profiles[vans[route.vehicle].id]
                wishes[profile][node_at[start], node_at[end]] = True
        return wishes

    def nearest(self, count: int) -> Wishes:
        """The arcs from each place to its nearest."""
        places = self.known.places
        distinct = places.distinct
        count = min(count, len(distinct) - 1)
        if count * len(distinct) > MAX_ARCS:
            raise InputError(
                tr(
                    "that is {:,} legs, and at most {:,} can be fetched; fetch the plan's legs, "
                    "or fewer of the nearest",
                    count * len(distinct),
                    MAX_ARCS,
                ),
                place="arcs.fetch",
            )
        wanted = np.zeros(self.arcs.km.shape, dtype=bool)
        for block in row_blocks(len(distinct)):
            rows = distinct[block]
            # By the uncorrected distances, or each fetch would change who is nearest.
            km = self.known.base.km[np.ix_(rows, distinct)]
            wanted[rows[:, None], distinct[np.argsort(km, kind="stable")[:, : count + 1]]] = True
        return dict.fromkeys(self.known.records, wanted)

    def calls_for(self, wishes: Wishes) -> list[Call]:
        calls: list[Call] = []
        for profile, wished in wishes.items():
            states, kwh = self.known.states(profile), self._kwh(profile)
            # A leg that needs a charge on the way would only come back with a detour in it.
            possible = wished & (kwh <= profile.battery_kwh)
            np.fill_diagonal(possible, False)
            alone = np.argwhere(possible & (states == State.ASK_ALONE)).tolist()
            kwh[states > State.FOUND] = np.inf
            chains = chains_for(possible & (states == State.UNASKED), kwh, profile.battery_kwh)
            calls += [Call(profile, chain) for chain in (*chains, *alone)]
        return calls

    def fetch(self, wishes: Wishes) -> bool:
        """Fetch what is missing, as far as the budget goes. True if nothing is missing then."""
        while (calls := self.calls_for(wishes)) and self.calls_left:
            try:
                self._send_all(calls)
            except Cancelled:
                pass
            except VoltplanError as error:
                self.fault = error
            self.known.refresh()
            self.arcs = finished(self.day, self.known.table())
        return not calls

    def _kwh(self, profile: Profile) -> Matrix:
        for vehicle, energy in self.arcs.energy.items():
            if self.known.profiles[vehicle] == profile:
                return energy.kwh.copy()
        arcs = self.arcs
        return modelled_energy(profile.model, ArcTable(arcs.km, arcs.seconds, arcs.origin)).kwh

    def _send_all(self, calls: list[Call]) -> None:
        """Ends early at a chain with no route: what that shows may spare later calls."""
        client = Client(self.job)
        for done, call in enumerate(calls):
            if not self.calls_left:
                return
            self.job.share = done / min(len(calls), done + self.calls_left)
            if not self._send_in_halves(client, call):
                return

    def _send_in_halves(self, client: Client, call: Call) -> bool:
        """Halve a chain that has no route, to find the legs at fault. True if it had one."""
        if not self.calls_left:
            return False
        words = tr("Asking Iternio: call {} of at most {}", self.sent + 1, self.max_calls)
        self.job.step(self.job.share, words)
        self.sent += 1
        try:
            if self.job.wait_for(partial(self._send, client, call), grace=PAID_REPLY_SECONDS):
                return True
        except NotServed:
            self.sent -= 1
            raise
        except ServiceError as error:
            raise ServiceError(
                tr("{}. That call may have been billed, so it was not sent again", error)
            ) from None
        middle = len(call.chain) // 2
        for half in (call.chain[: middle + 1], call.chain[middle:]):
            self._send_in_halves(client, Call(call.profile, half))
        return False

    def _send(self, client: Client, call: Call) -> bool:
        """False if some leg of a longer chain has no road, which tells nothing of any one leg."""
        places, (profile, chain) = self.known.places, call
        legs = client.plan([places.points[node] for node in chain], profile)
        alone = len(chain) == 2
        if legs is None and not alone:
            return False
        records = places.records(np.array(chain[:-1]), np.array(chain[1:]))
        records["temperature_c"] = profile.model.temperature_c
        records["state"] = (
            State.NO_ROAD if legs is None else State.UNUSABLE if alone else State.ASK_ALONE
        )
        for index, leg in enumerate(legs or ()):
            if leg:
                records["state"][index] = State.FOUND
                records[["km", "seconds", "kwh"]][index] = tuple(leg)
        self.known.cache.write(profile.scope, records)
        return True
