"""Which address of a row may be looked up, and which columns are a plan of the user's own."""

import pytest

from solvers.formats import ReadOptions, parse_instance
from solvers.orders.reader import TableError


def addresses(text):
    with pytest.raises(TableError) as refusal:
        parse_instance(text.encode(), options=ReadOptions(geocoding=True))
    sites = refusal.value.reading.mapping.sites.values()
    return [site.address for site in sites if site.key != "depot"]


@pytest.mark.parametrize(
    ("text", "sent"),
    [
        ("Name,Address,E-mail address\nAna,1 High St,a@b.example", ["1 High St"]),
        (
            "Kunde;Straße;Hausnummer;PLZ;Ort\nAna;Ring;12;30159;Hannover",
            ["Ring 12, 30159, Hannover"],
        ),
        (
            'Client,Adresse de livraison,Ville\nAna,"Mme Ana, 3 rue Haute",Nice',
            ["3 rue Haute, Nice"],
        ),
        (
            "Customer,Address,Billing address\nAna,Ana - 1 High St 020 7946 0000,2 Low St",
            ["1 High St"],
        ),
        ('Order,Address\nA,"1 Main St, Troy NY 12180-1234"', ["1 Main St, Troy NY 12180-1234"]),
        (
            "Order,From street,From city,To street,To city\nA,1 High St,Ely,2 Low St,Hull",
            ["1 High St, Ely", "2 Low St, Hull"],
        ),
        (
            "Order,Pickup name,Pickup address,Delivery name,Delivery address,City\n"
            "A,Ana,1 High St,Bo,2 Low St,Ely",
            ["1 High St, Ely", "2 Low St, Ely"],
        ),
        ("Order,Pickup,Delivery\nA,Ana,Bo", ["", ""]),
    ],
)
def test_the_address_alone_may_be_sent(text, sent):
    assert addresses(text) == sent


def test_an_address_without_a_position_is_an_error_with_its_line():
    with pytest.raises(TableError, match="line 3: '2 Low St' has no coordinates"):
        parse_instance(b"Order,Address,GPS\nDepot,Yard,50.1 8.1\nA,2 Low St,\n")


PAIRS = "Order,pickup_x,pickup_y,delivery_x,delivery_y,{}\ndepot,0,0,,,,,\n"
LIST = "Order,x,y,{}\nDepot,0,0,,\n"


@pytest.mark.parametrize(
    ("text", "given"),
    [
        (
            LIST.format("Driver,Seq") + "A,1,0,Al,20\nB,2,0,Al,10\nC,3,0,Bo,10",
            [(1, [2, 1]), (2, [3])],
        ),
        (
            LIST.format("Tour,Nro") + "A,1,0,7,3\nB,2,0,7,1\nC,3,0,7,2\nD,4,0,9,1",
            [(1, [2, 3, 1]), (2, [4])],
        ),
        (
            PAIRS.format("Van,Drop seq,Pickup seq") + "A,1,0,2,0,V,3,2\nB,3,0,4,0,V,4,1",
            [(1, [2, 1, 3, 4])],
        ),
        (PAIRS.format("Van,Seq,Note") + "A,1,0,2,0,V,2,\nB,3,0,4,0,V,1,", [(1, [2, 4, 1, 3])]),
        (LIST.format("Van,Floor") + "A,1,0,V,2\nB,2,0,V,2\nC,3,0,W,5", []),
    ],
)
def test_a_vehicle_and_a_turn_are_a_plan_and_a_doubt(text, given):
    file = parse_instance(text.encode())
    assert file.details.given == given
    assert any("a plan of your own" in doubt.message for doubt in file.doubts) == bool(given)


@pytest.mark.parametrize(("answer", "skills"), [("all", set()), ("order", {"is bo"})])
def test_the_user_says_whether_orders_keep_their_vehicles(answer, skills):
    text = LIST.format("Van,Seq") + "A,1,0,Bo,1\nB,2,0,Al,1\nC,3,0,Cy,1"
    options = ReadOptions(fleet=b"Van,Driver\nRed,Al\nBlue,Bo", answers={"Van: own plan": answer})
    file = parse_instance(text.encode(), options=options)
    assert (file.details.given, file.problem.skills[0]) == ([(1, [2]), (2, [1])], skills)
    assert "Your own plan has no vehicle or no possible turn for C." in file.warnings
