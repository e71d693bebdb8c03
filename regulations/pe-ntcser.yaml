format: 1
id: pe-ntcser
title: {en: Quality of rural electricity services (NTCSER), es: Norma Técnica de Calidad de los Servicios Eléctricos Rurales (NTCSER)}
country: {en: Peru, es: Perú}
citation: Resolución Directoral 016-2008-EM/DGE, título 5
in_force: {since: 2008-07-01}
imports: [causes, inventory-counted]
period: half-year
money: {currency: USD, decimals: 2}
pending_claims: {treated_as: granted, ref: "NTCSER, segunda disposición final; Base Metodológica 5.2.4 j)"}

notes:
  - en: Interruptions that begin in the rural system are paid to the rural electrification fund. Customers and energy are those of each voltage level.
    es: Las interrupciones originadas en el sistema rural se pagan al fondo de electrificación rural. Los clientes y la energía son los de cada nivel de tensión.
  - en: Those that begin in the national grid are paid to the customers, by feeder and with the formulas of the NTCSE. A feeder's N and D are taken as the means of its customers, and the amount is shared as the NTCSE shares load shedding.
    es: Las originadas en el SEIN se pagan a los clientes, por alimentador y con las fórmulas de la NTCSE. N y D de un alimentador se toman como las medias de sus clientes, y el monto se reparte como la NTCSE reparte el rechazo de carga.

attributes:
  pe_rural_system: {title: {en: Rural electrical system, es: Sistema eléctrico rural}, type: text}
  pe_rural_class:
    title: {en: Concentrated or dispersed, es: Rural concentrado o disperso}
    choices: [concentrated, dispersed]
    titles:
      concentrated: {en: Concentrated rural, es: Rural concentrado}
      dispersed: {en: Dispersed rural, es: Rural disperso}
    ref: NTCSER 5.1.3
  pe_isolated:
    title: {en: Not joined to the national grid, es: No conectado al SEIN}
    type: boolean
    otherwise: false
    ref: NTCSER 5.0.1 y 8.1.2
  exempt:
    title: {en: Exempt, es: Exonerada}
    of: interruption
    type: boolean
    otherwise: false
    ref: NTCSER, primera disposición final

