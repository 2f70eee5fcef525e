"""Zones, drivers, accounts and money in order sheets."""

import pytest

from solver.importing.orders import load_customers


@pytest.fixture
def read(tmp_path):
    def read(text, notes=None):
        (tmp_path / "orders.csv").write_text(text, encoding="utf-8")
        return load_customers(tmp_path / "orders.csv", warn=([] if notes is None else notes).append)

    return read


@pytest.mark.parametrize(
    "headings",
    [
        "Zone;Driver;Account;Price;Cash on delivery",
        "Cage;Usual driver;Account name;Delivery fee (EUR);COD",
        "Gebiet;Fahrer;Auftraggeber;Preis;Nachnahme",
        "Zon;Förare;Konto;Pris;Postförskott",
        "Secteur;Livreur;Donneur d'ordre;Prix;Contre-remboursement",
        "Rayon;Chauffeur;Opdrachtgever;Prijs;Rembours",
        "Zona;Repartidor;Cuenta;Precio;Contra reembolso",
        "Strefa;Kierowca;Płatnik;Cena;Pobranie",
    ],
)
def test_the_columns_are_known_in_each_language(read, headings):
    first, second = read(
        f"lat;lon;{headings}\n55.6;13.1;B-2;Kim;Printwerk;7,50;EUR 120,-\n"
        "55.7;13.2;;Unassigned;;9;\n"
    )
    assert (first.zone, first.usual_driver, first.account) == ("B-2", "Kim", "Printwerk")
    assert (first.name, first.price, first.cash) == ("", 7.5, 120)
    assert (second.usual_driver, second.price, second.cash) == ("", 9, None)


def test_a_sum_that_is_not_understood_warns_and_keeps_the_order(read):
    notes = []
    orders = read("lat,lon,Cash on delivery\n55.6,13.1,ask Bo\n55.7,13.2,no\n", notes)
    assert [order.cash for order in orders] == [None, None]
    assert len(notes) == 1
    assert "row 2, column Cash on delivery: 'ask Bo' is not a number" in notes[0]


def test_the_price_of_goods_is_not_what_the_firm_earns(read):
    [order] = read(
        "order,item,qty,price,delivery fee,lat,lon\n"
        "7,Jam,1,3.20,5,55.6,13.1\n7,Rye loaf,2,4.10,5,55.6,13.1\n"
    )
    assert order.price == 5


def test_a_code_is_no_cash(read):
    orders = read("Cod.,lat,lon\n12,55.6,13.1\n13,55.7,13.2\n")
    assert [order.cash for order in orders] == [None, None]


def test_a_job_is_paid_once_and_both_its_ends_have_the_account(read):
    stops = read("id,pickup lat,pickup lon,lat,lon,account,price\n1,55.5,13,55.6,13.1,Mill,20\n")
    assert [(stop.account, stop.price) for stop in stops] == [("Mill", None), ("Mill", 20)]
