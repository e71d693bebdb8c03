# Other names for tables, columns and coded values. Letter case, accents, punctuation, word order and the words
# under `fillers` are ignored. A word that could stand for two things is left out, so that the user is asked:
# "programada" is maintenance or expansion, and "duración" is minutes or hours.

fillers: [de, del, la, el, en, y, por, of, the, in, cod, codigo, code, id, n, no, nro, num, numero, number, interrupcion,
  real]
# Words of a header that stand for another, without accents.
same_words: {f: fecha, fec: fecha, fch: fecha, horas: h, hrs: h, hours: h, finalizacion: fin}

tables:
  points: [puntos, transformadores, sed, seds, subestaciones, centros de transformación]
  customers: [clientes, suministros, usuarios]
  readings: [lecturas, consumos]
  interruptions: [interrupciones, incidencias, eventos]
  claims: [fuerza mayor, solicitudes, solicitudes de fuerza mayor]
  paid: [pagos, pagado, abonos, compensaciones pagadas]
  sources: [fuentes]
  sections: [tramos, secciones]
  failure_modes: [modos de falla, modos de fallo]
  devices: [equipos, dispositivos]
  ties: [enlaces]
  generators: [generadores]
  interactions: [interacciones]
  nodes: [nodos, nudos]

# By column, or by table.column for one table alone.
columns:
  points.id: &point [point, punto, transformador, trafo, transformer, sed, subestación de distribución, ct,
    centro de transformación, punto de carga, load point]
  customers.id: &customer [customer, suministro, nis, niu, cups, nic]
  sections.id: &section [section, tramo]
  devices.id: &device [device, dispositivo]
  ties.id: [tie, enlace]
  generators.id: [generator, generador]
  nodes.id: &node [node, nodo, nudo]
  point: *point
  customer: *customer
  section: *section
  device: *device
  node: *node
  feeder: [alimentador, circuito, circuit]
  event: [evento, incidencia, incidente, incident]
  start: [inicio, comienzo, desde, fecha y hora de inicio, inicio de la interrupción, started, start datetime,
    fecha y hora inicial]
  end: [fin, final, hasta, término, reposición, restablecimiento, fecha y hora de fin, fecha y hora final, fecha y hora de término,
    fecha y hora de reposición, fecha y hora de restablecimiento, fin de la interrupción, ended, restored, end datetime]
  scheduled_end: [fin programado, término programado, fin previsto, fecha y hora de fin programado, planned end]
  duration_min: [duración min, duración minutos, minutos, minutes, duration minutes]
  cause: [causa]
  paid.period: [periodo, periodo de control, semestre]
  paid.amount: [importe, monto, valor, pagado, importe pagado, monto pagado, compensación, amount paid]
  paid.regulation: [norma]
  paid.currency: [moneda]
  claims.event: [cód. interrupción, código de interrupción, código interrupción, código de la interrupción]
  claims.status: [estado, situación, resultado, estado de la solicitud, estado del trámite]
  customers: [clientes, usuarios, suministros, abonados]
  interruptions.customers: [clientes afectados, usuarios afectados, suministros afectados, clientes interrumpidos,
    customers affected, customers interrupted]
  points.kva: [potencia kva, potencia instalada kva, potencia nominal kva, kva instalados, capacidad kva]
  customers.kva: [kva sed, kva transformador, kva trafo, potencia sed kva, potencia transformador kva, transformer kva]
  interruptions.kva: [kva afectados, kva interrumpidos, potencia afectada kva, potencia interrumpida kva]
  transformers: [transformadores, trafos]
  interruptions.transformers: [transformadores afectados, transformadores interrumpidos]
  average_kw: [carga media kw, demanda media kw, potencia media kw, carga promedio kw, demanda promedio kw]
  voltage: [tensión, nivel de tensión, nivel de voltaje, voltage level]
  energy_kwh: [energía kwh, consumo kwh, kwh]
  language: [idioma, lengua]
  month: [mes]
  from: [desde, nodo 1, nodo inicial, nodo inicio, nodo origen, origen, from node]
  to: [hasta, nodo 2, nodo final, nodo fin, nodo destino, destino, to node]
  length_km: [longitud km, largo km]
  area_mm2: [sección mm2]
  failure_rate: [tasa de falla, tasa de fallas, tasa de fallo, tasa de fallos, fallas por año, tasa de falla 1/año]
  failure_rate_per_km: [tasa de falla por km, tasa de fallas por km, tasa de fallo por km, tasa de fallos por km]
  repair_h: [reparación h, tiempo de reparación h, horas de reparación]
  location_h: [localización h, tiempo de localización h]
  switching_h: [maniobra h, tiempo de maniobra h]
  start_h: [arranque h, tiempo de arranque h]
  remote: [telemando, telecontrol, telemandado, remoto]
  probability: [probabilidad]
  availability: [disponibilidad]
  capacity_kw: [capacidad kw]
  temporary: [temporal, transitoria]
  serves: [abastece]
  lat: [latitud, latitude]
  nodes.lon: [longitud, longitude]
  municipality: [municipio]
  province: [provincia]
  region: [comunidad autónoma, autonomous community]
  locality: [localidad]
  case_file: [expediente]
  billed_kw: [potencia facturada kw]
  price_per_kwh: [precio por kwh]
  annual_bill: [facturación anual]
  pe_sector: [sector típico]

