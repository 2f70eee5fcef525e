"""`voltplan new`: a day that starts from the firm."""

import argparse
import datetime

from solver.commands.options import warn
from solver.firm import dates
from solver.firm.address_book import AddressBook
from solver.firm.morning import note_taken, offers, with_offers
from solver.firm.new_day import new_day
from solver.firm.store import Firm, FirmDamaged
from solver.firm.usual_drivers import Habits, with_usual_drivers
from solver.importing.orders import load_customers
from solver.model import Day, InputError
from solver.model.edits import changed
from solver.regions.addresses.search import locate
from solver.storage.day_file import save_day


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--date", type=_date, metavar="YYYY-MM-DD", help="today if left out")
    add("--customers", metavar="SHEET", help="the day's orders; the address book fills gaps")
    add("--left-over", action="store_true", help="add the orders that earlier days did not serve")
    add("--out", required=True, metavar="DAY.yaml", help="where to write the day")


def run(args: argparse.Namespace) -> None:
    firm, date = Firm(), args.date or dates.today()
    day = _start(firm, date)
    try:
        if args.customers:
            recall = AddressBook(firm).recall
            orders = load_customers(args.customers, day, locate=locate, recall=recall, warn=warn)
            day = changed(day, customers=orders)
        offered = offers(firm, day, date)
        taken = [offer for offer in offered if args.left_over or not offer.left_over]
        day = with_usual_drivers(Habits(firm, date, warn), with_offers(day, taken))
    except ValueError as error:
        raise InputError(str(error), file=args.customers or "") from error
    save_day(day, args.out)
    if args.left_over:
        note_taken(firm, day, date)
    if waiting := len(offered) - len(taken):
        warn(f"orders left over from earlier days: {waiting}; --left-over adds them")
    print(f"{args.out}: {day.name}. Vans: {len(day.vans)}, orders: {len(day.customers)}.")


def _start(firm: Firm, date: datetime.date) -> Day:
    try:
        firm.check()
        return new_day(firm, date)
    except (FirmDamaged, InputError) as error:
        if not firm.rescued_copy.exists():
            raise
        news = error if isinstance(error, FirmDamaged) else "The firm's file was damaged."
        advice = "`voltplan firm restore` brings back its last good copy."
        raise InputError(f"{news} {advice}") from error


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2027-03-02") from None
