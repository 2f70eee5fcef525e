# German
columns:
  lat: breitengrad geobreite ykoordinate? breite?
  lon: längengrad laengengrad geolänge xkoordinate? länge? laenge?
  position: koordinaten geokoordinaten standort?
  street: adresse adressen anschrift adresse1 | straße str straßehausnummer straßeundhausnummer
    straßenr straßenname
  house_number: hausnummer hausnr
  street_2: adresse2 adresszusatz
  postcode: plz postleitzahl
  city: ort stadt plzort wohnort
  state: bundesland
  country: land
  notes: bemerkung bemerkungen notiz notizen hinweis hinweise anmerkung anmerkungen
  id: auftragsnummer auftragsnr auftragsid bestellnummer bestellnr | referenz auftrag | kundennummer
    kundennr | sendungsnummer lieferscheinnummer nummer
  name: kundenname name1 | firma firmenname | kunde empfänger empfaenger | bezeichnung
  first_name: vorname
  last_name: nachname
  phone: telefon telefonnummer handy
  windows: zeitfenster lieferfenster lieferzeitfenster lieferzeit? zeit? uhrzeit? öffnungszeiten?
  window_start: frühestens fruehestens zeitvon zeitfenstervon zeitfensterstart zeitfensterbeginn
    startzeit von? ab? beginn?
  window_end: spätestens spaetestens zeitbis zeitfensterbis zeitfensterende endzeit bis? ende?
  date: datum lieferdatum liefertag liefertermin?
  service_min: servicezeit servicedauer dauer standzeit aufenthalt aufenthaltsdauer entladezeit
  parking_min: parkzeit parken?
  demand:kg: gewicht gesamtgewicht
  demand:m3: volumen
  demand:parcels: pakete anzahlpakete packstücke kisten?
  demand:pallets: paletten
  demand:units: menge anzahl bedarf ladung
  collect:kg: abholgewicht
  collect:m3: abholvolumen
  collect:units: abholmenge
  item: artikel artikelname artikelbezeichnung produkt produktname
  item_kg: stückgewicht einzelgewicht artikelgewicht
  weight_unit: gewichtseinheit
  unit: einheit? mengeneinheit?
  status: bestellstatus auftragsstatus lieferstatus
  payment: zahlungsstatus zahlstatus
  cancelled: storniert storniertam
  done: geliefert geliefertam zugestellt
  kind: art? auftragsart?
  group: gruppe
  ready: bereitab
  together: zusammen
  skills: anforderungen fähigkeiten
  priority: priorität prioritaet
  method: versandart
  zone: lieferzone gebiet liefergebiet zustellgebiet zustellbezirk rayon
  usual_driver: fahrer fahrerin stammfahrer fahrername zusteller
  account: auftraggeber debitor kundenkonto konto
  price: lieferpreis frachtpreis erlös entgelt? preis? fracht?
  cash: nachnahme nachnahmebetrag barbetrag inkasso? bar?
sides:
  delivery: liefer lieferung versand empfänger zustell ziel entlade
  billing: rechnung rechnungs
  pickup: abhol abholung belade lade
  sender: absender
  from: von
  to: nach
  neutral: kunde kunden
cells:
  collecting: abholung
  delivering: lieferung zustellung
  depot: depot
  open: neu offen bezahlt bestätigt inbearbeitung geplant
  cancelled: storniert abgebrochen erstattet
  done: geliefert zugestellt abgeschlossen erledigt versendet versandt
  "yes": ja wahr
  "no": nein falsch
  first: zuerst erster
  last: zuletzt letzter
  low: niedrig
  medium: mittel
  high: hoch
  critical: kritisch dringend
  total: summe gesamt gesamtsumme zwischensumme
  self_service: selbstabholung abholungvorort
  day_end: tagesende heute egal
  soon: sofort schnellstmöglich
  morning: vormittag vormittags
  afternoon: nachmittag nachmittags
  bookkeeping: erstellt geändert bestelldatum aktualisiert
  bare_name: bezeichnung
