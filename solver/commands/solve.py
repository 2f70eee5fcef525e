"""voltplan solve"""

import argparse

from solver.commands import options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_day_arguments(parser)
    options.add_search_arguments(parser)
    options.add_output_arguments(parser)


def run(args: argparse.Namespace) -> None:
    day = options.day_from(args)
    arcs, plan = options.plan_day(day, args)
    options.remember(day, plan)
    options.write_outputs(day, arcs, plan, args)
