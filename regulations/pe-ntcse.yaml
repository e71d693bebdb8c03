format: 1
id: pe-ntcse
title: {en: Quality of electricity services (NTCSE), es: Norma Técnica de Calidad de los Servicios Eléctricos (NTCSE)}
country: {en: Peru, es: Perú}
citation: Decreto Supremo 020-97-EM, título 6
in_force: {since: 1997-10-12}
imports: [causes]
period: half-year
money: {currency: USD, decimals: 2}
pending_claims: {treated_as: granted, ref: Base Metodológica 5.2.4}

notes:
  - en: Load shedding is paid apart from other interruptions. Its energy is estimated as mean load times hours; the decree measures it from SCADA load curves.
    es: El rechazo de carga se paga aparte de las demás interrupciones. Su energía se estima como carga media por horas; el decreto la mide con las curvas de carga del SCADA.
  - en: Not applied are the deductions of numeral 6.1.7, exemptions granted by the regulator, and the gradual entry of payments and sector tolerances in 2002 and 2003.
    es: No se aplican los descuentos del numeral 6.1.7, las exoneraciones del regulador ni la entrada gradual de pagos y tolerancias por sector de 2002 y 2003.

attributes:
  pe_sector:
    title: {en: Typical distribution sector, es: Sector de distribución típico}
    choices: [1, 2, 3, 4, 5, 6, special]
    titles:
      1: {en: Sector 1, es: Sector 1}
      2: {en: Sector 2, es: Sector 2}
      3: {en: Sector 3, es: Sector 3}
      4: {en: Sector 4, es: Sector 4}
      5: {en: Sector 5, es: Sector 5}
      6: {en: Sector 6, es: Sector 6}
      special: {en: Special sector, es: Sector especial}
  pe_service:
    title: {en: Class of service, es: Calificación del servicio}
    choices: [urban, urban_rural, rural]
    titles:
      urban: {en: Urban, es: Urbano}
      urban_rural: {en: Urban and rural, es: Urbano-rural}
      rural: {en: Rural, es: Rural}
    otherwise: urban

switches:
  overrun_is_another_interruption:
    title:
      en: Planned work that overruns counts as a further, unplanned interruption in N
      es: Un trabajo programado que se prolonga cuenta en N como otra interrupción, no programada
    default: false
    ref: NTCSE 6.1.3
  sector_and_service:
    title: {en: Where sector and service both raise a tolerance, es: Si el sector y el servicio amplían una tolerancia}
    choices: [larger, compounded]
    titles:
      larger: {en: The larger holds, es: Rige la mayor}
      compounded: {en: The two are compounded, es: Se acumulan}
    default: larger
    ref: NTCSE 6.1.5

parameters:
  shortest_minutes:
    title: {en: Shortest interruption that counts, es: Interrupción mínima que cuenta}
    unit: min
    value: 3
    ref: NTCSE 6.1.2
    status: primary
  weight:
    title: {en: Weights in N and in D, es: Ponderaciones en N y en D}
    titles:
      n: {en: In N, es: En N}
      d: {en: In D, es: En D}
    value:
      expansion: {n: 0.5, d: 0.25}
      maintenance: {n: 1, d: 0.5}
      others: {n: 1, d: 1}
    ref: NTCSE 6.1.3
    status: primary
  tolerance:
    title: {en: "Tolerances N' and D' (hours)", es: "Tolerancias N' y D' (horas)"}
    titles:
      n: {en: N', es: N'}
      d: {en: D', es: D'}
    value:
      hv: {n: 2, d: 4}
      mv: {n: 4, d: 7}
      lv: {n: 6, d: 10}
    ref: NTCSE 6.1.4
    status: primary
  service_increase:
    title: {en: Increase of the low-voltage tolerances, es: Incremento de las tolerancias en baja tensión}
    titles:
      n: {en: N', es: N'}
      d: {en: D', es: D'}
    value:
      urban: {n: 0, d: 0}
      urban_rural: {n: 0.5, d: 1}
      rural: {n: 0.5, d: 2.5}
    ref: NTCSE 6.1.5
    status: primary
  raised_sectors:
    title: {en: Sectors with raised tolerances, es: Sectores con tolerancias ampliadas}
    ref: DS 009-99-EM art. 4, modificado
    status: primary
    values:
      1997-10-12: {value: [2]}
      2006-01-06: {value: [2, 3]}
  sector_increase:
    title: {en: "Increase in those sectors, rounded up", es: "Incremento en esos sectores, redondeado hacia arriba"}
    value: 0.30
    ref: DS 009-99-EM art. 4, modificado
    status: primary
  unit_compensation:
    title: {en: Unit compensation e, es: Compensación unitaria e}
    unit: USD/kWh
    status: primary
    values:
      1999-04-12: {value: 0.05, ref: "NTCSE 6.1.8, segunda etapa (a los 18 meses, según 2.1)"}
      2002-01-01: {value: 0.35, ref: "NTCSE 6.1.8, tercera etapa"}
  long_outage_rule:
    title: {en: One long outage has its own formula, es: Una interrupción larga tiene su propia fórmula}
    status: primary
    values:
      1997-10-12: {value: false, ref: NTCSE 6.1.8}
      2006-04-21: {value: true, ref: DS 026-2006-EM art. 1}
  long_outage_hours:
    title: {en: Hours in that formula, es: Horas de esa fórmula}
    titles:
      over: {en: Longer than, es: Duración superior a}
      counted: {en: Hours counted, es: Horas computadas}
    unit: h
    value: {over: 34, counted: 24}
    ref: NTCSE 6.1.8, fórmula 15-A
    status: primary
  shedding:
    title: {en: Figures of the load-shedding factor, es: Valores del factor por rechazo de carga}
    titles:
      events: {en: Events tolerated, es: Eventos tolerados}
      events_step: {en: Divisor of the further events, es: Divisor de los eventos adicionales}
      hours: {en: Hours tolerated, es: Horas toleradas}
    value: {events: 2, events_step: 4, hours: 0.15}
    ref: NTCSE 6.1.8, tabla 6-A
    status: primary

