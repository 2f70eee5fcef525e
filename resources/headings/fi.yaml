# Finnish
columns:
  lat: leveysaste leveyspiiri
  lon: pituusaste pituuspiiri
  position: koordinaatit sijainti?
  street: osoite osoitteet | katuosoite lähiosoite katu
  house_number: talonumero talonnumero
  postcode: postinumero postinro
  city: postitoimipaikka toimipaikka kaupunki paikkakunta kunta
  country: maa
  notes: lisätiedot lisätieto huomautus huomautukset huomiot kommentti viesti
  id: tilausnumero tilausnro tunnus | viite tilaus | asiakasnumero asiakasnro | nro
  name: nimi asiakkaannimi | yritys | asiakas vastaanottaja
  first_name: etunimi
  last_name: sukunimi
  phone: puhelin puhelinnumero puh
  windows: aikaikkuna aikaväli toimitusikkuna toimitusaika? aika?
  window_start: aikaisintaan alkuaika alkaen? alkaa? alku?
  window_end: viimeistään loppuaika asti? päättyy? loppu? mennessä? päättyen?
  date: päivämäärä pvm päivä toimituspäivä
  service_min: palveluaika kesto purkuaika
  demand:kg: paino kokonaispaino
  demand:m3: tilavuus
  demand:parcels: paketit kollit kollimäärä
  demand:pallets: lavat
  demand:units: määrä kpl
  item: tuote tuotenimi
  weight_unit: painoyksikkö
  unit: yksikkö?
  status: tila tilauksentila
  kind: tyyppi?
  group: ryhmä
  priority: prioriteetti
  method: toimitustapa
  zone: vyöhyke jakelualue
  usual_driver: kuljettaja
  account: toimeksiantaja maksaja tili
  price: toimitusmaksu hinta?
  cash: postiennakko jälkivaatimus käteinen?
sides:
  delivery: toimitus vastaanottajan
  billing: laskutus
  pickup: nouto
  sender: lähettäjän
  from: mistä
  to: mihin
  neutral: asiakkaan käynti
cells:
  collecting: nouto
  delivering: toimitus jakelu
  depot: varikko
  open: uusi avoin maksettu käsittelyssä vahvistettu
  cancelled: peruttu peruutettu hyvitetty
  done: toimitettu lähetetty
  "yes": kyllä tosi
  "no": ei epätosi
  first: ensimmäinen
  last: viimeinen
  low: matala
  medium: normaali
  high: korkea
  critical: kiireellinen
  total: yhteensä
  self_service: noutomyymälästä
  day_end: kokopäivä
  soon: heti
  morning: aamupäivä
  afternoon: iltapäivä
  bare_name: nimi
