"""Retypes regions' addresses with flats, floors, staircases, firms and postcodes, as different
countries write them, mixes in some from off the map, and counts how they are found.

python -m benchmarks.foreign_addresses REGION... [--count 2000] [--off 200] [--seed 2] [--show]
"""

import argparse
import random
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.retyped_addresses import Address, addresses_of, outcome
from solver.regions import Match, Region, world
from solver.regions.geometry import box_around, holds, metres_between

# {h} is the house's number, {s} its street; {n} is a flat, {f} a floor and {t} a staircase.
_DOORS = {
    "Denmark": ("{s} {h}, {f}. tv", "{s} {h} {f}.th", "{s} {h}, st. mf.", "{s} {h}, {f}. {n}"),
    "Sweden": ("{s} {h} lgh 1{f}02", "{s} {h}, {f} tr", "{s} {h}, uppg {t}, vån {f}"),
    "Finland": ("{s} {h} {t} {n}", "{s} {h} as. {n}", "{s} {h} {t} {n}, {f}. krs"),
    "Germany": ("{s} {h}, {f}. OG links", "{s} {h}, Hinterhaus, Whg. {n}", "{s} {h} EG"),
    "Austria": ("{s} {h}/{f}/{n}", "{s} {h}/Top {n}", "{s} {h}, Stiege {f}, Tür {n}"),
    "Poland": ("ul. {s} {h}/{n}", "ul. {s} {h} m. {n}", "{s} {h} lok. {n}"),
    "Low Countries": ("{s} {h}-{f}", "{s} {h} bus {n}", "{s} {h}, {f}e verdieping"),
    "Spain": ("{s}, {h}, {f}º {t}", "{s}, nº {h}, esc. {t}, {f}º izda", "{s} {h}, piso {f}"),
    "Italy": ("{s}, {h}, scala {t}, int. {n}", "{s} n. {h}, piano {f}"),
    "France": ("Appt {n}, Bât. {t}, {h} {s}", "{h}, {s}, {f}ème étage", "Esc. {t} {h} {s}"),
    "Britain": ("Flat {n}, {h} {s}", "Flat {n} {h} {s}", "Ground Floor, {h} {s}", "{h} {s}"),
    "America": ("{h} {s} #{n}", "{h} {s} Apt {n}{t}", "{h} {s}, Suite {f}00", "{h} {s} Fl {f}"),
    "Australia": ("{f}/{h} {s}", "Unit {n}, Level {f}, {h} {s}"),
}
_LAYOUTS = {
    "{door}, {code} {town}": 30,
    "{door} {code} {town}": 10,
    "{door}, {town}": 12,
    "{door}, {town} {code}": 10,
    "{door}\n{town}\n{code}": 5,
    "{code} {town}, {door}": 6,
    "{firm}, {door}, {code} {town}": 14,
    "{firm}, {door}, {town}": 5,
    "{firm} {door}, {code} {town}": 3,
    "{door}, {firm}, {code} {town}": 3,
    "{door}, {code} {town} ({firm})": 2,
}
_FIRMS = (
    "Quill ApS", "Plume & Larkin Ltd", "c/o Ada Fenn", "Studio 54", "7 Seas Trading A/S",
    "Hotel Berlin", "Att. Bo Lund", "Bäckerei Wren GmbH", "Café 22 Oy", "Reception",
)  # fmt: skip
_VILLAGES = ("Quillby", "Store Fennerup", "Wrenhausen", "Larkinkylä")  # on no list of towns
_NEIGHBOURS = 60


def retyped(address: Address, chance: random.Random) -> str:
    doors = _DOORS[chance.choice(list(_DOORS))]
    door = chance.choice(doors)
    if "{h} {t}" in door and not address.number.isdigit():
        door = door.replace(" {t}", "", 1)
    door = door.format(
        s=address.street,
        h=address.number,
        n=chance.randint(1, 40),
        f=chance.randint(1, 6),
        t=chance.choice("ABCD"),
    )
    [layout] = chance.choices(list(_LAYOUTS), list(_LAYOUTS.values()))
    text = layout.format(
        door=door, code=address.postcode, town=address.town, firm=chance.choice(_FIRMS)
    )
    return chance.choice([text, text, text, text.lower(), text.upper()])


def off_the_map(region: Region, count: int, chance: random.Random) -> list[Address]:
    """The map's own streets and numbers, in towns and villages that it does not reach."""
    towns, own = world.towns(), addresses_of(region)
    edge, codes = box_around([region.box[:2], region.box[2:]], 3), {a.postcode for a in own}
    near = sorted(
        (metres_between(at, own[0][4:]), name)
        for name, at in zip(towns.names, towns.positions.tolist(), strict=True)
        if abs(at[0] - own[0].lat) < 3 and not holds(edge, at)
    )
    names = [*(name for _, name in near[:_NEIGHBOURS]), *_VILLAGES * 4]
    moved = []
    for address in chance.choices(own, k=count):
        while (code := "".join(chance.choices("123456789", k=len(address.postcode)))) in codes:
            if not code:
                break
        town = chance.choice(names)
        if chance.random() < 0.15:  # a village, with the city that its post goes by
            town, code = f"{town}, {address.town}", ""
        moved.append(address._replace(postcode=code, town=town))
    return moved


def trials(
    regions: Sequence[Region], count: int, off: int, seed: int
) -> Iterator[tuple[str, str, Match | None]]:
    """Each outcome, with what was typed and what was found."""
    chance = random.Random(seed)
    for region in regions:
        for address in chance.sample(addresses_of(region), count // len(regions)):
            match = region.find_address(text := retyped(address, chance))
            yield outcome(match, address), text, match
        for address in off_the_map(region, off // len(regions), chance):
            match = region.find_address(text := retyped(address, chance))
            if match and not match.doubt:
                yield "sure and wrong", text, match
            else:
                is_said = match and match.outside
                yield f"off the map, {'said to be' if is_said else 'flagged'}", text, match


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("regions", type=Path, nargs="+")
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--off", type=int, default=200)
    parser.add_argument("--seed", type=int, default=2)
    parser.add_argument("--show", action="store_true", help="list what is flagged or wrong")
    args = parser.parse_args()
    regions, start, counts = list(map(Region, args.regions)), time.process_time(), Counter[str]()
    for result, text, match in trials(regions, args.count, args.off, args.seed):
        counts[result] += 1
        if args.show and result not in ("sure and right", "off the map, said to be"):
            print(f"{result}: {text!r} -> {match and match.label}: {match and match.doubt}")
    for result, count in sorted({"sure and wrong": 0, **counts}.items()):
        print(f"{result}: {count}")
    print(f"{time.process_time() - start:.1f} s of CPU")


if __name__ == "__main__":
    main()
