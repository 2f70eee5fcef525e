"""`voltplan learn`: write what driven trips teach into a day file."""

import argparse
from pathlib import Path

from solver.commands.options import warn
from solver.commands.read import add_columns_option
from solver.firm.learning.logs import lesson_from_log
from solver.firm.learning.teaching import teach, untaught, with_lesson
from solver.firm.learning.words import learned_in_words, lesson_in_words
from solver.importing.trips import load_trips
from solver.model import InputError
from solver.model.experience import Experience
from solver.opening import open_day
from solver.regions.addresses.search import locate
from solver.storage.day_file import save_day


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("day", metavar="DAY", help="a day file, with the vans and roads that were driven")
    add("trips", nargs="*", type=Path, metavar="TRIPS", help="a table of driven trips")
    add("--out", type=Path, metavar="DAY.yaml", help="write the day; it may be DAY itself")
    add("--forget", action="store_true", help="first undo all that DAY has learned")
    add_columns_option(parser)


def run(args: argparse.Namespace) -> None:
    if not (args.trips or args.forget):
        raise InputError("name a table of trips, or give --forget")
    if args.out and args.out.resolve() in [path.resolve() for path in args.trips]:
        raise InputError("this is the trip log, and would be overwritten", file=args.out)
    day = open_day(args.day, warn=warn)
    if day.benchmark:
        raise InputError("a benchmark instance has nothing to learn", file=args.day)
    experience = day.learned or Experience()
    day = untaught(day, experience)
    experience = Experience() if args.forget else experience
    lessons = []
    for path in args.trips:
        trips = load_trips(path, warn, args.columns, day=day, locate=locate)
        lesson = lesson_from_log(day, trips, path.name, warn)
        if not (lesson.drives or lesson.stays):
            raise InputError("none of its trips fits the day's vans or roads", file=path)
        before, experience = experience, with_lesson(experience, lesson)
        if experience == before:
            print(f"{path.name} has been learned from already.")
        else:
            lessons.append(lesson)
    teaching = teach(day, experience)
    if args.out:
        learned = teaching.experience if experience.lessons else None
        save_day(teaching.day.replace(learned=learned), args.out)
    for lesson in lessons:
        print(*lesson_in_words(lesson, teaching), sep="\n")
    print(*learned_in_words(teaching), sep="\n")
    if not args.out:
        warn("nothing was written; give --out DAY.yaml to keep this")
