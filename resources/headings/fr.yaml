# French
columns:
  position: coordonnées coordonnéesgps lieu?
  position_xy: coordonnéesxy
  street: adresse adresses adresse1 adressecomplète | rue voie lieu? nomdelavoie nomdevoie
  house_number: numéroderue numérodevoie
  street_2: adresse2 complément complémentdadresse
  postcode: codepostal cp
  city: ville commune localité
  country: pays
  notes: commentaire commentaires remarque remarques observations
  id: numérodecommande ndecommande nocommande ncommande numérocommande identifiant | référence
    commande | codeclient idclient | numéro
  name: nom nomduclient nomclient | société entreprise raisonsociale | destinataire
  first_name: prénom
  last_name: nomdefamille
  phone: téléphone portable
  windows: créneau créneaux créneauhoraire plagehoraire fenêtre fenêtrehoraire horaire? horaires?
    heure?
  window_start: horairedébut heurededébut heuredébut débutcréneau auplustôt début? de? ouverture?
  window_end: horairefin heuredefin heurefin fincréneau auplustard fin? à? fermeture?
  date: datedelivraison
  service_min: duréevisite duréedevisite durée duréedeservice tempsdeservice
  parking_min: tempsdestationnement stationnement?
  demand:kg: poids masse
  demand:parcels: colis nombredecolis nbcolis
  demand:pallets: palettes
  demand:units: quantité demande
  collect:kg: poidscollecte
  item: produit nomduproduit
  item_kg: poidsunitaire
  weight_unit: unitédepoids
  unit: unité?
  status: statut état étatdelacommande statutdelacommande
  payment: statutpaiement statutdupaiement
  cancelled: annulé annulée
  group: groupe
  depot: dépôt
  together: ensemble
  skills: compétences
  priority: priorité
  street_type: typedevoie
  method: modedelivraison
  zone: zonedelivraison secteur
  usual_driver: chauffeur chauffeurhabituel livreur conducteur
  account: compte compteclient donneurdordre
  price: prixdelivraison prixdelacourse prix? tarif?
  cash: contreremboursement àencaisser montantàencaisser espèces?
sides:
  delivery: livraison delivraison destinataire dudestinataire arrivée darrivée
  billing: facturation defacturation
  pickup: enlèvement denlèvement retrait deretrait collecte decollecte ramassage
  sender: expéditeur départ dedépart
  neutral: duclient
cells:
  collecting: collecte enlèvement retrait
  delivering: livraison
  depot: entrepôt
  open: nouveau nouvelle encours enattente payé payée confirmée àlivrer
  cancelled: annulé annulée remboursé remboursée
  done: livré livrée terminé terminée expédié expédiée
  "yes": oui vrai
  "no": non faux
  first: premier
  last: dernier
  low: basse faible
  medium: moyenne normale
  high: haute
  critical: critique
  total: totaux soustotal
  self_service: retraitenmagasin retraitsurplace
  day_end: findejournée danslajournée
  soon: dèsquepossible
  morning: matin matinée
  afternoon: aprèsmidi
  bare_name: nom
