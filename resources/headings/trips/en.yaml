# columns: whole headings. stems: parts of a heading. docs/trip-logs.md says how they are used.
columns:
  van: van vehicle vanid vehicleid vehiclename objectno objectname devicename plate licenseplate
    licenceplate numberplate registration | reg regno vrn vrm car carid carname asset assetid
    assetname device unit unitid vehicleno vehiclenumber vehiclereg truck truckid vin
  date: date day
  start: time timestamp datetime out timeout
  end: in timein
  minutes: minutes duration
  km: km distanceinkm distancekm distance
  kwh: kwh energyusage consumptioninkwh consumptionkwh energykwh energyused energy
  soc_start: socstart startsoc startbatterylevel socsource
  soc_end: socend endsoc endbatterylevel socdestination
  temperature_c: temperaturec temperature temp tempc
  distance_unit: distanceunit distanceunits odometerunit odometerunits units
stems:
  start: start begin depart dep from origin source left leave initial opening before pickup
    ignitionon
  end: end arriv arr to destination dest finish stop back return final closing after dropoff
    ignitionoff
  time: time date at on clock utc local
  duration: duration minutes mins hours seconds elapsed drivingtime drivetime traveltime triptime
    journeytime movingtime timedriven
  distance: distance dist km kms kilomet miles mileage driven length
  odometer: odometer odo mileage reading
  energy: energy kwh wh electricity consum efficiency economy
  battery: soc battery batt bat stateofcharge charge percent pct
  used: used use usage consum drop delta diff change
  stored: remain available usable size
  temperature: temp
  lat: lat
  lon: lon lng
  place: address addr location loc place position coord point street site city town
  vehicle: vehicle registration plate
  beside_the_point: regen recup generat recover charged charging added idle idling speed cost price
    fuel co2 emission range climate hvac aux heat capacity voltage altitude elevation parked parking
    standing break cabin inside max lifetime cumulative predict estimat planned type model private
    personal score care precondition
cells:
  filler: of the trip journey drive