# Taken only where the file has no better name for the column.
fallbacks:
  paid.period: [mes, año]
  id: [código, cod, identificador]
  customers.id: &client [cliente, usuario, cuenta, account]
  customer: *client
  cause: [motivo, causas, tipo de causa, descripción de la causa]
  event: [interrupción]
  devices.id: [equipo]
  energy_kwh: [energía, consumo, energía consumida kwh, energía activa kwh, energía facturada kwh]
  sections.type: [tipo]
  capacity_kw: [potencia kw]
  devices.kind: [clase, tipo de equipo, tipo]
  failure_modes.name: [nombre]

# Taken only where the log has no other column that says how long a row lasted.
last_resorts:
  duration_min: [duración h, duration h, duración hr, duration hr, horas, duración s, duración seg, duración segundos,
    duration s, duration sec, duration seconds]
  customer_minutes: [cmi, customer minutes interrupted, customer minutes of interruption, customer minutes lost,
    minutos cliente, minutos clientes, minutos usuario, customer h, horas cliente, horas clientes, horas usuario]

# Taken only where the file has no other name for the column, and every cell is one of its codes.
if_coded:
  voltage: [voltaje, nivel, tipo de tensión]
  pe_sector: [sector]
  es_zone: [zona, tipo de zona]
  cl_zone: [zona, tipo de zona]
  co_group: [grupo de calidad]

# A time written in two columns.
dates:
  start: [fecha de inicio, fecha inicial, start date, fecha, date]
  end: [fecha de fin, fecha final, fecha de término, fecha de reposición, fecha de restablecimiento, end date]
  scheduled_end: [fecha de fin programado, fecha de fin programada]
clocks:
  start: [hora de inicio, hora inicial, start time, hora, time]
  end: [hora de fin, hora final, hora de término, hora de reposición, hora de restablecimiento, end time]
  scheduled_end: [hora de fin programado, hora de fin programada]

# By code, in any column that has that code among its choices.
values:
  "true": [yes, y, sí, s, verdadero, "1", x, t, v]
  "false": ["no", n, falso, "0", f]
  lv: [bt, baja, baja tensión, low, low voltage]
  mv: [mt, media, media tensión, medium, medium voltage]
  hv: [at, alta, alta tensión, mat, muy alta tensión, high, high voltage]
  fault: [falla, fallas, fallo, avería, falla propia, falla interna, failure]
  maintenance: [mantenimiento, mantención, mantto, mtto, mantenimiento programado, mantenimiento preventivo]
  expansion: [expansión, ampliación, reforzamiento, expansión o reforzamiento]
  third_party: [terceros, tercero, acción de terceros, daño de terceros, third parties]
  force_majeure: [fuerza mayor, caso fortuito, fuerza mayor o caso fortuito]
  transmission: [transmisión, transporte]
  generation: [generación]
  load_shedding: [rechazo de carga, deslastre, deslastre de carga, deslastre de cargas]
  public_safety: [seguridad pública, seguridad ciudadana]
  customer: [cliente, usuario, instalación del cliente]
  granted: [fundada, fundado, aceptada, aceptado, aprobada, aprobado, acogida, acogido, concedida, estimada, procedente,
    accepted, approved]
  refused: [infundada, infundado, rechazada, rechazado, denegada, denegado, desestimada, improcedente, rejected, denied]
  pending: [pendiente, en trámite, en evaluación, en revisión, en apelación, apelada, en reconsideración, under review,
    under appeal]
  breaker: [interruptor, disyuntor, interruptor automático, circuit breaker]
  recloser: [reconectador, reconector, restaurador]
  fuse: [fusible, seccionador fusible, cortacircuito, cut out]
  sectionaliser: [seccionalizador, sectionalizer]
  switch: [seccionador, cuchilla]
  indicator: [indicador, indicador de falla, señalizador, fault indicator]
  urban: [urbano, urbana]
  semiurban: [semiurbano, semiurbana]
  semi_urban: [semiurbano, semiurbana]
  rural_1: [rural tipo 1]
  rural_2: [rural tipo 2]
  rural_concentrated: [rural concentrada, rural concentrado]
  rural_dispersed: [rural dispersa, rural disperso]

