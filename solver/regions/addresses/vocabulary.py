"""Words in an address that are no street and no town, in the languages of Europe and America."""

from solver.regions.addresses.spelling import key


def _keys(text: str) -> frozenset[str]:
    return frozenset(map(key, text.split()))


# A number or letter follows these: "Flat 2", "Stiege 3", "bât. C", "PO Box 12".
UNITS = _keys("""
    apt apts apartment flat unit suite ste room rm office door entrance stair stairs staircase
    stairway stairwell building bldg block blk gate dock bay box pobox postbox buzzer
    lgh lägenhet lägenhetsnummer uppg uppgång trappa trapphus port portkod lejl lejlighed opg opgang
    dør vær værelse bygning bygn postboks leil leilighet oppg oppgang as asunto bst bostad rappu
    porras whg wohnung wohnungsnummer top tür stiege stg aufgang eingang treppe treppenhaus gebäude
    geb zimmer raum büro postfach app appt appartement appartamento bât bâtiment esc escalier porte
    entrée bureau bp cs bte boîte bus postbus kamer trap int interno scala sc palazzina apto
    apartamento depto dpto puerta pta escalera portal bloque local oficina bloco sala lok lokal
    mieszkanie mieszk klatka kl byt vchod ajtó lépcsőház ap lokale rum kontor enhed enhet
    halle tor ramp rampe kode kod dørkode code tlf tel phone
""")
# A number stands on either side of these: "3rd floor", "Etage 2".
FLOORS = _keys("""
    floor floors flr fl level lvl storey sal etage etg etasje tr trappor vån våning plan krs kerros
    og ug stock stockwerk obergeschoss geschoss ét étg verdieping verd hoog piano piso planta andar
    piętro patro poschodie emelet em
""")
# The floor's number stands before these: "3. tv".
SIDES = _keys("tv th mf izq izda dcha dch esq dto")
ORDINALS = _keys("""
    ground first second third fourth fifth sixth top upper lower erster erste zweiter zweite dritter
    dritte premier deuxième troisième dernier primo secondo terzo primer segundo tercer
""")
# These say where in the house, and need no number.
INDOORS = _keys("""
    st stuen stueetage kl kld kælder kælderen baghus baghuset forhus forhuset sidehuset gården bv nb
    eg dg hh vh hp erdgeschoss dachgeschoss parterre hochparterre souterrain keller hinterhaus
    vorderhaus seitenflügel hinterhof innenhof links rechts mitte li re lks rdc gauche droite
    bajo bajos ático entresuelo izquierda derecha hs huis bg boven beneden parter basement rear
    front back side left right upstairs downstairs penthouse reception receptionen empfang accueil
    lager warehouse sisäpiha ii iii iv vi cedex tlf tel phone
""")
# "Quill ApS" and "c/o Larkin" are names, whatever towns or streets they hold.
LEGAL_FORMS = _keys("""
    ltd limited llc llp plc inc corp co company gmbh ag kg ohg ug gbr ev anstalt stiftung est aps as
    is ivs amba asa ab hb kb oy oyj ky tmi bv nv vof sa sas sarl eurl sprl srl spa snc sl slu lda
    zoo sro kft
""")
# A word that ends so is a business, and no village: "Quill Bakery", "Stadtapotheke".
TRADES = tuple(
    sorted(
        _keys("""
    hotel hostel cafe café restaurant pizzeria bistro kiosk studio salon shop stores market
    bakery pharmacy clinic school services trading group consulting logistics solutions systems
    partners motors dental bageri bageriet apotek apoteket klinik butik skole skolan bäckerei
    metzgerei apotheke praxis kanzlei schule werkstatt boulangerie pharmacie ravintola kahvila
    apteekki bakkerij farmacia apteka sklep
""")
    )
)
CARE_OF = _keys("co att attn fao zhd zh chez firma fa herr frau familie fam mr mrs ms mme")
# The map leaves these out of a street's name.
STREET_PREFIXES = _keys("ul ulica ulice ул улица вул вулиця")
# With one of these, a name is that of another street or town: Lilla Storgatan, Bad Homburg.
QUALIFIERS = _keys("""
    north south east west upper lower old new great little high back long saint st sankt bad alt
    alte alter neu neue neuer ober obere oberer unter untere unterer hintere vordere klein kleine
    kleiner groß große großer am an im in auf zum zur lille store gammel gamle gl ny nye nørre
    sønder søndre nordre øster østre vester vestre over neder øvre nedre lilla stora gamla nya norra
    södra östra västra iso pieni vanha uusi pohjoinen eteläinen itäinen läntinen oude nieuwe korte
    lange grote petit petite grand grande vieux vieille san santa stara stary nowa nowy de du la le
""")

_COUNTRIES = """
Denmark Danmark Dänemark DK; Sweden Sverige Schweden SE; Norway Norge NO; Finland Suomi FI;
Germany Deutschland DE; Austria Österreich AT; Switzerland Schweiz Suisse Svizzera CH;
Liechtenstein Fürstentum_Liechtenstein FL LI; The_Netherlands Netherlands Nederland Holland NL;
Belgium België Belgique BE; Luxembourg LU; France FR; Spain España ES; Portugal PT; Italy Italia IT;
Poland Polska PL; Czechia Česko Czech_Republic CZ; Ireland Éire IE; Malta MT; Canada; Australia;
United_Kingdom UK GB Great_Britain England Scotland Wales; United_States USA US
"""
# Each name of a country, and the key of its English one.
COUNTRIES = {
    key(name): key(group.split()[0]) for group in _COUNTRIES.split(";") for name in group.split()
}
