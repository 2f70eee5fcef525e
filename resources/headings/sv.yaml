# Swedish
columns:
  lat: latitud breddgrad ykoordinat? nord?
  lon: longitud längdgrad xkoordinat? öst?
  position: koordinater plats? koordinat?
  street: adress adresser adress1 | gatuadress gata gatunamn utdelningsadress
  house_number: husnummer husnr gatunummer gatunr
  street_2: adress2
  postcode: postnummer postnr
  city: postort ort stad
  country: land
  notes: anteckning anteckningar kommentar kommentarer notering noteringar meddelande
  id: ordernummer | referens | kundnummer kundnr kundid | nummer
  name: namn kundnamn | företag | kund mottagare
  first_name: förnamn
  last_name: efternamn
  phone: telefon telefonnummer mobil mobilnummer
  windows: tidsfönster leveransfönster tidsintervall leveranstid? tid? öppettider?
  window_start: tidigast tidfrån starttid tidsfönsterfrån tidsfönsterstart från? öppnar?
  window_end: senast tidtill sluttid tidsfönstertill tidsfönsterslut till? slut? stänger?
  date: datum leveransdatum leveransdag
  service_min: servicetid stopptid lossningstid varaktighet
  parking_min: parkeringstid parkering?
  demand:kg: vikt totalvikt
  demand:m3: volym
  demand:parcels: kolli antalkolli paket antalpaket
  demand:pallets: pallar pall
  demand:units: antal mängd last
  collect:kg: returvikt
  collect:m3: returvolym
  collect:units: hämta? retur?
  item: artikel artikelnamn produkt produktnamn vara
  weight_unit: viktenhet
  unit: enhet?
  status: leveransstatus
  payment: betalstatus betalningsstatus
  cancelled: makulerad avbokad
  done: levererad
  kind: typ?
  group: grupp uppdrag
  depot: depå
  ready: klar? klarkl
  together: tillsammans sammabil
  skills: krav kompetens
  priority: prioritet
  method: fraktmetod leveranssätt
  zone: zon leveranszon leveransområde körområde bur
  usual_driver: förare chaufför ordinarieförare
  account: uppdragsgivare kundkonto konto
  price: leveranspris fraktpris intäkt pris? frakt?
  cash: postförskott efterkrav kontant?
sides:
  delivery: leverans lev mottagare mottagar lossning lossnings
  billing: faktura fakturerings
  pickup: hämt hämtning hämtnings upphämtning upphämtnings lastnings
  sender: avsändare avsändar
  from: från
  to: till
  neutral: kund besöks
cells:
  collecting: hämtning upphämtning
  delivering: leverans lämning
  depot: depå
  open: ny öppen betald bekräftad behandlas packad planerad ejlevererad
  cancelled: makulerad avbokad avbruten annullerad återbetald
  done: levererad slutförd skickad
  "yes": ja sant
  "no": nej falskt
  first: först första
  last: sist sista
  low: låg
  medium: medel
  high: hög
  critical: kritisk akut
  total: summa totalt delsumma
  self_service: hämtaibutik
  day_end: underdagen idag
  soon: snarast
  morning: fm förmiddag
  afternoon: em eftermiddag
  bookkeeping: skapad ändrad uppdaterad orderdatum
  bare_name: namn
