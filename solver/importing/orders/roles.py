"""What a column of an order sheet can mean."""

from solver.importing.tables.vocabulary import PLACE_ROLES, Role, roles_of
from solver.model import Customer
from solver.model.fields import fields_of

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
    roles_of({"id": "Id", "name": "Name", "first_name": "First name", "last_name": "Last name"})
    | PLACE_ROLES
    | roles_of(
        {
            "phone": "Phone",
            "windows": "Time window+",
            "window_start": "Window opens+",
            "window_end": "Window closes+",
            "date": "Date",
            "last_date": "Last date",
            "service_min": "Service time",
            "parking_min": "Parking time",
            "demand:kg": "Deliver: weight",
            "demand:m3": "Deliver: volume",
            "demand:parcels": "Deliver: parcels",
            "demand:pallets": "Deliver: pallets",
            "demand:units": "Deliver: quantity",
            "collect:kg": "Collect: weight",
            "collect:m3": "Collect: volume",
            "collect:parcels": "Collect: parcels",
            "collect:units": "Collect: quantity",
            "weight_unit": "Unit of weight",
            "unit": "Unit+",
            "item": "Item",
            "packed_items": "Items with their counts+",
            "item_kg": "Weight of one item",
            "status": "Status+",
            "payment": "Status of payment",
            "cancelled": "Cancelled (yes, or when)+",
            "done": "Delivered (yes, or when)+",
            "ships": "Needs delivery (yes or no)",
            "method": "Way of shipping",
            "is_pickup": "Is a collection (yes or no)",
            "kind": "Delivery or collection",
            "group": "Job (rows that belong to one)",
            "pickup": "Picked up at (id)",
            "is_depot": "Is a depot (yes or no)",
            "depot": "Waits at depot",
            "ready": "Ready at",
            "first_last": "First or last",
            "together": "Together on one van",
            **{name: fields_of(Customer)[name].title for name in RARE_MINUTES},
            "split": "May be split (yes or no)",
            "skills": "Needs+",
            "priority": "Priority",
            "skip_cost": "Cost of skipping",
            "zone": "Zone",
            "usual_driver": "Usual driver",
            "account": "Account",
            "price": "Price",
            "cash": "Cash on delivery",
        }
    )
)

ORDER_ROLES = _OWN | {
    f"{side}.{role}": Role(f"{side.title()}: {_OWN[role].title.lower()}", "", _OWN[role].repeats)
    for side, roles in SIDES.items()
    for role in roles
}
