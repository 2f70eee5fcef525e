columns:
  van: ajoneuvo rekisterinumero
  date: päivä päivämäärä pvm
stems:
  start: alku lähtö aloitus
  end: loppu saapumi lopetus
  time: aika
  duration: kesto ajoaika
  distance: matka
  odometer: mittari
  energy: kulutus
  used: kulutus
  place: osoite paikka
