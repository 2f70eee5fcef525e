columns:
  name: naam | locatienaam | laadpaal laadlocatie | exploitant
  power_kw: vermogen maxvermogen laadvermogen
  plugs: stekker stekkers stekkertype aansluiting
  stalls: laadpunten aantal?
  access: toegang openbaar publiek
  price_per_kwh: prijsperkwh prijs? tarief?
stems:
  beside_the_point: prijs tarief
  height: hoogte
  opening: openingstijd
  volts: spanning
  device: laad punt stekker aansluiting
  power: vermogen
  count: aantal
  plug: stekker aansluiting
  vehicle: voertuig
  access: toegang toegankelijk
  not: niet
  shut: buitengebruik buitendienst buitenwerking gepland verwijderd storing gesloten aanvraag
    verwijderd storing
  working: ingebruik actief beschikbaar bezet operationeel gerealiseerd geplaatst
  unknown: onbekend
  private: medewerker bewoner
  public: openbaar publiek
  not_public: nietopenbaar nietpubliek
  other_vehicles: fiets vrachtwagen
  anyone: iedereen
  guests: klant bezoek
  bar: buitengebruik buitenwerking
  owner: eigenaar
cells:
  "no": nee
endings:
  stalls: laadpunten laadplekken
