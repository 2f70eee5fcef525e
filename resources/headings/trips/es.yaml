columns:
  van: vehículo matrícula furgoneta
  date: fecha
stems:
  start: inicio inicial salida origen desde
  end: llegada destino hasta
  time: hora fecha
  duration: duración
  distance: distancia recorrido
  odometer: odómetro cuentakilómetros kilometraje
  energy: consumo energía
  battery: batería
  place: dirección lugar ubicación
  beside_the_point: velocidad coste combustible
