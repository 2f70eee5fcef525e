columns:
  name: nombre | | estación | operador
  status: estado
  access: acceso
  hours: horario
stems:
  beside_the_point: fecha precio
  latitude: latitud
  height: altura
  device: conector punto toma cargador plaza
  power: potencia
  plug: conector enchufe toma
  not: nodisponible nooperativ
  shut: cerrado fueradeservicio averiado previsto averiado retirado
  working: operativ enservicio abierto
  private: privad empleado
  bar: fueradeservicio
cells:
  "yes": sí
endings:
  stalls: puntosdecarga puntosderecarga
