format: 1
id: co-creg070
title: {en: Electricity distribution code (DES and FES), es: Reglamento de distribución de energía eléctrica (DES y FES)}
country: Colombia
citation: Resolución CREG 070/1998, modificada por 025/1999, 089/1999 y 096/2000
in_force:
  since: 2001-01-01  # the first year whose limits are known here
  until: 2008-12-31
  ref: Sustituida por CREG 097/2008, operador por operador
  status: unverified
imports: [causes, inventory-counted]
period: year
money: {currency: COP, decimals: 0}

notes:
  - en: The resolutions were not available. Figures come from Correa (2004) or are unverified. Today's rule is co-creg015.
    es: No se dispuso de las resoluciones. Los valores proceden de Correa (2004) o están sin verificar. La norma actual es co-creg015.
  - en: Quarterly maximums are judged only where they are given, and their breach is not priced.
    es: Los máximos trimestrales solo se evalúan si se indican, y su incumplimiento no se valora.

attributes:
  co_group:
    title: {en: Quality group, es: Grupo de calidad}
    choices: [1, 2, 3, 4]
    titles:
      1: {en: Group 1, es: Grupo 1}
      2: {en: Group 2, es: Grupo 2}
      3: {en: Group 3, es: Grupo 3}
      4: {en: Group 4, es: Grupo 4}
    otherwise: 4 if not urban_land else group_by_population[seat_population]
    ref: CREG 025/1999; Correa 2004, 1.4
  urban_land: {title: {en: On urban land, es: En suelo urbano}, type: boolean}
  seat_population: {title: {en: People in the municipal seat, es: Población de la cabecera municipal}}

inputs:
  interruption_cost:
    title: {en: Cost of interruption, es: Costo de interrupción}
    unit: COP/kWh
    column: customer
  quarterly_des: {title: {en: Most hours in a quarter, es: Máximo de horas por trimestre}, unit: h, by: co_group}
  quarterly_fes: {title: {en: Most interruptions in a quarter, es: Máximo de interrupciones por trimestre}, by: co_group}

switches:
  both_breached:
    title: {en: What is paid where both limits are exceeded, es: Qué se paga si se superan ambos límites}
    choices: [sum, larger]
    titles:
      sum: {en: The two amounts are added, es: Se suman los dos valores}
      larger: {en: The larger amount is paid, es: Se paga el mayor valor}
    default: sum

parameters:
  shortest_minutes:
    title: {en: Interruptions count when longer than, es: Cuentan las interrupciones de más de}
    unit: min
    status: secondary
    values:
      2001-01-01: {value: 3, ref: "CREG 089/1999; Correa 2004, anexo 1"}
      2002-01-01: {value: 1, ref: "CREG 096/2000; Correa 2004, anexo 1"}
  group_by_population:
    title: {en: Group by the population of the municipal seat, es: Grupo según la población de la cabecera}
    value: {from 0: 3, from 50000: 2, from 100000: 1}
    ref: CREG 025/1999; Correa 2004, 1.4
    status: secondary
  maximum:
    title: {en: Annual maximums, es: Máximos anuales}
    titles:
      des: {en: DES, es: DES}
      fes: {en: FES, es: FES}
    ref: CREG 096/2000; grupos 1 y 4 según Correa 2004, 1.2.1
    status: secondary
    values:
      2001-01-01:
        value:
          1: {des: 19, fes: 38}
          2: {des: 29, fes: 58}
          3: {des: 39, fes: 68}
          4: {des: 61, fes: 84}
        statuses: {2: unverified, 3: unverified}
      2002-01-01:
        value:
          1: {des: 11, fes: 26}
          2: {des: 19, fes: 44}
          3: {des: 29, fes: 51}
          4: {des: 39, fes: 58}
        statuses: {2: unverified, 3: unverified}

left_out:
  short:
    title: {en: Too short, es: Demasiado breves}
    when: minutes <= shortest_minutes
    ref: CREG 089/1999, 096/2000
  exempt_cause:
    title:
      en: Force majeure, the national system, or public safety
      es: Fuerza mayor, sistema nacional o seguridad ciudadana
    when: cause in [force_majeure, generation, transmission, load_shedding, public_safety]
    ref: CREG 070/1998, modificado; Correa 2004, anexo 1
    status: secondary

