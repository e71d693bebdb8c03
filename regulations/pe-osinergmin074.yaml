format: 1
id: pe-osinergmin074
title: {en: Supervision of the operation of electrical systems, es: Supervisión de la operación de los sistemas eléctricos}
country: {en: Peru, es: Perú}
citation: Resolución Osinergmin 074-2004-OS/CD
imports: [causes, customer-indices]
period: year

notes:
  - en: The year adds twelve monthly ratios. Each is taken on the customers at the month's end.
    es: El año suma doce cocientes mensuales. Cada uno se toma sobre los clientes a fin de mes.
  - en: The tolerances are unverified, and fines are not worked out.
    es: Las tolerancias están sin verificar y no se calculan las multas.

attributes:
  pe_system: {title: {en: Electrical system, es: Sistema eléctrico}, type: text}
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

switches:
  every_cause_counts:
    title:
      en: Force majeure and causes outside the distribution network count
      es: Cuentan la fuerza mayor y las causas ajenas a la red de distribución
    default: true

parameters:
  shortest_minutes:
    title: {en: Shortest interruption that counts, es: Interrupción mínima que cuenta}
    unit: min
    value: 3
    ref: Osinergmin 074-2004-OS/CD, numeral 2
    status: secondary
  tolerance:
    title: {en: Yearly tolerances by sector, es: Tolerancias anuales por sector}
    titles:
      saifi: {en: SAIFI, es: SAIFI}
      saidi: {en: SAIDI, es: SAIDI}
    value:
      1: {saifi: 3, saidi: 6.5}
      2: {saifi: 5, saidi: 9}
      3: {saifi: 7, saidi: 12}
      4: {saifi: 12, saidi: 24}
      5: {saifi: 16, saidi: 40}
      6: null
      special: {saifi: 12, saidi: 27}
    ref: Osinergmin 074-2004-OS/CD, desempeño esperado
    status: unverified

left_out:
  short:
    title: {en: Under three minutes, es: Menos de tres minutos}
    when: minutes < shortest_minutes
    ref: Osinergmin 074-2004-OS/CD, numeral 2
  external:
    title: {en: "Force majeure, or began outside the distribution network", es: Fuerza mayor u originada fuera de la red de distribución}
    when: not own_network and not every_cause_counts

definitions:
  saifi: {formula: "sum(customers_hit, per_monthly=customers)", ref: "Osinergmin 074-2004-OS/CD, numeral 2", status: secondary}
  saidi: {formula: "sum(customers_hit * hours, per_monthly=customers)", ref: "Osinergmin 074-2004-OS/CD, numeral 2", status: secondary}

levels:
  electrical_system:
    title: {en: Electrical systems, es: Sistemas eléctricos}
    by: [pe_system]
    quantities:
      saifi: {limit: "tolerance[pe_sector].saifi"}
      saidi: {limit: "tolerance[pe_sector].saidi"}

examples:
  - name:
      en: The same year complies in sector 2 and not in sector 1
      es: El mismo año cumple en el sector 2 y no en el sector 1
    working: Three quarters of each system's customers had two hours four times, and all had three minutes once.
    scenario:
      timezone: America/Lima
      period: 2024
      points:
        - {id: A1, feeder: hit, customers: 75, pe_system: One, pe_sector: 1}
        - {id: A2, feeder: spared, customers: 25, pe_system: One, pe_sector: 1}
        - {id: B1, feeder: hit, customers: 75, pe_system: Two, pe_sector: 2}
        - {id: B2, feeder: spared, customers: 25, pe_system: Two, pe_sector: 2}
      interruptions:
        - {feeder: hit, start: 2024-01-10 10:00, duration_min: 120, cause: fault, times: 4, every_days: 60}
        - {feeder: hit, start: 2024-12-01 10:00, duration_min: 3, cause: transmission}
        - {feeder: spared, start: 2024-12-01 10:00, duration_min: 3, cause: transmission}
    expect:
      - {level: electrical_system, id: One, saifi: 4, saidi: 6.05, verdict: violation}
      - {level: electrical_system, id: Two, saifi: 4, saidi: 6.05, verdict: compliant}

  - name:
      en: Each month is divided by its own customers
      es: Cada mes se divide entre sus propios clientes
    working: Two hours for 50 of 50 customers in March, and for 50 of 200 in September.
    scenario:
      timezone: America/Lima
      period: 2024
      points:
        - {id: A, customers: 50, pe_system: One, pe_sector: 1}
        - {id: B, customers: 150, pe_system: One, pe_sector: 1, since: 2024-07-01}
      interruptions:
        - {point: A, start: 2024-03-10 10:00, duration_min: 120, cause: fault, times: 2, every_days: 184}
    expect:
      - {level: electrical_system, id: One, saifi: 1.25, saidi: 2.5}
