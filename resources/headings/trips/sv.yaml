columns:
  van: fordon regnr registreringsnummer bil
  date: datum dag
  km: sträcka
stems:
  start: start från avgång avresa början
  end: slut till ankomst stopp mål
  time: tid datum klockslag
  duration: körtid restid varaktighet
  distance: sträcka
  odometer: mätar
  energy: förbrukning energi
  used: förbrukning
  battery: batteri laddnivå
  place: adress plats
  beside_the_point: hastighet kostnad bränsle tomgång räckvidd återvinn
