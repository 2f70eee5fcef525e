columns:
  van: voertuig kenteken
stems:
  start: vertrek van
  end: eind aankomst naar bestemming
  time: tijd
  duration: duur rijtijd reistijd
  distance: afstand gereden
  odometer: teller beginstand eindstand
  energy: verbruik
  used: verbruik
  battery: accu
  place: adres locatie plaats
  beside_the_point: snelheid brandstof actieradius
