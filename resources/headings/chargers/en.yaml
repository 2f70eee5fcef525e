# columns: whole headings. stems: parts of a heading or of a cell. cells: whole cells.
# endings: the last word of a heading. docs/charger-lists.md says how they are used.
columns:
  id: "id chargerid stationid siteid locationid | ref reference nr no #"
  name: name | stationname sitename chargername locationname | title station charger site | operator
    operatorname
  power_kw: powerkw power kw maxpower maxkw chargingpower
  power_unit: powerunit powerunits unitofpower unit
  plugs: plugs plug plugtype plugtypes connectors connector connectortype connectortypes sockets
    socket type?
  current: current currenttype acdc
  volts: volts volt
  amps: amps
  stalls: stalls points chargepoints chargingpoints numberofpoints bays outlets capacity? count?
    ports? quantity? connectortotal? maxcars? maxvehicles?
  status: status operational working operationalstatus
  closed: closed outoforder outofservice
  access: access usage usagetype public ispublic private isprivate
  vehicles: vehicles vehicle
  price_per_kwh: priceperkwh pricekwh price? tariff? cost?
  hours: hours openinghours open?
  weekly_hours: weeklyhours
  curve: curve
  point: evseid evseuid pointid chargepointid portid
stems:
  beside_the_point: date url price cost fee kwh level validated wheelchair disab
  latitude: latitude
  longitude: longitude
  height: height headroom clearance
  opening: opening openhours operatinghours hoursofoperation businesshours accesstime accesshours
  volts: voltage volts
  amps: amper amps outputcurrent maxcurrent
  phases: phase
  supply: currenttype powertype chargemethod
  status: status
  device: station charg device site connector plug socket outlet port point stall evse bay operat
    slot
  power: power kw
  count: number count num nr total quantity qty
  plug: connect plug socket outlet
  vehicle: vehicle
  kind: type class
  access: access restrict
  not: not non
  shut: closed inactive inoperative outof unavailable removed planned broken offline maintenance
    construction fault decommission comingsoon proposed awaiting pending dismantl demolish disused
    disabled deactiv defect damaged vandal retired abandon suspend cancel future upcoming
    unconnected disconnect inoperable nonoperational shut tobeinstalled repair
  working: open activ operational available inuse charging occupied online ok public inservice live
    working reserved blocked commissioned existing busy idle free functional installed inoperation
    running
  unknown: unknown
  private: privat staff employee resident tenant fleet taxi permitholder
  public: public
  not_public: notpublic nonpublic nopublic
  other_vehicles: bike cycle scooter moped bus boat truck lorr heavy wheeler
  vans: car van all passenger light 4wheeler fourwheeler
  anyone: anyone everyone everybody unrestricted openaccess opentoall 247
  guests: customer guest visitor patron client shopper
  holders: permit member student owner tesla police council personnel authori badge carclub carshar
    company faculty
  bar: outoforder outofservice outofuse notworking notinservice notinuse notoperational notavailable
    comingsoon underconstruction undermaintenance underrepair awaitingconnection notpublic
    notforpublicuse nopublicaccess privateuse notconnected notopen
  owner: owner operat provider network sector land fund host brand parking propert
  swapping: swap
cells:
  "yes": true yes y 1 x
  "no": false no n 0
  filler: currently temporarily permanently now still yet is has been this the charger station site
    unit
endings:
  stalls: stalls bays ports chargepoints chargingpoints chargers evses chargingspaces evspaces
