# Danish
columns:
  lat: breddegrad
  lon: længdegrad
  street: adresse adresser | vej vejnavn gade gadenavn
  house_number: husnummer husnr
  street_2: etage
  postcode: postnummer postnr
  city: by? bynavn postby postdistrikt postnrby postnrogby
  notes: bemærkning bemærkninger noter besked
  id: ordrenummer ordrenr ordreid | ordre | kundenummer kundenr
  name: navn kundenavn | firmanavn virksomhed | kunde modtager
  first_name: fornavn
  last_name: efternavn
  phone: tlf tlfnr telefonnr mobilnr
  windows: tidsvindue tidsrum leveringsvindue leveringstid? tidspunkt? åbningstider?
  window_start: tidligst fra? åbner?
  window_end: senest til? lukker?
  date: dato leveringsdato leveringsdag
  service_min: stoptid varighed aflæsningstid
  demand:kg: vægt totalvægt
  demand:m3: rumfang
  demand:parcels: pakker antalpakker colli
  demand:pallets: paller
  demand:units: mængde
  item: vare varenavn
  weight_unit: vægtenhed
  unit: enhed?
  status: ordrestatus leveringsstatus
  payment: betalingsstatus
  cancelled: annulleret
  done: leveret
  together: sammen
  method: leveringsmetode
  zone: leveringszone
  usual_driver: chauffør fastchauffør
  account: debitor konto
  price: fragtpris pris?
  cash: efterkrav kontant?
sides:
  delivery: levering leverings modtager
  billing: fakturering faktura
  pickup: afhentning afhentnings
  sender: afsender
  from: fra
  to: til
  neutral: kunde
cells:
  collecting: afhentning
  delivering: levering
  depot: depot
  open: åben betalt bekræftet behandler afventer
  cancelled: annulleret refunderet
  done: leveret gennemført afsendt afsluttet
  "yes": ja sand
  "no": nej falsk
  first: først
  last: sidst
  low: lav
  medium: mellem
  high: høj
  critical: haster
  total: ialt
  self_service: afhentibutik
  day_end: heledagen
  soon: snarest
  morning: formiddag
  afternoon: eftermiddag
  bare_name: navn
