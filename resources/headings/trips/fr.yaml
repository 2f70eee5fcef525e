columns:
  van: véhicule immatriculation
  date: jour
stems:
  start: début départ
  end: fin arrivée
  time: heure
  duration: durée tempsdeconduite tempsdetrajet
  distance: kilométrage
  odometer: compteur kilométrage
  energy: consommation énergie
  used: consomm
  place: adresse lieu
  beside_the_point: vitesse coût carburant autonomie