left_out:
  short:
    title: {en: Under three minutes, es: Menos de tres minutos}
    when: minutes < shortest_minutes
    ref: NTCSE 6.1.2
  force_majeure:
    title: {en: Force majeure, es: Fuerza mayor}
    when: cause == "force_majeure"
    ref: NTCSE 6.1.2
  load_shedding:
    title: {en: "Load shedding, paid by its own formula", es: "Rechazo de carga, pagado con su propia fórmula"}
    when: cause == "load_shedding"
    ref: NTCSE 6.1.3

levels:
  customer:
    title: {en: Customers, es: Clientes}
    quantities:
      n:
        title: {en: "N: weighted interruptions", es: "N: interrupciones ponderadas"}
        formula: >
          sum(weight[cause].n)
          + (count(where=planned and overrun_hours > 0) if overrun_is_another_interruption else 0)
        limit: n_tolerance
        ref: NTCSE 6.1.3 a), 6.1.4
      d:
        title: {en: "D: weighted hours", es: "D: horas ponderadas"}
        formula: sum(weight[cause].d * scheduled_hours + overrun_hours)
        unit: h
        limit: d_tolerance
        ref: NTCSE 6.1.3 b), 6.1.4

      n_by_service:
        title: {en: "N' for the voltage and service", es: "N' según tensión y servicio"}
        formula: tolerance[voltage].n * (1 + (service_increase[pe_service].n if voltage == "lv" else 0))
        show: false
      d_by_service:
        title: {en: "D' for the voltage and service", es: "D' según tensión y servicio"}
        formula: tolerance[voltage].d * (1 + (service_increase[pe_service].d if voltage == "lv" else 0))
        show: false
      n_tolerance:
        title: {en: "N': tolerated interruptions", es: "N': interrupciones toleradas"}
        formula: >
          n_by_service if pe_sector not in raised_sectors
          else max(n_by_service, ceil(tolerance[voltage].n * (1 + sector_increase))) if sector_and_service == "larger"
          else ceil(n_by_service * (1 + sector_increase))
        ref: NTCSE 6.1.4, 6.1.5
        show: false
      d_tolerance:
        title: {en: "D': tolerated hours", es: "D': horas toleradas"}
        formula: >
          d_by_service if pe_sector not in raised_sectors
          else max(d_by_service, ceil(tolerance[voltage].d * (1 + sector_increase))) if sector_and_service == "larger"
          else ceil(d_by_service * (1 + sector_increase))
        unit: h
        ref: NTCSE 6.1.4, 6.1.5
        show: false

      had_long_outage:
        title: {en: Had one long unplanned outage, es: Tuvo una interrupción larga no programada}
        formula: long_outage_rule and count(where=hours > long_outage_hours.over and not planned) > 0
        ref: NTCSE 6.1.8, fórmula 15-A
        show: false
      d_excess:
        title: {en: Hours' part of the factor, es: Parte del factor por horas}
        formula: >
          max(0, (long_outage_hours.counted - d_tolerance) / d_tolerance) + (d - d_tolerance) / (3 * d_tolerance)
          if had_long_outage else max(0, (d - d_tolerance) / d_tolerance)
        ref: NTCSE 6.1.8, fórmulas 15 y 15-A
        show: false
      e_factor:
        title: {en: "E: severity factor", es: "E: factor de magnitud"}
        formula: >
          0 if n <= n_tolerance and d <= d_tolerance
          else 1 + max(0, (n - n_tolerance) / n_tolerance) + d_excess
        ref: NTCSE 6.1.8, fórmulas 15 y 15-A
      ens_kwh:
        title: {en: Energy not supplied, es: Energía no suministrada}
        formula: energy_kwh * (d / hours_supplied)
        unit: kWh
        ref: NTCSE 6.1.8, fórmula 16
      hours_supplied:
        title: {en: Hours with supply, es: Horas con suministro}
        formula: >
          period_hours - sum(hours) if sum(hours) < period_hours
          else unknown("fewer hours out than the half-year has", "menos horas sin servicio que las del semestre")
        ref: NTCSE 6.1.8, fórmula 16
        show: false
      compensation:
        title: {en: Compensation, es: Compensación}
        formula: unit_compensation * e_factor * ens_kwh
        payment: true
        ref: NTCSE 6.1.8, fórmula 14

      was_shed:
        title: {en: Was hit by load shedding, es: Sufrió rechazo de carga}
        formula: count() > 0
        including: [load_shedding]
        where: cause == "load_shedding"
        show: false
      shedding_compensation:
        title: {en: Compensation for load shedding, es: Compensación por rechazo de carga}
        formula: feeder.shedding_amount * energy_kwh / feeder.shed_customers_kwh if was_shed else 0
        payment: true
        ref: NTCSE 6.1.8, fórmula 16-C

  feeder:
    title: {en: Feeders (load shedding), es: Alimentadores (rechazo de carga)}
    applies: shedding_events > 0
    quantities:
      shedding_events:
        title: {en: Load-shedding events, es: Eventos de rechazo de carga}
        formula: distinct(event)
        including: [load_shedding]
        where: cause == "load_shedding"
        ref: NTCSE 6.1.8, tabla 6-A
      shedding_hours:
        title: {en: Their hours, es: Sus horas}
        formula: sum(largest(hours), over=event)
        including: [load_shedding]
        where: cause == "load_shedding"
        ref: NTCSE 6.1.8, tabla 6-A
      shedding_factor:
        title: {en: "Ef: load-shedding factor", es: "Ef: factor por rechazo de carga"}
        formula: >
          0 if shedding_events == 0
          else 1 if shedding_events <= shedding.events
          else round(1 + (shedding_events - shedding.events) / shedding.events_step
                       + max(0, (shedding_hours - shedding.hours) / shedding.hours), 2)
        ref: NTCSE 6.1.8, tabla 6-A
      shedding_ens_kwh:
        title: {en: Energy not supplied, es: Energía no suministrada}
        formula: sum(kw_hit * hours)
        including: [load_shedding]
        where: cause == "load_shedding"
        unit: kWh
        ref: NTCSE 6.1.8, fórmula 16-D
      shedding_amount:
        title: {en: Amount to share, es: Monto por repartir}
        formula: unit_compensation * shedding_factor * shedding_ens_kwh
        ref: NTCSE 6.1.8, fórmula 16-C
      shed_customers_kwh:
        title: {en: Consumption of the customers hit, es: Consumo de los clientes afectados}
        formula: sum(energy_kwh, over=customer, where=was_shed)
        unit: kWh
        show: false

examples:
  - name:
      en: Planned work weighs less, and its overrun weighs in full
      es: El trabajo programado pondera menos, y su prolongación pondera entera
    working: >
      N = 6 + 1 + 0.5. D = 6 x 1.5 + (4 x 0.5 + 1) + 8 x 0.25 = 14. E = 1 + 1.5/6 + 4/10 = 1.65.
      ENS = 1200 / (4368 - 22) x 14 = 3.865624. 0.35 x 1.65 x 3.865624 = 2.2324.
    scenario:
      <<: &half-year {timezone: America/Lima, period: 2024-H1}
      points: &town [{id: T, feeder: F, pe_sector: 1}]
      customers: &home [{id: c, point: T, voltage: lv, energy_kwh: 1200}]
      interruptions:
        - {point: T, start: 2024-01-10 10:00, duration_min: 90, cause: fault, times: 6}
        - {point: T, start: 2024-03-03 08:00, duration_min: 300, cause: maintenance, scheduled_end: 2024-03-03 12:00}
        - {point: T, start: 2024-04-07 08:00, duration_min: 480, cause: expansion}
        - {point: T, start: 2024-05-07 08:00, duration_min: 480, cause: force_majeure}
    expect:
      - {level: customer, id: c, n: 7.5, d: 14, e_factor: 1.65, ens_kwh: 3.865624, compensation: 2.23, verdict: violation}

  - name:
      en: Exactly three minutes counts, and exactly the tolerance complies
      es: Tres minutos exactos cuentan, y la tolerancia exacta cumple
    working: Six of three minutes make N = 6 = N'. The seventh is a second short.
    scenario:
      <<: *half-year
      points: *town
      customers: *home
      interruptions:
        - {point: T, start: 2024-01-10 10:00, duration_min: 3, cause: fault, times: 6}
        - {point: T, start: 2024-02-10 10:00:00, end: 2024-02-10 10:02:59, cause: fault}
    expect:
      - {level: customer, id: c, n: 6, d: 0.3, e_factor: 0, compensation: 0, verdict: compliant}

  - name:
      en: Thirty-five hours pay less than thirty-four
      es: Treinta y cinco horas pagan menos que treinta y cuatro
    working: >
      34 h: E = 1 + 24/10 = 3.4 and 0.35 x 3.4 x 1200 / 4334 x 34 = 11.2026.
      35 h: E = 1 + 14/10 + 25/30 = 3.233333 and 0.35 x 3.233333 x 1200 / 4333 x 35 = 10.9693.
    scenario:
      <<: *half-year
      points: [{id: A, feeder: F, pe_sector: 1}, {id: B, feeder: F, pe_sector: 1}]
      customers: [{id: a, point: A, voltage: lv, energy_kwh: 1200}, {id: b, point: B, voltage: lv, energy_kwh: 1200}]
      interruptions:
        - {point: A, start: 2024-02-01 00:00, end: 2024-02-02 10:00, cause: fault}
        - {point: B, start: 2024-02-01 00:00, end: 2024-02-02 11:00, cause: fault}
    expect:
      - {level: customer, id: a, e_factor: 3.4, compensation: 11.20}
      - {level: customer, id: b, e_factor: 3.233333, compensation: 10.97}

  - name:
      en: Sector and service raise the tolerances, and with no sector there is no verdict
      es: El sector y el servicio amplían las tolerancias, y sin sector no hay resultado
    working: One outage of 21 hours against D' = 10, 13, 20 and 35, and against 10 at medium voltage in sector 3.
    scenario:
      <<: *half-year
      points:
        - {id: A, feeder: F, pe_sector: 2}
        - {id: B, feeder: F, pe_sector: 3, pe_service: urban_rural}
        - {id: C, feeder: F, pe_sector: 4, pe_service: rural}
        - {id: D, feeder: F}
      customers:
        - {id: a, point: A, voltage: lv, energy_kwh: 100}
        - {id: b, point: B, voltage: lv, energy_kwh: 100}
        - {id: m, point: B, voltage: mv, energy_kwh: 100}
        - {id: c, point: C, voltage: lv, energy_kwh: 100}
        - {id: d, point: D, voltage: lv, energy_kwh: 100}
      interruptions: [{feeder: F, start: 2024-02-01 00:00, end: 2024-02-01 21:00, cause: fault}]
    expect:
      - {level: customer, id: a, e_factor: 1.615385}
      - {level: customer, id: b, e_factor: 1.05}
      - {level: customer, id: m, e_factor: 2.1}
      - {level: customer, id: c, e_factor: 0, verdict: compliant}
      - {level: customer, id: d, d: 21, compensation: null, verdict: not_evaluated}

  - name:
      en: In 2001 the unit compensation was lower, and no outage had its own formula
      es: En 2001 la compensación unitaria era menor, y ninguna interrupción tenía fórmula propia
    working: E = 1 + 25/10 = 3.5. 0.05 x 3.5 x 1200 / (4344 - 35) x 35 = 1.7057.
    scenario:
      timezone: America/Lima
      period: 2001-H1
      points: *town
      customers: *home
      interruptions: [{point: T, start: 2001-02-01 00:00, end: 2001-02-02 11:00, cause: fault}]
    expect:
      - {level: customer, id: c, e_factor: 3.5, compensation: 1.71}

  - name:
      en: Load shedding is paid by feeder, and shared by consumption
      es: El rechazo de carga se paga por alimentador y se reparte según el consumo
    working: >
      Ef = 1 + 1/4 + (1 - 0.15)/0.15 = 6.92. Mean load 1 + 3 kW, so ENS = 4 kWh. 0.35 x 6.92 x 4 = 9.688, shared 1 to 3.
    scenario:
      <<: *half-year
      points: *town
      customers: [{id: a, point: T, voltage: lv, energy_kwh: 4368}, {id: b, point: T, voltage: lv, energy_kwh: 13104}]
      interruptions: [{feeder: F, start: 2024-02-01 19:00, duration_min: 20, cause: load_shedding, times: 3}]
    expect:
      - {level: feeder, id: F, shedding_events: 3, shedding_hours: 1, shedding_factor: 6.92, shedding_ens_kwh: 4}
      - {level: customer, id: a, n: 0, compensation: 0, shedding_compensation: 2.42, verdict: compliant}
      - {level: customer, id: b, shedding_compensation: 7.27}
