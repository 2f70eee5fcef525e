# Norwegian
columns:
  lat: breddegrad
  lon: lengdegrad
  street: adresse | gateadresse gate gatenavn vei veinavn
  house_number: husnummer husnr
  postcode: postnummer postnr
  city: poststed by? sted
  notes: merknad merknader beskjed notat beskjedtilsjåfør leveringsinstruks
  id: ordrenummer ordrenr bestillingsnummer | referanse | kundenummer kundenr
  name: navn kundenavn | bedrift firmanavn | kunde mottaker
  first_name: fornavn
  last_name: etternavn
  phone: tlf mobilnr
  windows: tidsvindu leveringsvindu tidsrom leveringstid? åpningstider?
  window_start: tidligst fra? åpner?
  window_end: senest til? slutt? stenger?
  date: dato leveringsdato
  service_min: stopptid varighet lossetid
  demand:kg: vekt totalvekt
  demand:m3: volum
  demand:parcels: pakker antallpakker antallkolli
  demand:pallets: paller
  demand:units: antall mengde
  item: vare varenavn
  weight_unit: vektenhet
  status: ordrestatus leveringsstatus
  cancelled: kansellert
  done: levert
  method: fraktmetode leveringsmåte
  zone: sone leveringssone
  usual_driver: sjåfør fastsjåfør
  account: oppdragsgiver konto
  price: fraktpris pris?
  cash: postoppkrav oppkrav kontant?
sides:
  delivery: levering leverings mottaker
  billing: faktura
  pickup: hente henting
  sender: avsender
  from: fra
  to: til
  neutral: kunde besøks
cells:
  collecting: henting
  delivering: levering
  depot: depot
  open: åpen betalt bekreftet behandles venter
  cancelled: kansellert annullert avbestilt refundert
  done: levert fullført sendt
  "yes": ja sann
  "no": nei usann
  first: først
  last: sist
  low: lav
  medium: middels
  high: høy
  critical: haster
  total: totalt
  self_service: hentibutikk
  day_end: heledagen
  soon: snarest
  morning: formiddag
  afternoon: ettermiddag
