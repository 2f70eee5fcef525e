columns:
  van: veicolo targa
stems:
  start: inizio inizial partenza
  end: fine
  time: ora
  duration: durata
  distance: distanza percors
  odometer: contachilometri
  place: indirizzo luogo
