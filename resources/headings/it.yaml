# Italian
columns:
  lat: latitudine
  lon: longitudine
  position: posizione?
  street: indirizzo indirizzi indirizzo1 | via strada
  house_number: civico numerocivico ncivico
  street_2: indirizzo2
  postcode: codicepostale cap?
  city: città comune località
  state: provincia prov
  country: paese nazione
  notes: annotazioni commento commenti istruzioni
  id: numeroordine numerodordine nordine idordine | riferimento ordine | codicecliente | codice
  name: nome nomecliente nominativo | ragionesociale azienda | cliente destinatario
  last_name: cognome
  phone: telefono cellulare
  windows: fasciaoraria finestraoraria orario? ora?
  window_start: orainizio dalle? da? inizio?
  window_end: orafine alle? entro? fine?
  date: dataconsegna datadiconsegna data?
  service_min: tempodiservizio temposervizio durata sosta
  demand:kg: peso pesototale pesolordo
  demand:parcels: colli pacchi numerocolli ncolli
  demand:pallets: bancali
  demand:units: quantità qtà pezzi
  item: prodotto articolo nomeprodotto
  weight_unit: unitàdipeso
  unit: unità? unitàdimisura? um?
  status: statoordine statodellordine stato?
  payment: statopagamento
  cancelled: annullato
  done: consegnato
  group: gruppo
  priority: priorità
  street_type: dug
  method: metododispedizione
  zone: zona zonadiconsegna
  usual_driver: autista conducente
  account: committente conto
  price: prezzoconsegna prezzo? tariffa?
  cash: contrassegno importocontrassegno contanti?
sides:
  delivery: consegna diconsegna spedizione dispedizione destinazione destinatario
  billing: fatturazione difatturazione
  pickup: ritiro diritiro
  sender: mittente partenza
  neutral: cliente
cells:
  collecting: ritiro
  delivering: consegna
  depot: magazzino deposito
  open: nuovo inattesa inlavorazione pagato confermato daconsegnare daevadere
  cancelled: annullato cancellato rimborsato
  done: consegnato completato spedito evaso
  "yes": sì vero
  "no": falso
  first: primo
  last: ultimo
  low: bassa
  medium: media
  high: alta
  critical: urgente
  total: totale
  self_service: ritiroinsede ritiroinnegozio
  day_end: finegiornata ingiornata
  soon: appenapossibile
  morning: mattina
  afternoon: pomeriggio
  bare_name: nome
