"""The layouts of national registers. To add one, add an entry to `LAYOUTS`.

Headings are written in lower case, without accents, spaces or punctuation. In a field, "a|b" is
the first of those columns that is filled, and spaces and commas join columns as they stand.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from solver.importing.charger_lists.access import CLOSED, NOT_FOR_VANS, PRIVATE, RESERVED
from solver.model.words import phrase


class Socket(NamedTuple):
    """Columns that describe a connector. A "#" stands for its number."""

    plugs: str  # the column that names them; with `plug`, one that says yes or counts them
    kw: str = ""
    plug: str = ""
    volts: str = ""
    amps: str = ""
    supply: str = ""
    status: str = ""


class Rule(NamedTuple):
    """The status of rows whose column, in lower case, is just what the pattern says."""

    status: str
    column: str
    pattern: str


@dataclass(frozen=True, kw_only=True)
class Layout:
    title: str
    marks: str  # the headings by which it is known
    id: str
    name: str
    address: str
    site: str  # nearby rows with the same are merged
    point: str = ""
    lat: str
    lon: str
    lon_lat: str = ""  # both in one column, which is preferred
    sockets: tuple[Socket, ...]
    power_kw: str = ""  # for plugs without a power of their own
    fast_count: str = ""  # without any, the current is alternating
    stalls: str  # columns to add up; or "row" or "sockets", to count those
    status: str = ""
    rules: tuple[Rule, ...] = ()
    hours: str = ""
    days: str = ""  # a list of the weekdays that the list in `times` is for
    times: str = ""
    day_times: tuple[str, str] = ("", "")  # opening and closing; "#" is the weekday in English
    always_open: str = ""  # says yes, or 24/7
    height: str = ""
    remarks: str = ""  # searched for a height limit and for words such as "staff only"
    tariff: str = ""
    free: str = ""
    notes: str = ""
    blanks: dict[str, str] = field(default_factory=dict)  # by heading, what stands for nothing


_AMERICAN_ADDRESS = "streetaddress, city, state zip"
_GERMAN_ADDRESS = "strasse|adresse hausnummer, postleitzahl|postleitzahlort ort"
_FRENCH_PLUGS = {
    "prisetypecomboccs": "ccs",
    "prisetypechademo": "chademo",
    "prisetype2": "type2",
    "prisetypeef": "household",
}
_FRENCH_YES, _FRENCH_NO = "(true|1|vrai|oui)", "(false|0|faux|non)"

LAYOUTS = (
    # One row for each station, without powers; or one for each port, with its station's counts.
    Layout(
        title=phrase("the US register (AFDC)"),
        marks="evconnectortypes|evlevel2evsenum stationname",
        id="id",
        name="stationname",
        address=_AMERICAN_ADDRESS,
        site=f"evnetwork, {_AMERICAN_ADDRESS}",
        lat="latitude",
        lon="longitude",
        sockets=(
            Socket("evconnectortypes"),
            *(
                Socket(f"ev{plug}connectorcount", f"ev{plug}poweroutputkw", plug)
                for plug in ("j1772", "ccs", "chademo", "j3400", "j3271")
            ),
        ),
        fast_count="evdcfastcount|evdcfastnum",
        stalls="evlevel1evsenum evlevel2evsenum evdcfastcount|evdcfastnum",
        rules=(
            Rule(NOT_FOR_VANS, "fueltypecode", "(?!elec).+"),
            Rule(CLOSED, "statuscode", "p|t"),  # planned, temporarily unavailable
            Rule(PRIVATE, "accesscode|groupswithaccesscode", "private.*"),
        ),
        hours="accessdaystime",
        remarks="accessdaystime",
        notes="evpricing",
    ),
    Layout(
        title=phrase("the German register (Bundesnetzagentur)"),
        marks="betreiber steckertypen1",
        id="ladeeinrichtungsid",
        name="anzeigenamekarte|betreiber",
        address=_GERMAN_ADDRESS,
        site=f"betreiber, {_GERMAN_ADDRESS}",
        lat="breitengrad|breitengraddg",
        lon="langengrad|langengraddg",
        sockets=(Socket("steckertypen#", "p#kw|nennleistungstecker#|nennleistungstecker#kw"),),
        power_kw="nennleistungladeeinrichtungkw|anschlussleistungkw|anschlussleistung",
        stalls="anzahlladepunkte",
        status="status",
        hours="offnungszeiten",
        always_open="offnungszeiten",
        days="offnungszeitenwochentage",
        times="offnungszeitentageszeiten",
        remarks="informationenzumparkraum",
        blanks={"hausnummer": "0", "offnungszeiten": "keine angabe"},
    ),
    Layout(
        title=phrase("the French register (IRVE)"),
        marks="idstationitinerance puissancenominale",
        id="idstationitinerance|idstationlocal",
        name="nomstation",
        address="adressestation",
        site="idstationitinerance|idstationlocal|nomstation",
        point="idpdcitinerance|idpdclocal",
        lon_lat="coordonneesxy",
        lat="consolidatedlatitude",
        lon="consolidatedlongitude",
        sockets=tuple(Socket(name, "puissancenominale", p) for name, p in _FRENCH_PLUGS.items()),
        power_kw="puissancenominale",
        stalls="row",
        rules=(
            Rule(RESERVED, "stationdeuxroues", _FRENCH_YES),
            Rule(  # it has only some other plug
                RESERVED,
                f"{' '.join(_FRENCH_PLUGS)}, prisetypeautre",
                f"({_FRENCH_NO} ?)+, {_FRENCH_YES}",
            ),
        ),
        hours="horaires",
        height="restrictiongabarit",
        tariff="tarification",
        free="gratuit",
        notes="conditionacces",
        blanks={
            "idstationitinerance": r"(?!fr)\D*",  # "Non concerné"
            "idpdcitinerance": r"(?!fr)\D*",
            "conditionacces": "(?!.*r[ée]serv).*",
        },
    ),
    Layout(
        title=phrase("the French register (IRVE, before 2021)"),
        marks="nstation puissmax typeprise",
        id="idstation",
        name="nstation",
        address="adstation",
        site="idstation|nstation",
        point="idpdc",
        lat="ylatitude",
        lon="xlongitude",
        sockets=(Socket("typeprise", "puissmax"),),
        power_kw="puissmax",
        stalls="nbrepdc",
        hours="accessibilite",
        remarks="observations",
        free="accesrecharge",
    ),
    Layout(
        title=phrase("the British register (NCR)"),
        marks="chargedeviceid connector1type",
        id="reference|chargedeviceid",
        name="name",
        address="buildingnumber thoroughfare|street, town postcode",
        site="devicecontrollername, postcode|name",
        lat="latitude",
        lon="longitude",
        sockets=(
            Socket(
                "connector#type",
                "connector#ratedoutputkw",
                volts="connector#ratedvoltage",
                amps="connector#outputcurrent",
                supply="connector#chargemethod",
                status="connector#status",
            ),
        ),
        stalls="sockets",
        status="chargedevicestatus",
        rules=(
            Rule(CLOSED, "datedeleted", "[12].*"),
            Rule(PRIVATE, "locationtype", "private home|workplace car park"),
        ),
        day_times=("access#from", "access#to"),
        always_open="access24hours",
        remarks="accessrestrictiondetails, physicalrestrictiontext",
        notes="accessrestrictiondetails, physicalrestrictiontext",
    ),
)
