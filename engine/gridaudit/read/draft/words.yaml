# What a draft goes by when it guesses. The reader itself never does.

# Parts of a header, without spaces or accents, that make it worth proposing for a column. The best come first, and so do
# the columns that choose first.
hints:
  interruptions:
    scheduled_end: [program, previst, schedul, planned, anunci]
    start: [inici, start, comienzo, desde, apertura, begin, ocurr, occur, outagetime, timeoff, offtime, ini]
    end: [repos, restab, restor, normaliz, termin, fin, fim, end, hasta, cierre, timeon]
    customer_minutes: [""]
    duration_min: [durac, duration, minut, durmin, tiempo, hours, horas]
    kva: [kva]
    transformers: [transformadores, trafos, transformers]
    customers: [afect, affect, afet, interrump, interrupted, restored, repuest, customersout, custout, client, customer,
      usuario, consumidor, consumer, abonado, suministros, cust]
    cause: [caus, motivo, reason, fatogerador, tipo, type]
    event: [event, incid, interrup, outage, orden, ordem, ticket, folio, averia]
    point: [transformador, transformer, trafo, subestaciondistribucion]
    feeder: [alimentador, feeder, circuit, alim]
  customers:
    previous_point: [anterior, previous, former, origen, old, ant]
    id: [suministro, cups, niu, cuenta, account, contrato, servicio, cliente, customer, usuario]
    point: [transformador, transformer, trafo, subestacion, conexion, sed]
    feeder: [alimentador, feeder, circuit, alim]
    voltage: [tarifa, tariff, peaje, opcion, tension, voltage]
    energy_kwh: [kwh, mwh, energ, consum]
  points:
    id: [transformador, transformer, trafo, subestacion, sed]
    feeder: [alimentador, feeder, circuit, alim]
    kva: [kva, mva, potencia, capacidad, rating]
    customers: [client, customer, usuario, suministros, abonado]
  readings:
    customer: [suministro, cups, niu, cuenta, account, contrato, servicio, cliente, customer, usuario]
    month: [periodo, mes, month, period]
    energy_kwh: [kwh, mwh, energ, consum]
  claims:
    status: [estado, status, resultado, resolucion, situacion, decision]

# Parts of a header that rule it out.
stamps: [descarg, download, export, extrac, actualiz, updat, modific, generacion, geracao, scrap, snapshot, fechacarga,
  retriev, fetched, estimat, estimad]
served: [served, atendid, servid, totalclient, totalcustomer, clientestotal, conjunto, tracked, porcent, percent, pct]
other_quantities: [kvar, soles, importe, monto, eur, usd, amount]
# Parts of a header that make a count surely that of the interrupted.
interrupted: [afect, affect, afet, interrump, interrupted]
companies: [empresa, distribuidora, company, utility, concesionaria, agente]

# By code, words that a draft takes for it besides those that the reader knows.
codes:
  granted: [fundada, fundado, procedente, aprobada, aprobado, aceptada, aceptado, concedida, concedido, approved, accepted]
  refused: [infundada, infundado, improcedente, rechazada, rechazado, denegada, denegado, desestimada, rejected, denied]
  pending: [en trámite, pendiente, en evaluación, en proceso, en revisión, en curso, under review]

# By the English name that a regulation gives its country: the usual time zone, and the voltage of each tariff code.
# A code under `unsure` covers voltages on both sides of a boundary.
countries:
  Peru:
    timezone: America/Lima
    tariffs: {"BT*": lv, "MT*": mv, "AT*": hv, "MAT*": hv}
  Chile:  # its AT tariffs are for distribution networks, up to 23 kV
    timezone: America/Santiago
    tariffs: {"BT*": lv, "TRBT*": lv, "AT*": mv, "TRAT*": mv}
  Spain:  # 6.2TD runs from 30 to 72.5 kV, and medium voltage ends at 36
    timezone: Europe/Madrid
    tariffs: {"2.0*": lv, "3.0*": lv, "6.1*": mv, "6.2*": hv, "6.3*": hv, "6.4*": hv}
    unsure: ["6.2*"]
  Colombia:  # its four voltage levels; level 3 runs from 30 to 57.5 kV
    timezone: America/Bogota
    tariffs: {"1": lv, "2": mv, "3": mv, "4": hv}
    unsure: ["3"]
  New Zealand: {timezone: Pacific/Auckland}