# What people write for "nothing". The bare ones can also be names, as NA is that of Navarre.
blanks: ["-", "--", "---", "–", "—", s/d, s/d., s.d., s/i, n/a, n.a., n/d, n.d., "null", (null), <null>, <na>, \N, sin dato, sin datos,
  sin información, no aplica, (en blanco), (blank)]
bare_blanks: [s/n, na, nd, sd, none, nat]

# In a header, these are units only in brackets or as its last word.
short_units: [s, seg, sec, second, segundo, min, h, hr, hs, hora, hour, d, dia, day, m, va, w]
# Headers of a time multiplied by what was hit, which is no duration: one of the `names`, each with its unit, or
# one of the `weights` with a unit of time and without a word of `unless`.
weighted_time:
  names: {cmi: min, cml: min, chi: h, customerminutes: min, customerhours: h, minutoscliente: min, horascliente: h}
  weights: [customer, customers, cliente, clientes, usuario, usuarios, suministro, suministros, kva]
  unless: [per, por, promedio, medio, media, average, mean, duracion, duration]

totals: [total, totales, totals, subtotal, sub total, suma, sum, gran total, grand total, total general, promedio,
  average, cantidad, recuento]
# How the cells of a signature block begin.
signatures: [elaborado, elaboró, preparado, revisado, revisó, aprobado, aprobó, autorizado, autorizó, firma, firmas,
  firmado, sello, visto bueno, v°b°, vºbº, v° b°, vo.bo, vo. bo, vobo, responsable, atentamente, jefe, jefa, gerente,
  representante legal, prepared, reviewed, checked, approved, authorised, authorized, signed, signature]
# In a row of units under the header: words that describe a column which has no unit.
descriptions: [n, "no", nro, num, número, number, cantidad, cant, count, unidad, unidades, und, units, u, entero, integer,
  clientes, usuarios, suministros, customers, fecha, date, hora, time, datetime, timestamp, local, utc, dd, mm, aaaa, yyyy,
  hh, iso, mes, month, texto, text, código, code, id, nombre, name]
# Words that scale a unit. A row of units with one of them is not passed over.
multiples: [mil, miles, millones, thousand, thousands, million, millions, "000", 000s, "1000", x1000]
# First cells that mark a row above the header as a title, though it holds figures.
title_labels: [desde, del, periodo, fecha, año, semestre, mes, informe, reporte, empresa, from, period, date, year, report]

months:
  - [enero, ene, january, jan]
  - [febrero, feb, february]
  - [marzo, mar, march]
  - [abril, abr, april, apr]
  - [mayo, may]
  - [junio, jun, june]
  - [julio, jul, july]
  - [agosto, ago, august, aug]
  - [septiembre, setiembre, sep, sept, set, september]
  - [octubre, oct, october]
  - [noviembre, nov, november]
  - [diciembre, dic, december, dec]
# Words of a long date that add nothing to it.
date_fillers: [de, del, of, st, nd, rd, th, lunes, martes, miercoles, jueves, viernes, sabado, domingo, lun, mie, jue, vie,
  sab, dom, monday, tuesday, wednesday, thursday, friday, saturday, sunday, mon, tue, wed, thu, fri, sat, sun]
