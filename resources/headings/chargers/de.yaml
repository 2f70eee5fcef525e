columns:
  name: "| bezeichnung | ladestation ladesäule standort | betreiber"
  power_kw: leistung ladeleistung nennleistung anschlussleistung
  plugs: stecker steckertyp steckertypen anschluss
  current: stromart
  stalls: ladepunkte anzahlladepunkte anzahl?
  status: zustand betriebsstatus
  closed: geschlossen
  price_per_kwh: preisprokwh preiskwh preis?
  hours: öffnungszeiten oeffnungszeiten
  volts: spannung
  amps: stromstärke
  access: zugang zugänglichkeit öffentlich nutzung
  vehicles: fahrzeuge
stems:
  beside_the_point: datum preis kosten pkw lkw
  height: höhe hoehe
  opening: öffnungszeit oeffnungszeit
  volts: spannung
  device: lade stecker punkt betrieb
  power: leistung
  count: anzahl anz
  plug: stecker steckdose anschl
  vehicle: fahrzeug
  kind: typ art
  access: zugang
  not: nicht
  shut: inaktiv geschlossen ausserbetrieb defekt geplant planung wartung stillgelegt imbau störung
    abgebaut stillgelegt defekt gestört
  working: aktiv inbetrieb offen verfügbar betriebsbereit belegt frei
  private: mitarbeiter anwohner
  public: öffentlich
  not_public: nichtöffentlich
  other_vehicles: fahrrad motorrad pedelec roller lkw
  vans: pkw auto transporter
  anyone: jeder
  guests: kunde gäste besucher
  bar: außerbetrieb imbau inplanung nichtöffentlich
  owner: betreiber eigentüm
cells:
  "yes": ja wahr
  "no": nein falsch
endings:
  stalls: ladepunkte ladeplätze
