format: 1
id: pe-lce168
title: {en: Interruptions of over four hours (concessions law), es: Interrupciones de más de cuatro horas (Ley de Concesiones Eléctricas)}
country: {en: Peru, es: Perú}
citation: Decreto Supremo 009-93-EM, arts. 131 y 168
imports: [causes, pe-concessions]
period: month
money: {currency: PEN, decimals: 2}

notes:
  - en: All the hours of an interruption are paid, not only those past four, and each interruption's amount is rounded. The theoretical consumption is taken as contracted power times load factor times the month's hours.
    es: Se pagan todas las horas de una interrupción, no solo las que pasan de cuatro, y se redondea el monto de cada una. El consumo teórico se toma como potencia contratada por factor de carga por horas del mes.
  - en: Planned work is taken to have been announced 48 hours before; log work that was not as a fault. Mark as exempt the rows that a decree suspended this article for.
    es: Se supone que los trabajos programados se avisaron con 48 horas; registre como falla los que no. Marque como exentas las filas para las que un decreto suspendió este artículo.
  - en: What is paid here is deducted from the compensation of pe-ntcse.
    es: Lo pagado aquí se descuenta de la compensación de pe-ntcse.

attributes:
  exempt: {title: {en: Exempt, es: Exonerada}, of: interruption, type: boolean, otherwise: false}

parameters:
  excuses_force_majeure:
    title: {en: The article excuses force majeure, es: El artículo exime la fuerza mayor}
    dated_by: interruption
    status: primary
    values:
      0001-01-01: {value: false, ref: "Reglamento de la LCE, art. 168, redacción original"}
      2016-07-24: {value: true, ref: DS 018-2016-EM art. 1}

left_out:
  short:
    title: {en: Four hours or less, es: Cuatro horas o menos}
    when: hours <= lce168_hours
    ref: Reglamento de la LCE, art. 168 a)
  planned_work:
    title: {en: Planned work, es: Trabajos programados}
    when: planned
    ref: Reglamento de la LCE, art. 168
  force_majeure:
    title: {en: Force majeure, es: Fuerza mayor}
    when: >
      cause == "force_majeure"
      and (excuses_force_majeure
           or unknown("a ruling on force majeure before 24 July 2016, on which the article was silent",
                      "una decisión sobre la fuerza mayor anterior al 24 de julio de 2016, que el artículo no mencionaba"))
    ref: Reglamento de la LCE, art. 168
  exempt:
    title: {en: Exempt, es: Exoneradas}
    when: exempt

levels:
  customer:
    title: {en: Customers, es: Clientes}
    quantities:
      n:
        title: {en: Interruptions of over four hours, es: Interrupciones de más de cuatro horas}
        formula: count()
        limit: 0
        ref: Reglamento de la LCE, art. 168 a)
      hours:
        title: {en: Their hours, es: Sus horas}
        formula: sum(hours)
      compensation:
        title: {en: Compensation, es: Compensación}
        formula: sum(lce168_amount)
        payment: true
        ref: Reglamento de la LCE, art. 168

letter:
  title: {en: Compensation for long interruptions, es: Compensación por interrupciones prolongadas}
  customer: {en: Supply number, es: Suministro}
  amount: {en: Compensation owed to you, es: Compensación a su favor}
  opening:
    en: Each long interruption that was not announced is compensated for the power and the energy not supplied.
    es: Cada interrupción prolongada que no fue avisada se compensa por la potencia y la energía no suministradas.
  closing:
    en: It is credited in the next month's bill.
    es: Se abona en el recibo del mes siguiente.

examples:
  - name:
      en: Six hours pay their energy and their part of the fixed charges
      es: Seis horas pagan su energía y su parte de los cargos fijos
    working: 3 x 0.25 x 6 x (2.80 - 0.70) + 12 x 6 / 720 = 9.45 + 0.10. In February, 9.45 + 12 x 6 / 696 = 9.5534.
    scenario:
      <<: &made-up
        timezone: America/Lima
        inputs: {load_factor: 0.25, energy_tariff: 0.70, pe_rationing_cost: 2.80}
        points: [{id: T}]
      period: 2024-H1
      customers:
        - &home {id: c, point: T, contracted_kw: 3, fixed_power_charge: 12}
        - {id: plant, point: T, contracted_kw: 0, fixed_power_charge: 6960}
      interruptions:
        - {point: T, start: 2024-02-03 08:00, duration_min: 360, cause: fault, times: 3, every_days: 30}
        - {point: T, start: 2024-05-03 08:00, duration_min: 240, cause: fault}
        - {point: T, start: 2024-05-04 08:00, duration_min: 600, cause: maintenance}
        - {point: T, start: 2024-05-05 08:00, duration_min: 600, cause: force_majeure}
    expect:
      - {level: customer, id: c, period: 2024-04, hours: 6, compensation: 9.55, verdict: violation}
      - {level: customer, id: c, period: 2024-05, n: 0, compensation: 0, verdict: compliant}
      - {level: customer, id: plant, period: 2024-02, compensation: 60}
      - {level: customer, id: plant, period: 2024-03, compensation: 56.13}
      - {level: customer, id: plant, period: 2024-04, compensation: 58}

  - name:
      en: The article has excused force majeure only since 24 July 2016
      es: El artículo solo exime la fuerza mayor desde el 24 de julio de 2016
    scenario:
      <<: *made-up
      period: 2016-07
      points: [{id: T}, {id: U}]
      customers: [*home, {<<: *home, id: later, point: U}]
      interruptions:
        - {point: T, start: 2016-07-23 08:00, duration_min: 600, cause: force_majeure}
        - {point: U, start: 2016-07-24 08:00, duration_min: 600, cause: force_majeure}
    expect:
      - {level: customer, id: c, compensation: null, verdict: not_evaluated}
      - {level: customer, id: later, compensation: 0, verdict: compliant}
