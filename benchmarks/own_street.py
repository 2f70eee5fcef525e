"""Counts the addresses that are served from a street of another name while their own is near.

python -m benchmarks.own_street REGION [--count 600] [--seed 1] [--show]
"""

import argparse
import random
import time
from collections.abc import Collection
from pathlib import Path

import numpy as np

from benchmarks.retyped_addresses import Address, addresses_of
from solver.model.directions import LatLon
from solver.regions import Region
from solver.regions.addresses.spelling import key
from solver.regions.geometry import box_around, in_metres
from solver.regions.kerbs import Door
from solver.regions.results import FeatureKind
from solver.regions.surroundings import shapes
from solver.regions.tags import ROAD_KINDS

NEAR_METRES = 80


def own_street_is_near(region: Region, house: Address, kinds: Collection[FeatureKind]) -> bool:
    at = house.lat, house.lon
    streets = shapes(region.atlas, box_around([at], NEAR_METRES / 1000), kinds)
    lines = [line for name, parts in streets if key(name) == key(house.street) for line in parts]
    shares = np.linspace(0, 1, 200)[:, None, None]
    points = (line[:-1] + shares * np.diff(line, axis=0) for line in lines)
    return any(np.linalg.norm(in_metres(p, at), axis=-1).min() <= NEAR_METRES for p in points)


def last_street(region: Region, start: LatLon, door: LatLon, aim: LatLon) -> str:
    """The last one that the driver's directions name, without its road number."""
    leg = region.leg(start, door, aims={door: aim})
    streets = [turn.street for turn in leg.turns if turn.street] if leg else []
    return streets[-1].partition(" (")[0] if streets else ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("region", type=Path)
    parser.add_argument("--count", type=int, default=600)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--show", action="store_true", help="list the addresses")
    options = parser.parse_args()
    region = Region(options.region)
    depot, *houses = random.Random(options.seed).sample(addresses_of(region), options.count + 1)
    doors = [Door((h.lat, h.lon), f"{h.street} {h.number}, {h.postcode} {h.town}") for h in houses]
    started = time.process_time()
    aims = region.aims(doors)
    print(f"{len(doors)} places to stop at in {time.process_time() - started:.2f} s of CPU")
    for title, ends in (("nearest road", [door.at for door in doors]), ("as planned", aims)):
        last = [
            last_street(region, depot[-2:], d.at, end) for d, end in zip(doors, ends, strict=True)
        ]
        other = [
            (h, name) for h, name in zip(houses, last, strict=True) if key(name) != key(h.street)
        ]
        astray = [pair for pair in other if own_street_is_near(region, pair[0], ROAD_KINDS)]
        anyhow = sum(own_street_is_near(region, h, {*ROAD_KINDS, "path"}) for h, _ in other)
        print(
            f"{title}: {len(astray) / len(doors):.1%} end on another street; "
            f"{anyhow / len(doors):.1%} if pedestrian streets and tracks count as their own"
        )
    for house, street in astray if options.show else ():
        print(f"  {house.street} {house.number}: {street}")


if __name__ == "__main__":
    main()
