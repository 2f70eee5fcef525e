columns:
  name: namn | | laddstation laddplats
  power_kw: effekt maxeffekt laddeffekt
  plugs: kontakt kontakter kontakttyp uttag uttagstyp typ?
  current: ström strömtyp
  stalls: laddpunkter antalladdpunkter antaluttag platser antal?
  status: driftstatus
  closed: stängd
  price_per_kwh: prisperkwh priskwh pris?
  hours: öppettider öppet?
  access: tillgänglighet publik
stems:
  beside_the_point: pris
  height: höjd
  opening: öppettid
  volts: spänning
  device: ladd uttag
  power: effekt
  count: antal
  plug: kontakt uttag
  not: ej inte
  shut: stängd urdrift urfunktion planerad trasig nedmonterad borttagen trasig
  working: idrift öppen ledig
  unknown: okänd
  private: anställda boende
  public: publik offentlig allmän
  not_public: ejpublik ickepublik
  other_vehicles: cykel båt
  vans: personbil
  guests: kund gäst besök
  bar: urfunktion urdrift ejpublik
  owner: ägare
cells:
  "yes": sant
  "no": nej falskt
endings:
  stalls: laddplatser laddpunkter
