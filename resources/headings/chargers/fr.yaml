columns:
  id: identifiant
  name: nom | nomstation | borne | opérateur
  power_kw: puissance puissancenominale puissancemax
  plugs: prise prises typedeprise connecteur connecteurs
  current: courant
  stalls: pointsdecharge nbrepdc places?
  status: état statut
  closed: fermé
  price_per_kwh: prixparkwh prixkwh prix? tarif?
  hours: horaires
  access: accès conditionaccès
  vehicles: véhicules
stems:
  beside_the_point: prix tarif
  height: hauteur gabarit
  opening: horaire ouverture
  volts: tension
  amps: intensité
  status: statut
  device: borne pdc prise
  power: puiss
  count: nombre nb
  plug: prise
  vehicle: véhicule
  shut: fermé horsservice enpanne prévu indisponible travaux démonté supprimé panne
  working: enservice ouvert actif disponible occupé
  unknown: inconnu
  private: privé salarié personnel
  other_vehicles: vélo moto deuxroues camion
  vans: voiture utilitaire
  bar: horsservice enpanne entravaux
  owner: propriétaire
cells:
  "yes": oui vrai
  "no": non faux
endings:
  stalls: pointsdecharge pointsderecharge
