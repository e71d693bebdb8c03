# Every name and figure here is made up. The tutorial drafts this scenario from the exports in datos/, where April is missing.
format: 1
name: Monthly exports of a Peruvian distributor (made up)
description: The tutorial's made-up exports, with a claim of force majeure and credits in soles.
timezone: America/Lima
period: 2024-H1
regulations: [pe-ntcse]
points: {file: datos/SED.csv, columns: {pe_sector: Sector típico}}
customers: {file: datos/Padron.csv, columns: {voltage: Tarifa}, values: {voltage: {"BT*": lv, "MT*": mv}}}
readings: {file: datos/Padron.csv, months: kWh *}
interruptions:
  file: [datos/Interrupciones_2024-*.csv, Interrupciones_2024-04.csv]
  values: {cause: {Poda: maintenance}}
claims: [{event: E045, status: pending}]
billing: {currency: PEN, exchange_rates: {USD: 3.837}, columns: [Titular]}
