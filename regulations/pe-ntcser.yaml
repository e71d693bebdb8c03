format: 1
id: pe-ntcser
title: {en: Quality of rural electricity services (NTCSER), es: Norma Técnica de Calidad de los Servicios Eléctricos Rurales (NTCSER)}
country: {en: Peru, es: Perú}
citation: Resolución Directoral 016-2008-EM/DGE, título 5
in_force: {since: 2008-07-01}
imports: [causes, customer-indices]
period: half-year
money: {currency: USD, decimals: 2}

notes:
  - en: The money goes to the rural electrification fund, not to customers.
    es: El pago va al fondo de electrificación rural, no a los clientes.
  - en: Customers and energy are those of each voltage level. The gradual entry of payments, up to June 2012, is not applied.
    es: Los clientes y la energía son los de cada nivel de tensión. No se aplica la entrada gradual de los pagos, hasta junio de 2012.

attributes:
  pe_rural_system: {title: {en: Rural electrical system, es: Sistema eléctrico rural}, type: text}
  pe_rural_class:
    title: {en: Concentrated or dispersed, es: Rural concentrado o disperso}
    choices: [concentrated, dispersed]
    titles:
      concentrated: {en: Concentrated rural, es: Rural concentrado}
      dispersed: {en: Dispersed rural, es: Rural disperso}
    ref: NTCSER 5.1.3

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

left_out:
  short:
    title: {en: Under three minutes, es: Menos de tres minutos}
    when: minutes < shortest_minutes
    ref: NTCSER 5.1.1
  external:
    title: {en: "Force majeure, or began outside the rural system", es: Fuerza mayor u originada fuera del sistema rural}
    when: not own_network
    ref: NTCSER 5.0.1, 5.1.1

levels:
  rural_system:
    title: {en: "Rural systems, by voltage", es: "Sistemas rurales, por nivel de tensión"}
    by: [pe_rural_system, voltage]
    quantities:
      nic:
        title: {en: "NIC: interruptions per customer", es: "NIC: interrupciones por cliente"}
        formula: saifi
        limit: nic_tolerance
        ref: NTCSER 5.1.2 a), 5.1.3
      dic:
        title: {en: "DIC: weighted hours per customer", es: "DIC: horas ponderadas por cliente"}
        formula: sum(customers_hit * (weight[cause] * scheduled_hours + overrun_hours)) / customers
        unit: h
        limit: dic_tolerance
        ref: NTCSER 5.1.2 b), 5.1.3
      nhi:
        title: {en: "NHI: hours per customer", es: "NHI: horas por cliente"}
        formula: saidi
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
        formula: unit_compensation * e_factor * ens_kwh
        payment: true
        ref: NTCSER 5.1.5, fórmula 6; 8.1.1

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
