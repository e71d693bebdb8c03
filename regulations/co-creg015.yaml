format: 1
id: co-creg015
title: {en: Individual quality in local distribution (DIU and FIU), es: Calidad individual en los sistemas de distribución local (DIU y FIU)}
country: Colombia
citation: Resolución CREG 015/2018, numeral 5.2
in_force:
  since: 2018-01-29
  ref: Fecha de CREG 015/2018; cada operador se incorporó después
  status: unverified
imports: [causes]
period: month
window: 12 months
money: {currency: COP, decimals: 0}

notes:
  - en: The resolution's text was not available. The formulas follow one public implementation of it.
    es: No se dispuso del texto de la resolución. Las fórmulas siguen una implementación pública.
  - en: Mark the rows that the resolution excludes in the log. Rows that say nothing go by their cause.
    es: Marque las filas que la resolución excluye en el registro. Las que no lo indican se deciden por su causa.

attributes:
  excluded:
    title: {en: Excluded under the resolution, es: Excluida según la resolución}
    of: interruption
    type: boolean
    otherwise: cause in excluded_causes

inputs:
  diug: {title: {en: "DIUG: guaranteed hours", es: "DIUG: horas garantizadas"}, unit: h, column: customer}
  fiug: {title: {en: "FIUG: guaranteed interruptions", es: "FIUG: interrupciones garantizadas"}, column: customer}
  discount_percent: {title: {en: Percentage of the charge that is paid back, es: Porcentaje del cargo que se compensa}, unit: "%"}
  distribution_charge: {title: {en: "Dt: distribution charge", es: "Dt: cargo de distribución"}, unit: COP/kWh, column: customer}

parameters:
  shortest_minutes:
    title: {en: Interruptions count when longer than, es: Cuentan las interrupciones de más de}
    unit: min
    value: 3
    ref: CREG 015/2018, 5.2
    status: unverified
  excluded_causes:
    title: {en: Causes excluded unless the log says otherwise, es: Causas excluidas salvo que el registro indique otra cosa}
    value: [force_majeure, generation, transmission, load_shedding, public_safety]
    ref: Tomado de CREG 070/1998
    status: unverified
  month_hours:
    title: {en: Hours of a month in CEC, es: Horas de un mes en el CEC}
    unit: h
    value: 720
    ref: CREG 015/2018, 5.2
    status: secondary

left_out:
  short:
    title: {en: Three minutes or less, es: Tres minutos o menos}
    when: minutes <= shortest_minutes
    ref: CREG 015/2018, 5.2
  exempt:
    title: {en: Excluded events, es: Eventos excluidos}
    when: excluded
    ref: CREG 015/2018, 5.2

levels:
  customer:
    title: {en: "Customers, over the last twelve months", es: "Usuarios, en los últimos doce meses"}
    quantities:
      diu:
        title: {en: "DIU: hours", es: "DIU: horas"}
        formula: sum(hours)
        limit: diug
        ref: CREG 015/2018, 5.2
      fiu:
        title: {en: "FIU: interruptions", es: "FIU: interrupciones"}
        formula: count()
        limit: fiug
        ref: CREG 015/2018, 5.2
      hc:
        title: {en: "HC: hours not yet compensated", es: "HC: horas aún no compensadas"}
        formula: max(0, diu - diug - sum_earlier(hc))
        ref: CREG 015/2018, 5.2
        status: secondary
      vc:
        title: {en: "VC: interruptions not yet compensated", es: "VC: eventos aún no compensados"}
        formula: max(0, fiu - fiug - sum_earlier(vc))
        ref: CREG 015/2018, 5.2
        status: secondary
      dium:
        title: {en: "DIUM: hours in the month", es: "DIUM: horas del mes"}
        formula: sum(hours)
        window: 1 month
      excluded_hours:
        title: {en: Excluded hours in the month, es: Horas excluidas del mes}
        formula: sum(hours, where=excluded)
        including: [exempt]
        window: 1 month
        show: false
      cf:
        title: {en: "CF: energy billed in the month", es: "CF: consumo facturado del mes"}
        formula: energy_kwh
        window: 1 month
        unit: kWh
        show: false
      cec:
        title: {en: "CEC: energy to compensate", es: "CEC: consumo estimado a compensar"}
        formula: >
          cf + cf * dium / (month_hours - excluded_hours - dium) if excluded_hours + dium < month_hours
          else unknown("some hours of supply in the month", "alguna hora con servicio en el mes")
        unit: kWh
        ref: CREG 015/2018, 5.2
        status: secondary
      compensation:
        title: {en: Compensation, es: Compensación}
        formula: ((1 if hc > 0 else 0) + (1 if vc > 0 else 0)) * discount_percent / 100 * distribution_charge * cec
        payment: true
        ref: CREG 015/2018, 5.2
        status: secondary

examples:
  - name:
      en: Hours and number each pay in the month that adds to them
      es: Las horas y el número se pagan en el mes en que aumentan
    working: >
      March: CEC = 200 + 200 x 20 / (720 - 10 - 20) = 205.797101, paid once: 0.16 x 250 x that = 8231.88.
      May: CEC = 100 + 100 x 3 / 717 = 100.418410, paid twice: 8033.47.
    scenario:
      <<: &made-up
        timezone: America/Bogota
        history_from: 2023-01-01
        inputs: {diug: 15, fiug: 3, discount_percent: 16, distribution_charge: 250}
        points: [{id: T}]
        customers: [{id: c, point: T, energy_kwh: 500}]
      period: {from: 2024-03-01, to: 2024-05-31}
      readings:
        - {customer: c, month: 2024-03, energy_kwh: 200}
        - {customer: c, month: 2024-04, energy_kwh: 200}
        - {customer: c, month: 2024-05, energy_kwh: 100}
      interruptions:
        - {point: T, start: 2024-03-01 00:00, duration_min: 1200, cause: fault}
        - {point: T, start: 2024-03-10 00:00, duration_min: 600, cause: transmission}
        - {point: T, start: 2024-05-10 00:00, duration_min: 60, cause: fault, times: 3}
    expect:
      - {level: customer, id: c, period: 2024-03, diu: 20, hc: 5, vc: 0, cec: 205.797101, compensation: 8232}
      - {level: customer, id: c, period: 2024-04, hc: 0, compensation: 0, verdict: violation}
      - {level: customer, id: c, period: 2024-05, fiu: 4, hc: 3, vc: 1, cec: 100.418410, compensation: 8033}

  - name:
      en: A whole month without supply is flagged, and never pays a negative amount
      es: Un mes entero sin servicio se señala, y nunca da un importe negativo
    scenario:
      <<: *made-up
      period: 2024-03
      interruptions: [{point: T, start: 2024-03-01 00:00, end: 2024-03-31 12:00, cause: fault}]
    expect:
      - {level: customer, id: c, dium: 732, cec: null, compensation: null, verdict: violation}
