# Dutch
columns:
  lat: breedtegraad
  lon: lengtegraad
  position: coördinaten locatie?
  street: adres adressen adres1 | straat straatnaam straatenhuisnummer
  house_number: huisnummer huisnr
  house_letter: toevoeging huisnummertoevoeging huisletter
  street_2: adres2
  city: plaats woonplaats plaatsnaam gemeente
  state: provincie
  notes: opmerking opmerkingen notitie notities instructies
  id: bestelnummer opdrachtnummer | referentie bestelling | klantnummer klantnr
  name: naam klantnaam | bedrijf bedrijfsnaam | klant ontvanger
  first_name: voornaam
  last_name: achternaam
  phone: telefoon telefoonnummer mobiel
  windows: tijdvenster tijdvak tijdslot venstertijd levertijd? bezorgtijd? tijd?
  window_start: begintijd starttijd vroegst van? vanaf?
  window_end: eindtijd uiterlijk tot? eind? einde?
  date: leverdatum bezorgdatum afleverdatum
  service_min: servicetijd stoptijd lostijd duur
  demand:kg: gewicht totaalgewicht
  demand:parcels: pakketten colli aantalpakketten aantalcolli
  demand:units: aantal hoeveelheid
  item: productnaam artikelnaam
  weight_unit: gewichtseenheid
  unit: eenheid?
  status: bestelstatus
  payment: betaalstatus
  cancelled: geannuleerd
  done: bezorgd geleverd
  kind: soort?
  group: groep
  together: samen
  priority: prioriteit
  method: verzendmethode
  zone: bezorgzone bezorggebied rayon
  usual_driver: chauffeur vastechauffeur bezorger
  account: opdrachtgever debiteur rekening
  price: bezorgprijs ritprijs prijs? tarief?
  cash: rembours remboursbedrag contant?
sides:
  delivery: aflever lever bezorg verzend verzending ontvanger los
  billing: factuur facturering
  pickup: ophaal afhaal laad
  sender: afzender
  from: van
  to: naar
  neutral: klant
cells:
  collecting: ophalen afhalen laden
  delivering: bezorgen bezorging levering afleveren lossen
  depot: magazijn
  open: nieuw betaald inbehandeling bevestigd gepland
  cancelled: geannuleerd terugbetaald
  done: bezorgd geleverd afgeleverd afgerond voltooid verzonden
  "yes": ja waar
  "no": nee onwaar
  first: eerst eerste
  last: laatst laatste
  low: laag
  medium: normaal
  high: hoog
  critical: spoed
  total: totaal subtotaal
  self_service: zelfafhalen afhalenindewinkel
  day_end: eindedag heledag
  soon: zsm
  morning: ochtend voormiddag
  afternoon: namiddag
  bare_name: naam
