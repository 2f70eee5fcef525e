"""What a column of an order sheet can mean."""

from solver.importing.tables.vocabulary import PLACE_ROLES, Several, roles_of
from solver.model import Customer
from solver.model.fields import fields_of
from solver.model.words import phrase

COORDINATES = ("lat", "lon", "position", "position_xy")
ADDRESS = (
    "street",
    "street_type",
    "house_number",
    "house_letter",
    "street_2",
    "postcode",
    "city",
    "state",
    "country",
)
PLACE = (*COORDINATES, *ADDRESS)
NAMES = ("name", "first_name", "last_name")
PERSON = (*NAMES, "phone")
VISIT = ("windows", "window_start", "window_end", "date", "service_min", "notes")

LOADS = tuple(f"demand:{name}" for name in ("kg", "m3", "parcels", "pallets", "units"))

RARE_MINUTES = tuple(n for n, f in fields_of(Customer).items() if f.rare and f.unit == "min")
# A row's other addresses have roles such as "pickup.street".
SIDES = {"pickup": (*PLACE, *PERSON, *VISIT), "billing": (*PLACE, *PERSON)}

_OWN = (
    roles_of(
        {
            "id": phrase("Id"),
            "name": phrase("Name"),
            "first_name": phrase("First name"),
            "last_name": phrase("Last name"),
        }
    )
    | PLACE_ROLES
    | roles_of(
        {
            "phone": phrase("Phone"),
            "windows": Several(phrase("Time window")),
            "window_start": Several(phrase("Window opens")),
            "window_end": Several(phrase("Window closes")),
            "date": phrase("Date"),
            "last_date": phrase("Last date"),
            "service_min": phrase("Service time"),
            "parking_min": phrase("Parking time"),
            "demand:kg": phrase("Deliver: weight"),
            "demand:m3": phrase("Deliver: volume"),
            "demand:parcels": phrase("Deliver: parcels"),
            "demand:pallets": phrase("Deliver: pallets"),
            "demand:units": phrase("Deliver: quantity"),
            "collect:kg": phrase("Collect: weight"),
            "collect:m3": phrase("Collect: volume"),
            "collect:parcels": phrase("Collect: parcels"),
            "collect:units": phrase("Collect: quantity"),
            "weight_unit": phrase("Unit of weight"),
            "unit": Several(phrase("Unit")),
            "item": phrase("Item"),
            "packed_items": Several(phrase("Items with their counts")),
            "item_kg": phrase("Weight of one item"),
            "status": Several(phrase("Status")),
            "payment": phrase("Status of payment"),
            "cancelled": Several(phrase("Cancelled (yes, or when)")),
            "done": Several(phrase("Delivered (yes, or when)")),
            "ships": phrase("Needs delivery (yes or no)"),
            "method": phrase("Way of shipping"),
            "is_pickup": phrase("Is a collection (yes or no)"),
            "kind": phrase("Delivery or collection"),
            "group": phrase("Job (rows that belong to one)"),
            "pickup": phrase("Picked up at (id)"),
            "is_depot": phrase("Is a depot (yes or no)"),
            "depot": phrase("Waits at depot"),
            "ready": phrase("Ready at"),
            "first_last": phrase("First or last"),
            "together": phrase("Together on one van"),
            **{name: fields_of(Customer)[name].title for name in RARE_MINUTES},
            "split": phrase("May be split (yes or no)"),
            "skills": Several(phrase("Needs")),
            "priority": phrase("Priority"),
            "skip_cost": phrase("Cost of skipping"),
            "zone": phrase("Zone"),
            "usual_driver": phrase("Usual driver"),
            "account": phrase("Account"),
            "price": phrase("Price"),
            "cash": phrase("Cash on delivery"),
        }
    )
)

ORDER_ROLES = _OWN | {
    f"{side}.{role}": _OWN[role]._replace(headings="")
    for side, roles in SIDES.items()
    for role in roles
}
