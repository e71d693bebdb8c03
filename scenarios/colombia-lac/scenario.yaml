# Every name, code and figure here is made up. The columns of lac/ are those of one operator's daily report of events
# (CREG 015/2018, 5.2.11.3.2), and those of TC1 follow the order of one operator's monthly inventory. Both layouts are
# second-hand. The headers of TC1, the file of consumption and the cause codes are our own.
# Only days with events are here.
format: 1
name: Colombian daily reports and inventory (made up)
description: Twelve made-up daily reports of events and a customer inventory, as exported, under CREG 015/2018.
timezone: America/Bogota
period: 2024-12
history_from: 2024-01-01
regulations: [co-creg015]
inputs:
  diug: {11: 12, 31: 25}  # hours, made up
  fiug: {11: 8, 31: 15}  # made up
  distribution_charge: 210  # COP/kWh, made up
  discount_percent: 18  # made up
  published_saidi_target: 30  # hours, made up
  published_saifi_target: 12  # made up
interruptions:
  file: lac/LAC_*.csv
  where: {CODIGO_EVENTO: {not: [NA]}}  # an element without events is reported too
  columns: {point: CODIGO_ELEMENTO, feeder: CODIGO_ELEMENTO}  # an element is a transformer or a circuit
  values: {cause: {"NP*": fault, "PR*": maintenance, STN: transmission}}
customers:
  file: TC1_2024-12.csv
  columns: {point: COD_CONEXION, co_quality_group: GRUPO_CALIDAD}
  values: {voltage: {1: lv}}
readings: {file: consumos_2024.csv, months: KWH_*}
