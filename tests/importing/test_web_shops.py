"""Web shops' exports: shipping and billing addresses, rows of items, and statuses."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.importing.sheets import as_csv, asked, orders_in, placed


@pytest.mark.parametrize(
    "headings",
    [
        "Adress;Postnr;Ort;Leveransadress;Leveranspostnr;Leveransort",
        "Straße;PLZ;Ort;Lieferadresse;Liefer-PLZ;Lieferort",
        "Address 1&2 (Billing);Postcode (Billing);City (Billing);"
        "Address 1&2 (Shipping);Postcode (Shipping);City (Shipping)",
        "billing_address_1;billing_postcode;billing_city;"
        "shipping_address.address1;shipping_address.zip;shipping_address.city",
        "Invoice address;Postcode;Town;Delivery address;Postcode;Town",
        "Adresse;Code postal;Ville;Adresse de livraison;Code postal livraison;Ville de livraison",
    ],
)
def test_shipping_wins_over_billing_and_the_two_are_never_mixed(headings):
    rows = ("Bill St 1;9490;Vaduz;Ship St 2;9494;Schaan", "Bill St 1;9490;Vaduz;Ship St 3;;")
    reading = orders_in("\n".join([headings, *rows, "Bill St 4;9490;Vaduz;;;"]))
    assert reading.unplaced == {
        2: "Ship St 2, 9494 Schaan",
        3: "Ship St 3",
        4: "Bill St 4, 9490 Vaduz",
    }
    assert asked(reading) == {"no-address": "billing"}


def test_a_plain_town_belongs_to_the_only_street_or_to_the_one_before_it():
    assert orders_in("Leveransadress;Postnr;Ort\nA 1;22100;Lund").unplaced == {2: "A 1, 22100 Lund"}
    assert orders_in("Billing address;City;Shipping address\nB 1;Vaduz;S 2").unplaced == {2: "S 2"}


def test_the_billing_addresses_position_is_not_the_deliverys():
    reading = orders_in("address;lat;lon;delivery address\nB 1;55.6;13.0;S 2\nB 3;55.7;13.1;")
    assert (reading.unplaced, reading.positions) == ({2: "S 2"}, {3: (55.7, 13.1)})


SHOP = """\
Name,Financial Status,Fulfillment Status,Lineitem quantity,Lineitem name,Billing Name,\
Billing Address1,Shipping Name,Shipping Address1,Shipping City,Shipping Phone,Notes,Cancelled at,Id
#2001,paid,unfulfilled,2,Oat cake,Pia Payer,Bill St 1,Ida Heron,Elm St 2,Lund,070,Side door,,91
#2001,,,1,Honey,,,,,,,,,
#2002,paid,fulfilled,1,Honey,Jo Tern,Ash St 3,Jo Tern,Ash St 3,Lund,,,,92
#2002,,,4,Oat cake,,,,,,,,,
#2003,paid,unfulfilled,1,Honey,Kim Owl,Oak St 4,Kim Owl,Oak St 4,Lund,,,2027-03-01 10:00,93
#2004,paid,unfulfilled,3,Oat cake,Lu Dove,Fir St 5,Lu Dove,Fir St 5,Lund,,,,94
"""


def test_a_shops_lines_become_one_stop_for_each_open_order():
    reading = placed(SHOP)
    first, second = reading.places
    assert (first.id, first.name, first.address) == ("#2001", "Ida Heron", "Elm St 2, Lund")
    assert (first.all_notes(), first.phone) == ("2 × Oat cake, 1 × Honey; Side door", "070")
    assert (first.demand, second.id, second.demand) == ({"units": 3}, "#2004", {"units": 3})
    assert [question.text for question in reading.questions] == [
        "1 order is marked 'fulfilled': #2002.",
        "1 order is marked as cancelled: #2003.",
    ]
    kept = placed(SHOP, answers={"status:fulfilled": "keep"}).places[1]
    assert (kept.id, kept.demand) == ("#2002", {"units": 5})
    assert [order.id for order in placed(SHOP, left_out={2}).places] == ["#2004"]


@pytest.mark.parametrize(
    "text",
    [
        "order-id\torder-item-id\tbuyer-name\tproduct-name\tquantity-purchased\tquantity-to-ship\t"
        "recipient-name\tship-address-1\tship-city\n"
        "7\t1\tPia\tHoney\t5\t2\tIda O'Heron\tElm St 2\tLund\n"
        "7\t2\tPia\tTea\t1\t1\tIda O'Heron\tElm St 2\tLund",
        "Item Name,Buyer,Quantity,Order ID,Date Shipped,Ship Name,Ship Address1,Ship City\n"
        "Honey,pia,2,7,,Ida O&#39;Heron,Elm St 2,Lund\nTea,jo,1,8,03/01/27,Jo,Ash St 3,Lund\n"
        "Tea,pia,1,7,,Ida O&#39;Heron,Elm St 2,Lund",
        "Order Number,Order Status,First Name (Shipping),Last Name (Shipping),"
        "Address 1&2 (Shipping),City (Shipping),Item #,Item Name,Quantity (- Refund)\n"
        "7,Processing,Ida,O'Heron,Elm St 2,Lund,1,Honey,2\n"
        "7,Processing,Ida,O'Heron,Elm St 2,Lund,2,Tea,1\n8,Completed,Jo,T,Ash St 3,Lund,1,Tea,1",
        "order_id,order_number,status,shipping_first_name,shipping_last_name,shipping_address_1,"
        "shipping_city,order_notes,line_item_1,line_item_2\n901,7,wc-processing,Ida,O'Heron,"
        "Elm St 2,Lund,content:Paid,name:Honey|sku:H|quantity:2|total:9,name:Tea|quantity:1",
    ],
    ids=["amazon", "etsy", "woocommerce", "woocommerce packed"],
)
def test_other_shops(text):
    [order] = placed(text).places
    assert (order.id, order.name, order.address) == ("7", "Ida O'Heron", "Elm St 2, Lund")
    assert (order.demand, order.items) == ({"units": 3}, "2 × Honey, 1 × Tea")


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(st.lists(st.tuples(st.integers(1, 5), st.integers(1, 9)), min_size=1, max_size=15))
def test_no_item_is_lost_or_counted_twice_in_any_order_of_lines(lines):
    rows = [[order, f"55.{order}1", "13.01", f"Item {count}", count] for order, count in lines]
    orders = orders_in(as_csv([["order id", "lat", "lon", "product", "qty"], *rows])).places
    expected = {str(own): sum(n for order, n in lines if order == own) for own, _ in lines}
    assert {order.id: order.demand["units"] for order in orders} == expected


@pytest.mark.parametrize(
    ("heading", "weights", "answers", "kg"),
    [
        ("weight", (3, 4), {}, 7),
        ("weight", (7, 7), {}, 7),
        ("weight", (7, 7), {"per:kg": "line"}, 14),
        ("weight", (3, 4), {"per:kg": "piece"}, 10),
        ("item weight", (3, 4), {}, 10),
    ],
)
def test_a_weight_on_an_items_row(heading, weights, answers, kg):
    text = "id,lat,lon,item,qty,{}\n1,55.6,13,A,2,{}\n1,55.6,13,B,1,{}".format(heading, *weights)
    reading = orders_in(text, answers=answers)
    assert reading.places[0].demand["kg"] == kg
    assert ("per:kg" in asked(reading)) == (heading == "weight")


def test_a_status_that_is_not_known_is_asked_about_and_a_completed_payment_ends_nothing():
    text = "id,lat,lon,status,payment status\na,55.6,13,on hold,paid\nb,55.7,13,new,completed"
    assert asked(orders_in(text)) == {"status:onhold": "keep"}
    assert [order.id for order in orders_in(text, answers={"status:onhold": "leave"}).places] == [
        "b"
    ]


def test_a_state_is_no_status_unless_its_cells_are():
    assert orders_in("address,state\n1 Elm St,NY").unplaced == {2: "1 Elm St, NY"}
    assert orders_in("address,state\n1 Elm St,new\n2 Elm St,cancelled").unplaced == {2: "1 Elm St"}