levels:
  customer:
    title: {en: Customers, es: Usuarios}
    quantities:
      des: &des
        title: {en: "DES: hours", es: "DES: horas"}
        formula: sum(hours)
        limit: maximum[co_group].des
        ref: CREG 096/2000
      fes: &fes
        title: {en: "FES: interruptions", es: "FES: interrupciones"}
        formula: count()
        limit: maximum[co_group].fes
        ref: CREG 096/2000
      vcd:
        title: {en: "VCD: amount for the hours", es: "VCD: valor por duración"}
        formula: max(0, des - maximum[co_group].des) * interruption_cost * mean_kw
        ref: CREG 070/1998, modificado
        status: unverified
      vcf:
        title: {en: "VCF: amount for the number", es: "VCF: valor por frecuencia"}
        formula: (fes - maximum[co_group].fes) * (des / fes) * interruption_cost * mean_kw if fes > maximum[co_group].fes else 0
        ref: CREG 070/1998, modificado
        status: unverified
      compensation:
        title: {en: Compensation, es: Compensación}
        formula: vcd + vcf if both_breached == "sum" else max(vcd, vcf)
        payment: true
        ref: CREG 070/1998, modificado

  point:
    title: {en: Transformers, es: Transformadores}
    quantities: {des: *des, fes: *fes}

  feeder:
    title: {en: Circuits, es: Circuitos}
    quantities:
      des: {title: {en: "DES: hours per customer", es: "DES: horas por usuario"}, formula: saidi}
      fes: {title: {en: "FES: interruptions per customer", es: "FES: interrupciones por usuario"}, formula: saifi}

  customer_quarter: &quarters
    title: {en: "Customers, by quarter", es: "Usuarios, por trimestre"}
    by: [customer]
    period: quarter
    applies: given(quarterly_des) or given(quarterly_fes)
    quantities:
      des: {<<: *des, limit: quarterly_des, applies: given(quarterly_des)}
      fes: {<<: *fes, limit: quarterly_fes, applies: given(quarterly_fes)}

  point_quarter:
    <<: *quarters
    title: {en: "Transformers, by quarter", es: "Transformadores, por trimestre"}
    by: [point]

letter:
  title: {en: "Quality of service: DES and FES", es: "Calidad del servicio: DES y FES"}
  customer: {en: User, es: Usuario}
  amount: {en: Compensation owed to you, es: Valor a compensar}
  opening:
    en: The duration (DES) and the number (FES) of your interruptions are compared with the maximum values of your quality group.
    es: La duración (DES) y el número (FES) de sus interrupciones se comparan con los valores máximos admisibles de su grupo de calidad.
  steps: [vcd, vcf]

examples:
  - name:
      en: Hours and number are both paid, in the group that the town's size gives
      es: Se pagan las horas y el número, en el grupo que da el tamaño de la población
    working: >
      Mean load 0.25 kW. Group 1: VCD = (14 - 11) x 1000 x 0.25 = 750 and VCF = (28 - 26) x 0.5 x 1000 x 0.25 = 250.
    scenario:
      <<: &year {timezone: America/Bogota, period: 2004, inputs: {interruption_cost: 1000}}
      points: &towns
        - {id: A, feeder: F, urban_land: true, seat_population: 100000}
        - {id: B, feeder: F, urban_land: true, seat_population: 99999}
        - {id: C, feeder: F, urban_land: false}
      customers: &homes
        - {id: a, point: A, energy_kwh: 2196}
        - {id: b, point: B, energy_kwh: 2196}
        - {id: c, point: C, energy_kwh: 2196}
      interruptions: &many
        - {feeder: F, start: 2004-01-10 10:00, duration_min: 30, cause: fault, times: 28}
        - {feeder: F, start: 2004-06-10 10:00, duration_min: 600, cause: transmission}
    expect:
      - {level: customer, id: a, des: 14, fes: 28, vcd: 750, vcf: 250, compensation: 1000, verdict: violation}
      - {level: customer, id: b, compensation: 0, verdict: compliant}
      - {level: point, id: C, des: 14, verdict: compliant}
      - {level: feeder, id: F, des: 14, fes: 28}

  - name:
      en: The larger amount may be paid instead, and a quarter may have its own maximum
      es: Puede pagarse solo el mayor valor, y un trimestre puede tener su propio máximo
    scenario:
      <<: *year
      inputs: {interruption_cost: 1000, both_breached: larger, quarterly_des: {2: 5}}
      points: *towns
      customers: *homes
      interruptions: *many
    expect:
      - {level: customer, id: a, compensation: 750}
      - {level: customer_quarter, id: b, period: 2004-Q1, des: 14, verdict: violation}
      - {level: customer_quarter, id: b, period: 2004-Q2, des: 0, verdict: compliant}

  - name:
      en: Two minutes did not count in 2001, and did from 2002
      es: Dos minutos no contaban en 2001, y sí desde 2002
    scenario:
      timezone: America/Bogota
      period: {from: 2001-01-01, to: 2002-12-31}
      points: [{id: A, feeder: F, co_group: 1, customers: 10}]
      interruptions: [{point: A, start: 2001-06-01 10:00, duration_min: 2, cause: fault, times: 2, every_days: 365}]
    expect:
      - {level: point, id: A, period: 2001, fes: 0}
      - {level: point, id: A, period: 2002, fes: 1}
