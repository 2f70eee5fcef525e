# Spanish
columns:
  lat: latitud
  lon: longitud
  position: coordenadas ubicación?
  street: dirección direcciones domicilio dirección1 | calle
    nombredelavía nombredevía nombrevía nombredelacalle
  house_number: númerodecalle portal? númvía
  street_2: dirección2 piso
  postcode: códigopostal cp codpostal
  city: ciudad localidad población municipio comuna
  state: provincia
  country: país
  notes: notas nota observaciones comentario comentarios instrucciones
  id: númerodepedido npedido nopedido ndepedido nodepedido idpedido | referencia pedido albarán |
    códigocliente idcliente | código
  name: nombre nombrecliente nombredelcliente nombrecompleto | empresa razónsocial | cliente
    destinatario
  last_name: apellido apellidos
  phone: teléfono móvil celular
  windows: ventanahoraria franjahoraria franja ventana horario? hora?
  window_start: horainicio horadeinicio desde? inicio? apertura?
  window_end: horafin horadefin hasta? cierre?
  date: fecha fechadeentrega fechaentrega
  service_min: tiempodeservicio tiemposervicio duración
  demand:kg: peso pesototal
  demand:parcels: bultos paquetes
  demand:pallets: palés palets
  demand:units: cantidad unidades demanda
  item: producto artículo nombredelproducto
  item_kg: pesounitario
  weight_unit: unidaddepeso
  unit: unidad?
  status: estadodelpedido estadopedido estadodelenvío estado?
  payment: estadodelpago
  cancelled: cancelado
  done: entregado
  kind: tipo?
  group: grupo
  priority: prioridad
  street_type: tipodevía tipovía
  method: métododeenvío
  zone: zona zonadereparto
  usual_driver: conductor conductorhabitual repartidor chófer
  account: cuenta cuentacliente
  price: preciodeenvío portes? precio? tarifa?
  cash: contrareembolso contrarreembolso importeacobrar acobrar? reembolso? efectivo?
sides:
  delivery: entrega deentrega envío deenvío destino dedestino destinatario deldestinatario
  billing: facturación defacturación
  pickup: recogida derecogida
  sender: remitente delremitente origen deorigen
  neutral: cliente delcliente
cells:
  collecting: recogida
  delivering: entrega
  depot: almacén depósito
  open: nuevo pendiente pagado procesando confirmado abierto encamino enruta enreparto
    entránsito
  cancelled: cancelado cancelada anulado reembolsado
  done: entregado entregada completado enviado
  "yes": sí verdadero
  "no": falso
  first: primero
  last: último
  low: baja
  medium: media
  high: alta
  critical: urgente
  total: suma
  self_service: recogidalocal recogidaentienda
  day_end: findeldía todoeldía
  soon: loantesposible
  morning: porlamañana
  afternoon: porlatarde
  bare_name: nombre
