format: 1
id: co-vec
title: {en: Economic value of compensation (a proposal), es: Valor económico de la compensación (propuesta)}
country: Colombia
citation: Correa 2004, 2.4.3 y 2.4.5
in_force: {never: true}
imports: [co-creg070.yaml]  # its groups, its annual maximums, and what it leaves out
period: month
window: year to date
money: {currency: COP, decimals: 0}

notes:
  - en: A proposal from a thesis. It was never law.
    es: Una propuesta de una tesis. Nunca fue norma.

inputs:
  tariff: {title: {en: "CU: tariff", es: "CU: costo unitario"}, unit: COP/kWh, column: customer}

switches:
  both_limits_needed:
    title:
      en: Nothing is paid while either the hours or the number is under its maximum
      es: No se paga nada mientras las horas o el número estén por debajo de su máximo
    default: false
    ref: Correa 2004, 2.4.3

parameters:
  cost_factor:
    title: {en: "CF: cost factor", es: "CF: coeficiente de costo"}
    value: {1: 10, 2: 8, 3: 8, 4: 7}
    ref: Correa 2004, 2.4.5
    status: secondary
  hours_weight:
    title: {en: "k: weight of the hours", es: "k: peso de la duración"}
    value: 0.7
    ref: Correa 2004, 2.4.5
    status: secondary

levels:
  customer:
    title: {en: "Customers, in the year so far", es: "Usuarios, en lo que va del año"}
    quantities:
      des:
        title: {en: Hours, es: Horas}
        formula: sum(hours)
        limit: maximum[co_group].des
      fes:
        title: {en: Interruptions, es: Interrupciones}
        formula: count()
        limit: maximum[co_group].fes
      is_due:
        title: {en: Compensation can be due, es: Puede haber compensación}
        formula: not both_limits_needed or (des >= maximum[co_group].des and fes >= maximum[co_group].fes)
        show: false
      unpaid_hours:
        title: {en: Hours above the maximum not yet paid, es: Horas sobre el máximo aún no pagadas}
        formula: max(0, des - maximum[co_group].des - sum_earlier(unpaid_hours)) if is_due else 0
        ref: Correa 2004, 2.4.3
      unpaid_interruptions:
        title: {en: Interruptions above the maximum not yet paid, es: Interrupciones sobre el máximo aún no pagadas}
        formula: max(0, fes - maximum[co_group].fes - sum_earlier(unpaid_interruptions)) if is_due else 0
        ref: Correa 2004, 2.4.3
      compensation:
        title: VEC
        formula: >
          cost_factor[co_group] * tariff * mean_kw
          * (hours_weight * unpaid_hours
             + (1 - hours_weight) * unpaid_interruptions * maximum[co_group].des / maximum[co_group].fes)
        payment: true
        ref: Correa 2004, 2.4.3
        status: secondary

letter:
  title: {en: Economic value of compensation, es: Valor económico de la compensación}
  customer: {en: User, es: Usuario}
  opening:
    en: Each month, your hours and interruptions of the year so far are compared with the maximum values of your quality group.
    es: Cada mes se comparan sus horas e interrupciones de lo que va del año con los valores máximos de su grupo de calidad.
  steps: [unpaid_hours, unpaid_interruptions]

examples:
  - name:
      en: Each month pays what is new, and January starts afresh
      es: Cada mes paga lo nuevo, y en enero se empieza de cero
    working: >
      A mean load of 1 kW in group 1. October: 10 x 200 x 0.7 x 2 = 2800. November adds 27 interruptions of 10 minutes:
      2000 x (0.7 x 4.5 + 0.3 x 2 x 11/26) = 6807.69.
    scenario:
      timezone: America/Bogota
      period: {from: 2023-02-01, to: 2024-01-31}
      history_from: 2023-01-01
      inputs: {tariff: 200}
      points: [{id: T, co_group: 1}]
      customers: [{id: c, point: T, energy_kwh: 8760}]
      interruptions:
        - {point: T, start: 2023-10-01 00:00, duration_min: 780, cause: fault}
        - {point: T, start: 2023-11-01 00:00, duration_min: 10, cause: fault, times: 27}
    expect:
      - {level: customer, id: c, period: 2023-10, unpaid_hours: 2, compensation: 2800}
      - {level: customer, id: c, period: 2023-11, unpaid_hours: 4.5, unpaid_interruptions: 2, compensation: 6808}
      - {level: customer, id: c, period: 2023-12, des: 17.5, compensation: 0, verdict: violation}
      - {level: customer, id: c, period: 2024-01, des: 0, compensation: 0, verdict: compliant}