switches:
  feeder_tolerances:
    title: {en: The NTCSE's tolerances that a feeder takes, es: Tolerancias de la NTCSE que se aplican a un alimentador}
    choices: [mv, lv]
    titles:
      mv: {en: Those of medium voltage, es: Las de media tensión}
      lv: {en: Those of low voltage, es: Las de baja tensión}
    default: mv
    ref: NTCSER 8.1.2

parameters:
  shortest_minutes:
    title: {en: Shortest interruption that counts, es: Interrupción mínima que cuenta}
    unit: min
    value: 3
    ref: NTCSER 5.1.1
    status: primary
  weight:
    title: {en: Weight K of the hours, es: Ponderación K de las horas}
    value: {expansion: 0.25, maintenance: 0.5, others: 1}
    ref: NTCSER 5.1.2 b)
    status: primary
  tolerance:
    title: {en: "Tolerances NIC' and DIC' (hours)", es: "Tolerancias NIC' y DIC' (horas)"}
    titles:
      nic: {en: NIC', es: NIC'}
      dic: {en: DIC', es: DIC'}
    value:
      concentrated: {mv: {nic: 7, dic: 17}, lv: {nic: 10, dic: 25}, hv: null}
      dispersed: {mv: {nic: 7, dic: 28}, lv: {nic: 10, dic: 40}, hv: null}
    ref: NTCSER 5.1.3
    status: primary
  unit_compensation:
    title: {en: Unit compensation e, es: Compensación unitaria e}
    unit: USD/kWh
    status: primary
    values:
      2008-07-01: {value: 0, ref: "NTCSER 5.1.5, primera etapa"}
      2010-07-01: {value: 0.35, ref: "NTCSER 5.1.5, segunda etapa (a los 24 meses, según 2.1)"}
  share_paid:
    title: {en: Share of the payment to the fund that is due, es: Fracción que se paga al fondo}
    ref: NTCSER, primera disposición transitoria
    status: primary
    values:
      2008-07-01: {value: 0}
      2010-07-01: {value: 0.5}
      2011-07-01: {value: 0.7}
      2012-07-01: {value: 1}
  ntcse_tolerance:
    title: {en: "The NTCSE's tolerances N' and D' (hours)", es: "Tolerancias N' y D' (horas) de la NTCSE"}
    titles:
      n: {en: N', es: N'}
      d: {en: D', es: D'}
    value:
      mv: {n: 4, d: 7}
      lv: {n: 6, d: 10}
    ref: NTCSE 6.1.4
    status: primary
  long_outage_hours:
    title: {en: Hours in the NTCSE's formula for one long outage, es: Horas de la fórmula de la NTCSE para una interrupción larga}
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
    ref: NTCSER 5.1.1
  exempt:
    title: {en: Exempt, es: Exoneradas}
    when: exempt
    ref: NTCSER, primera disposición final
  external:
    title: {en: "Force majeure, or began outside the rural system", es: Fuerza mayor u originada fuera del sistema rural}
    when: not own_network
    levels: [rural_system]
    ref: NTCSER 5.0.1, 5.1.1
  not_of_supply:
    title: {en: Did not begin in generation or transmission, es: No originada en la generación ni en la transmisión}
    when: not is_of_supply
    levels: [feeder, customer]
    ref: NTCSER 8.1.2

definitions:
  is_of_supply:
    title: {en: Began in generation or transmission, es: Originada en la generación o en la transmisión}
    formula: cause in [generation, transmission, load_shedding]
  own_plant_number:
    title: {en: Interruptions per customer from an isolated system's own plant, es: Interrupciones por cliente de la generación propia de un sistema aislado}
    formula: saifi if pe_isolated else 0
    including: [external]
    where: is_of_supply
    ref: NTCSER 5.0.1
  own_plant_hours:
    title: {en: Hours per customer from an isolated system's own plant, es: Horas por cliente de la generación propia de un sistema aislado}
    formula: saidi if pe_isolated else 0
    including: [external]
    where: is_of_supply
    ref: NTCSER 5.0.1
  n_tolerance: {title: N', formula: "ntcse_tolerance[feeder_tolerances].n"}
  d_tolerance: {title: D', formula: "ntcse_tolerance[feeder_tolerances].d"}

levels:
  rural_system:
    title: {en: "Rural systems, by voltage", es: "Sistemas rurales, por nivel de tensión"}
    by: [pe_rural_system, voltage]
    quantities:
      nic:
        title: {en: "NIC: interruptions per customer", es: "NIC: interrupciones por cliente"}
        formula: saifi + own_plant_number
        limit: nic_tolerance
        ref: NTCSER 5.1.2 a), 5.1.3
      dic:
        title: {en: "DIC: weighted hours per customer", es: "DIC: horas ponderadas por cliente"}
        formula: sum(customers_hit * (weight[cause] * scheduled_hours + overrun_hours)) / customers_as_counted + own_plant_hours
        unit: h
        limit: dic_tolerance
        ref: NTCSER 5.1.2 b), 5.1.3
      nhi:
        title: {en: "NHI: hours per customer", es: "NHI: horas por cliente"}
        formula: saidi + own_plant_hours
        ref: NTCSER 5.1.5, fórmula 9
      nic_tolerance: {title: NIC', formula: "tolerance[pe_rural_class][voltage].nic", show: false}
      dic_tolerance: {title: DIC', formula: "tolerance[pe_rural_class][voltage].dic", show: false}
      e_factor:
        title: {en: "E: severity factor", es: "E: factor de magnitud"}
        formula: >
          0 if nic <= nic_tolerance and dic <= dic_tolerance
          else 1 + max(0, (nic - nic_tolerance) / nic_tolerance) + max(0, (dic - dic_tolerance) / dic_tolerance)
        ref: NTCSER 5.1.5, fórmula 7
      ens_kwh:
        title: {en: Energy not supplied, es: Energía no suministrada}
        formula: >
          nhi * energy_kwh / (period_hours - nhi) if nhi < period_hours
          else unknown("fewer hours out than the half-year has", "menos horas sin servicio que las del semestre")
        unit: kWh
        ref: NTCSER 5.1.5, fórmula 8
      compensation:
        title: {en: Payment to the rural electrification fund, es: Pago al fondo de electrificación rural}
        formula: unit_compensation * share_paid * e_factor * ens_kwh
        payment: true
        ref: NTCSER 5.1.5, fórmula 6; 8.1.1

  feeder:
    title: {en: Feeders (interruptions from the national grid), es: Alimentadores (interrupciones originadas en el SEIN)}
    applies: not pe_isolated and distinct(event) > 0
    quantities:
      n:
        title: {en: "N: interruptions", es: "N: interrupciones"}
        formula: saifi
        where: cause != "load_shedding"
        limit: n_tolerance
        ref: NTCSER 8.1.2; NTCSE 6.1.4
      d:
        title: {en: "D: hours", es: "D: horas"}
        formula: saidi
        where: cause != "load_shedding"
        limit: d_tolerance
        ref: NTCSER 8.1.2; NTCSE 6.1.4
      had_long_outage:
        title: {en: Had one long outage, es: Tuvo una interrupción larga}
        formula: sum(customers_hit, where=hours > long_outage_hours.over) >= customers
        where: cause != "load_shedding"
        ref: NTCSE 6.1.8, fórmula 15-A
        show: false
      e_factor:
        title: {en: "E: severity factor", es: "E: factor de magnitud"}
        formula: >
          0 if n <= n_tolerance and d <= d_tolerance
          else 1 + max(0, (n - n_tolerance) / n_tolerance)
          + ((long_outage_hours.counted - d_tolerance) / d_tolerance + (d - d_tolerance) / (3 * d_tolerance)
             if had_long_outage else max(0, (d - d_tolerance) / d_tolerance))
        ref: NTCSE 6.1.8, fórmulas 15 y 15-A
      ens_kwh:
        title: {en: Energy not supplied, es: Energía no suministrada}
        formula: >
          d * energy_kwh / (period_hours - d) if d < period_hours
          else unknown("fewer hours out than the half-year has", "menos horas sin servicio que las del semestre")
        unit: kWh
        ref: NTCSE 6.1.8, fórmula 16
      amount:
        title: {en: Amount to share, es: Monto por repartir}
        formula: round(unit_compensation * e_factor * ens_kwh, 2)
        unit: USD
        ref: NTCSER 8.1.2; NTCSE 6.1.8, fórmula 14
      shedding_events:
        title: {en: Load-shedding events, es: Eventos de rechazo de carga}
        formula: distinct(event)
        where: cause == "load_shedding"
        ref: NTCSE 6.1.8, tabla 6-A
      shedding_factor:
        title: {en: "Ef: load-shedding factor", es: "Ef: factor por rechazo de carga"}
        formula: >
          0 if shedding_events == 0
          else 1 if shedding_events <= shedding.events
          else round(1 + (shedding_events - shedding.events) / shedding.events_step
                       + max(0, (sum(largest(hours), over=event) - shedding.hours) / shedding.hours), 2)
        where: cause == "load_shedding"
        ref: NTCSE 6.1.8, tabla 6-A
      shedding_amount:
        title: {en: Amount to share for load shedding, es: Monto por repartir por rechazo de carga}
        formula: round(unit_compensation * shedding_factor * sum(kw_hit * hours), 2)
        where: cause == "load_shedding"
        unit: USD
        ref: NTCSE 6.1.8, fórmulas 16-C y 16-D

  customer:
    title: {en: Customers (interruptions from the national grid), es: Clientes (interrupciones originadas en el SEIN)}
    applies: was_cut or was_shed
    quantities:
      was_cut:
        title: {en: Was hit from the national grid, es: Sufrió una interrupción originada en el SEIN}
        formula: not pe_isolated and count(where=cause != "load_shedding") > 0
        show: false
      was_shed:
        title: {en: Was hit by load shedding, es: Sufrió rechazo de carga}
        formula: not pe_isolated and count(where=cause == "load_shedding") > 0
        show: false
      compensation:
        title: {en: Compensation to the customer, es: Compensación al cliente}
        formula: share(feeder.amount, energy_kwh if was_cut else 0, rule=largest_share) if was_cut else 0
        payment: true
        ref: NTCSER 8.1.2
      shedding_compensation:
        title: {en: Compensation for load shedding, es: Compensación por rechazo de carga}
        formula: share(feeder.shedding_amount, energy_kwh if was_shed else 0, rule=largest_share) if was_shed else 0
        payment: true
        ref: NTCSER 8.1.2; NTCSE 6.1.8, fórmula 16-C

caveats:
  shared_after_move:
    level: customer
    when: supply_changes > 0 and (was_cut or was_shed)
    text:
      en: A customer that changed point, feeder or voltage shares in the amount of each feeder on which it lost supply, by its energy there. The texts do not provide for this case.
      es: Un cliente que cambió de punto, alimentador o tensión participa en el importe de cada alimentador en el que perdió el servicio, según su energía en él. Los textos no prevén este caso.

letter:
  title:
    en: Compensation for interruptions from the national grid
    es: Compensación por interrupciones originadas en el SEIN
  customer: {en: Supply number, es: Suministro}
  amount: {en: Compensation owed to you, es: Compensación a su favor}
  opening:
    en: The compensation for interruptions that begin in generation or transmission is worked out for each feeder, and shared among the customers affected in proportion to their consumption.
    es: La compensación por las interrupciones originadas en la generación o la transmisión se calcula para cada alimentador y se reparte entre los clientes afectados en proporción a su consumo.

examples:
  - name:
      en: Each voltage level of a rural system is judged by itself
      es: Cada nivel de tensión de un sistema rural se evalúa por separado
    working: >
      Low voltage: two of three customers had 12 faults of 3 hours, and all had 12 hours of maintenance. NIC = 9,
      DIC = 24 + 6, NHI = 36. E = 1 + 5/25. ENS = 36 x 3000 / 4332 = 24.930748, and 0.35 x 1.2 x that = 10.4709.
      Medium voltage had only the maintenance.
    scenario:
      timezone: America/Lima
      period: 2024-H1
      points:
        - {id: A, feeder: F, pe_rural_system: S, pe_rural_class: concentrated}
        - {id: B, feeder: F, pe_rural_system: S, pe_rural_class: concentrated}
      customers:
        - {id: a1, point: A, voltage: lv, energy_kwh: 1000}
        - {id: a2, point: A, voltage: lv, energy_kwh: 1000}
        - {id: b1, point: B, voltage: lv, energy_kwh: 1000}
        - {id: b2, point: B, voltage: mv, energy_kwh: 50000}
      interruptions:
        - {point: A, start: 2024-01-10 10:00, duration_min: 180, cause: fault, times: 12}
        - {feeder: F, start: 2024-03-10 06:00, duration_min: 720, cause: maintenance}
        - {feeder: F, start: 2024-04-10 06:00, duration_min: 720, cause: transmission}
    expect:
      - {level: rural_system, id: S/lv, nic: 9, dic: 30, nhi: 36, e_factor: 1.2, ens_kwh: 24.930748, compensation: 10.47}
      - {level: rural_system, id: S/mv, nic: 1, dic: 6, compensation: 0, verdict: compliant}

  - name:
      en: An outage of the national grid is paid to the customers, and nothing to the fund
      es: Una interrupción del SEIN se paga a los clientes, y nada al fondo
    working: E = 10/7. 0.35 x 10/7 x 50,000 / 4358 x 10 = 57.366, shared 1 to 4.
    scenario: &outside
      timezone: America/Lima
      period: 2024-H1
      points: [&joined {id: A, feeder: F, pe_rural_system: S, pe_rural_class: concentrated}]
      customers: [{id: a, point: A, voltage: lv, energy_kwh: 10000}, {id: b, point: A, voltage: lv, energy_kwh: 40000}]
      interruptions:
        - {feeder: F, start: 2024-02-01 06:00, duration_min: 600, cause: transmission}
        - {feeder: F, start: 2024-03-01 06:00, duration_min: 600, cause: transmission, exempt: true}
    expect:
      - {level: feeder, id: F, n: 1, d: 10, e_factor: 1.428571, amount: 57.37, verdict: violation}
      - {level: customer, id: a, compensation: 11.47}
      - {level: customer, id: b, compensation: 45.90}
      - {level: rural_system, id: S/lv, nic: 0, compensation: 0, verdict: compliant}

  - name:
      en: With the tolerances of low voltage, the same outage complies
      es: Con las tolerancias de baja tensión, la misma interrupción cumple
    scenario: {<<: *outside, inputs: {feeder_tolerances: lv}}
    expect:
      - {level: feeder, id: F, amount: 0, verdict: compliant}

  - name:
      en: One long outage, and load shedding, take the NTCSE's own formulas
      es: Una interrupción larga y el rechazo de carga siguen las fórmulas propias de la NTCSE
    working: >
      E = 1 + 17/7 + 28/21 = 100/21, and 0.35 x 100/21 x 50,000 / 4333 x 35 = 673.13.
      Ef = 1 + 1/4 + 0.85/0.15 = 6.92, and 0.35 x 6.92 x 50,000 / 4368 = 27.72.
    scenario:
      <<: *outside
      interruptions:
        - {feeder: F, start: 2024-02-01 06:00, duration_min: 2100, cause: generation}
        - {feeder: F, start: 2024-03-01 19:00, duration_min: 20, cause: load_shedding, times: 3}
    expect:
      - {level: feeder, id: F, n: 1, amount: 673.13, shedding_factor: 6.92, shedding_amount: 27.72}
      - {level: customer, id: a, compensation: 134.63, shedding_compensation: 5.54}

  - name:
      en: An isolated system answers for its own plant, and in early 2011 half was paid
      es: Un sistema aislado responde por su propia generación, y a comienzos de 2011 se pagaba la mitad
    working: E = 30/25. 0.35 x 1.2 x 30 x 50,000 / 4314 = 146.036, of which half is 73.02.
    scenario:
      <<: *outside
      period: 2011-H1
      points: [{<<: *joined, pe_isolated: true}]
      interruptions: [{feeder: F, start: 2011-02-01 06:00, duration_min: 1800, cause: generation}]
    expect:
      - {level: rural_system, id: S/lv, nic: 1, dic: 30, compensation: 73.02, verdict: violation}
