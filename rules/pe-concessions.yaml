# What Peru's concessions law pays for one long interruption. pe-lce168 pays it, and pe-ntcse may deduct it.
attributes:
  contracted_kw: {title: {en: Contracted power, es: Potencia contratada}, of: customer, unit: kW}
  fixed_power_charge:
    title: {en: Fixed power charges of a month, es: Cargos fijos de potencia de un mes}
    of: customer
    unit: PEN

inputs:
  load_factor:
    title: {en: Typical load factor (art. 168), es: Factor de carga típico (art. 168)}
    column: customer
    ref: Reglamento de la LCE, art. 131
  energy_tariff:
    title: {en: Energy tariff (art. 168), es: Tarifa de energía (art. 168)}
    unit: PEN/kWh
    column: customer
    ref: Reglamento de la LCE, art. 168 c)
  pe_rationing_cost:
    title: {en: Rationing cost (art. 168), es: Costo de racionamiento (art. 168)}
    unit: PEN/kWh
    ref: Reglamento de la LCE, art. 168 c)

parameters:
  lce168_hours:
    title: {en: Article 168 pays interruptions longer than, es: El artículo 168 compensa las interrupciones de más de}
    unit: h
    value: 4
    ref: Reglamento de la LCE, art. 168 a)
    status: primary

definitions:
  hours_of_month:
    title: {en: Hours of the month in which it began, es: Horas del mes en que empezó}
    formula: >
      24 * ((29 if year == 4 * floor(year / 4) else 28) if start_month == 2
            else 30 if start_month == 4 or start_month == 6 or start_month == 9 or start_month == 11 else 31)
    unit: h
  lce168_amount:
    title: {en: Amount for one interruption, es: Monto por una interrupción}
    formula: >
      round(contracted_kw * load_factor * hours * max(0, pe_rationing_cost - energy_tariff)
            + fixed_power_charge * hours / hours_of_month, 2)
    unit: PEN
    ref: Reglamento de la LCE, arts. 131 y 168
