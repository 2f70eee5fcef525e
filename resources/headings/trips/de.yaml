columns:
  van: fahrzeug kennzeichen
  date: datum tag
  km: strecke
  temperature_c: temperatur
stems:
  start: abfahrt anfang beginn von
  end: ankunft ziel nach bis
  time: zeit datum
  duration: dauer fahrzeit fahrtzeit reisezeit
  distance: strecke distanz entfernung gefahren
  odometer: kilometerstand kmstand tacho
  energy: verbrauch energie
  used: verbrauch
  battery: akku ladestand ladezustand
  lat: breite
  lon: längengrad
  place: adresse ort anschrift
  vehicle: fahrzeug kennzeichen
  beside_the_point: geschwindigkeit kosten kraftstoff rekuper reichweite geladen standzeit leerlauf
    klima nebenverbr
