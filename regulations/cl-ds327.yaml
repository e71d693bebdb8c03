format: 1
id: cl-ds327
title: {en: Regulation of the General Law of Electricity Services, es: Reglamento de la Ley General de Servicios Eléctricos}
country: Chile
citation: Decreto Supremo 327/1997, arts. 245-249, y Ley 18.410, art. 16 B
in_force: {since: 1998-09-10}
imports: [causes, inventory-counted]
money: {currency: CLP, decimals: 0}

notes:
  - en: Only customers under regulated prices are paid; a free customer keeps its verdict. Cuts under a rationing decree have their own compensation, which is not worked out.
    es: Solo se compensa a los clientes regulados; un cliente libre conserva su dictamen. Los cortes bajo un decreto de racionamiento tienen su propia compensación, que no se calcula.
  - en: How a breach of the number of interruptions alone, or of the limits on planned work, is valued is not known. It is reported, and nothing is paid for it.
    es: No se sabe cómo se valora el incumplimiento solo del número de interrupciones, ni el de los límites de trabajos programados. Se informa y no se paga nada por él.
  - en: The decree sets no limit for high-voltage customers, so they are not evaluated.
    es: El decreto no fija límites para clientes de alta tensión, por lo que no se evalúan.
  - en: A later technical standard, cl-ntcsd, sets stricter limits.
    es: Una norma técnica posterior, cl-ntcsd, fija límites más exigentes.

attributes:
  cl_zone:
    title: {en: Zone, es: Zona}
    choices: [urban, rural_1, rural_2]
    titles:
      urban: {en: Urban, es: Urbana}
      rural_1: {en: "Rural, type 1", es: Rural tipo 1}
      rural_2: {en: "Rural, type 2", es: Rural tipo 2}
    otherwise: '"urban" if not is_rural_1 else "rural_2" if is_rural_2 else "rural_1"'
    ref: Res. 53; Campos 2018, 2.3.4
  cl_rural:
    title: {en: Has the rural customer limits, es: Tiene los límites de cliente rural}
    type: boolean
    otherwise: cl_zone != "urban"
    ref: DS 327 art. 25 transitorio, g)
  comuna: {title: Comuna, type: text}
  comuna_population: {title: {en: People in the comuna, es: Población de la comuna}}
  urban_dwellings_per_km2: {title: {en: Urban dwellings per km2, es: Viviendas urbanas por km2}}
  comuna_customers:
    title: {en: The company's customers in the comuna, es: Clientes de la empresa en la comuna}
    otherwise: total(customers, by=comuna)
  kw_per_mv_km: {title: {en: kW sold per km of medium-voltage line, es: kW vendidos por km de línea de media tensión}}
  feeder_km: {title: {en: Length of the feeder, es: Longitud del alimentador}, unit: km}
  feeder_kva_per_km:
    title: {en: kVA per km of the feeder, es: kVA por km del alimentador}
    otherwise: total(kva, by=feeder) / feeder_km
  island: {title: {en: On an island, es: En una isla}, type: boolean, otherwise: false}
  regulated:
    title: {en: Under regulated prices, es: Sujeto a regulación de precios}
    of: customer
    type: boolean
    otherwise: true
    ref: Ley 18.410 art. 16 B
  rationing_decree:
    title: {en: Cut under a rationing decree, es: Corte bajo un decreto de racionamiento}
    of: interruption
    type: boolean
    otherwise: false
    ref: DS 327 art. 291-3

inputs:
  rationing_cost:
    title: {en: Rationing cost, es: Costo de racionamiento}
    unit: CLP/kWh
    ref: Ley 18.410 art. 16 B

switches:
  hours_to_pay:
    title: {en: The hours paid each month, es: Horas que se pagan cada mes}
    choices: [not_yet_paid, of_the_month]
    titles:
      not_yet_paid: {en: The excess less what earlier months paid, es: El exceso menos lo ya pagado}
      of_the_month: {en: The month's own hours above the limit, es: Las horas del mes sobre el límite}
    default: not_yet_paid

parameters:
  shortest_minutes:
    title: {en: Interruptions count when longer than, es: Cuentan las interrupciones de más de}
    unit: min
    value: 3
    ref: DS 327 art. 245
    status: primary
  rural_1_below:
    title: {en: A zone is rural 1 below, es: Una zona es rural 1 por debajo de}
    titles:
      population: {en: Population, es: Población}
      dwellings_per_km2: {en: Dwellings per km2, es: Viviendas por km2}
      customers: {en: Customers, es: Clientes}
      kw_per_km: {en: kW per km, es: kW por km}
    value: {population: 70000, dwellings_per_km2: 350, customers: 10000, kw_per_km: 15}
    ref: Res. 53; Campos 2018, 2.3.4
    status: secondary
  rural_2_feeder:
    title: {en: The feeder of a rural 2 zone, es: El alimentador de una zona rural 2}
    titles:
      over_km: {en: "Longer than, in km", es: "Longitud superior a, en km"}
      under_kva_per_km: {en: Fewer kVA per km than, es: kVA por km inferiores a}
    value: {over_km: 75, under_kva_per_km: 50}
    ref: Res. 53; Campos 2018, 2.3.4
    status: secondary
  feeder_limit:
    title: {en: Limits on feeders, es: Límites por alimentador}
    titles:
      fmik: {en: FMIK, es: FMIK}
      fmit: {en: FMIT, es: FMIT}
      ttik: {en: TTIK, es: TTIK}
      ttit: {en: TTIT, es: TTIT}
    value:
      urban: {fmik: 3.5, fmit: 5, ttik: 13, ttit: 22}
      rural_1: {fmik: 5, fmit: 7, ttik: 18, ttit: 28}
      rural_2: {fmik: 8, fmit: 11, ttik: 27, ttit: 42}
    ref: DS 327 art. 246 da rangos; valores según Campos 2018, 2.3.4
    status: secondary
  urban_limit:
    title: {en: Limits for customers, es: Límites por cliente}
    titles:
      n: {en: Interruptions, es: Interrupciones}
      hours: {en: Hours, es: Horas}
    value:
      lv: {n: 22, hours: 20}
      mv: {n: 14, hours: 10}
      hv: null
    ref: DS 327 art. 245
    status: primary
  rural_limit:
    title: {en: Limits for rural customers, es: Límites por cliente rural}
    titles:
      n: {en: Interruptions, es: Interrupciones}
      hours: {en: Hours, es: Horas}
    value:
      lv: {n: 42, hours: 30}
      mv: {n: 26, hours: 15}
      hv: null
    ref: DS 327 art. 25 transitorio, g)
    status: primary
  planned_limit:
    title: {en: Limits on planned work, es: Límites de los trabajos programados}
    titles:
      in_all: {en: In all, es: En total}
      at_a_stretch: {en: At a stretch, es: Continuas}
    unit: h
    value:
      lv: {in_all: 12, at_a_stretch: 8}
      mv: {in_all: 8, at_a_stretch: 6}
      hv: null
    ref: DS 327 art. 249
    status: primary
  times_energy:
    title: {en: Times that the energy not supplied is paid, es: Veces que se paga la energía no suministrada}
    status: primary
    values:
      1998-09-10: {value: 0, ref: "Sin compensación antes de la Ley 19.613"}
      1999-06-08: {value: 2, ref: "Ley 18.410 art. 16 B, agregado por la Ley 19.613"}

left_out:
  short:
    title: {en: Three minutes or less, es: Tres minutos o menos}
    when: minutes <= shortest_minutes
    ref: DS 327 art. 245
  rationing:
    title: {en: Cuts under a rationing decree, es: Cortes bajo un decreto de racionamiento}
    when: rationing_decree
    ref: DS 327 art. 291-3
  force_majeure:
    title: {en: Force majeure, es: Fuerza mayor}
    when: cause == "force_majeure"
    ref: DS 327 art. 224
  external:
    title: {en: Began outside the distribution network, es: Originada fuera de la red de distribución}
    when: not own_network
    levels: [feeder]
    ref: DS 327 art. 246

definitions:
  is_rural_1:
    title: {en: Meets the conditions of a rural 1 zone, es: Cumple las condiciones de zona rural tipo 1}
    formula: >
      (comuna_population < rural_1_below.population or urban_dwellings_per_km2 < rural_1_below.dwellings_per_km2)
      and (comuna_customers < rural_1_below.customers or kw_per_mv_km < rural_1_below.kw_per_km)
  is_rural_2:
    title: {en: Meets the conditions of a rural 2 zone, es: Cumple las condiciones de zona rural tipo 2}
    formula: (island or feeder_km > rural_2_feeder.over_km) and feeder_kva_per_km < rural_2_feeder.under_kva_per_km

levels:
  feeder:
    title: {en: "Feeders, December to November", es: "Alimentadores, de diciembre a noviembre"}
    period: year
    year_starts: december
    split_by: [cl_zone]
    quantities:
      fmik: {title: FMIK, formula: times_per_kva, limit: "feeder_limit[cl_zone].fmik", ref: DS 327 art. 246}
      fmit: {title: FMIT, formula: times_per_transformer, limit: "feeder_limit[cl_zone].fmit", ref: DS 327 art. 246}
      ttik: {title: TTIK, formula: hours_per_kva, limit: "feeder_limit[cl_zone].ttik", ref: DS 327 art. 246}
      ttit: {title: TTIT, formula: hours_per_transformer, limit: "feeder_limit[cl_zone].ttit", ref: DS 327 art. 246}

  customer:
    title: {en: "Customers, over the last twelve months", es: "Clientes, en los últimos doce meses"}
    period: month
    window: 12 months
    quantities:
      n:
        title: {en: Interruptions, es: Interrupciones}
        formula: count()
        limit: rural_limit[voltage].n if cl_rural else urban_limit[voltage].n
        ref: DS 327 art. 245
      hours:
        title: {en: Hours, es: Horas}
        formula: sum(hours)
        limit: hours_limit
        ref: DS 327 art. 245
      planned_hours:
        title: {en: Hours of planned work, es: Horas de trabajos programados}
        formula: sum(hours, where=planned)
        limit: planned_limit[voltage].in_all
        ref: DS 327 art. 249
      longest_planned_hours:
        title: {en: Longest planned work, es: Trabajo programado más largo}
        formula: largest(hours, where=planned)
        limit: planned_limit[voltage].at_a_stretch
        ref: DS 327 art. 249
      hours_limit:
        title: {en: Limit on hours, es: Límite de horas}
        formula: rural_limit[voltage].hours if cl_rural else urban_limit[voltage].hours
        unit: h
        ref: DS 327 art. 245
        show: false
      month_hours:
        title: {en: Hours in the month, es: Horas del mes}
        formula: sum(hours)
        window: 1 month
        show: false
      excess:
        title: {en: Hours to pay, es: Horas por pagar}
        formula: >
          max(0, hours - hours_limit - sum_earlier(excess)) if hours_to_pay == "not_yet_paid"
          else clamp(hours - hours_limit, 0, month_hours)
        unit: h
        ref: Práctica bajo Ley 18.410 art. 16 B
        status: unverified
      ens_kwh:
        title: {en: Energy not supplied, es: Energía no suministrada}
        formula: mean_kw * excess
        unit: kWh
        ref: Práctica bajo Ley 18.410 art. 16 B
        status: secondary
        show: false
      compensation:
        title: {en: Compensation, es: Compensación}
        formula: times_energy * rationing_cost * ens_kwh if regulated else 0
        payment: true
        ref: Ley 18.410 art. 16 B

letter:
  title:
    en: Compensation for interruptions of supply
    es: Compensación por indisponibilidad de suministro
  customer: {en: Customer number, es: Número de cliente}
  amount: {en: Compensation owed to you, es: Compensación a su favor}
  opening:
    en: Each month, your interruptions of the last twelve months are compared with the limits. Hours over the limit are compensated by the energy not supplied, valued at the rationing cost.
    es: Cada mes se comparan con los límites sus interrupciones de los últimos doce meses. Las horas sobre el límite se compensan según la energía no suministrada, valorizada a costo de racionamiento.
  closing:
    en: Each month's amount is deducted from the next bill, or from those that the Superintendency (SEC) names.
    es: El monto de cada mes se descuenta en la facturación siguiente, o en las que determine la Superintendencia (SEC).
  steps: [excess, ens_kwh]

examples:
  - name:
      en: Hours above the limit are paid once
      es: Las horas sobre el límite se pagan una sola vez
    working: A mean load of 1 kW. March exceeds 20 hours by 3, and May adds 2. Each hour pays 2 x 500.
    scenario:
      <<: &year
        timezone: UTC
        period: {from: 2023-12-01, to: 2024-11-30}
        history_from: 2022-01-01
        inputs: {rationing_cost: 500}
      points: &town [{id: T, feeder: F, kva: 100, cl_zone: urban}]
      customers: &home [{id: c, point: T, voltage: lv, energy_kwh: 8784}, {id: high, point: T, voltage: hv, energy_kwh: 8784}]
      interruptions:
        - {point: T, start: 2024-03-01 00:00, duration_min: 1380, cause: transmission}
        - {point: T, start: 2024-05-01 00:00, duration_min: 120, cause: fault}
    expect:
      - {level: customer, id: c, period: 2024-02, hours: 0, compensation: 0, verdict: compliant}
      - {level: customer, id: c, period: 2024-03, hours: 23, compensation: 3000, verdict: violation}
      - {level: customer, id: c, period: 2024-04, hours: 23, compensation: 0, verdict: violation}
      - {level: customer, id: c, period: 2024-05, hours: 25, compensation: 2000}
      - {level: customer, id: high, period: 2024-05, hours: 25, compensation: null, verdict: not_evaluated}
      - {level: feeder, id: F, period: 2024-11, fmik: 1, ttik: 2, verdict: compliant}

  - name:
      en: Too many interruptions, or too long a planned one, are reported and not paid
      es: Demasiadas interrupciones, o una programada demasiado larga, se informan y no se pagan
    scenario:
      <<: *year
      points: *town
      customers: *home
      interruptions:
        - {point: T, start: 2023-12-10 08:00, duration_min: 540, cause: maintenance}
        - {point: T, start: 2024-01-02 10:00, duration_min: 4, cause: fault, times: 22}
    expect:
      - {level: customer, id: c, period: 2023-12, n: 1, longest_planned_hours: 9, compensation: 0, verdict: violation}
      - {level: customer, id: c, period: 2024-01, n: 23, compensation: 0, verdict: violation}

  - name:
      en: Zones follow from the comuna and the feeder, and a feeder is judged in each
      es: Las zonas salen de la comuna y del alimentador, y un alimentador se evalúa en cada una
    working: >
      Feeder L has 400 kVA on 80 km, so its small comuna is rural 2. In the city, FMIK = 4 x 300/400 and FMIT = 4 x 1/2.
    scenario:
      <<: *year
      points:
        - {id: A, feeder: S, kva: 300, customers: 9, comuna: City, comuna_population: 200000, urban_dwellings_per_km2: 900}
        - {id: B, feeder: S, kva: 100, customers: 9, comuna: City, comuna_population: 200000, urban_dwellings_per_km2: 900}
        - {id: C, feeder: S, kva: 50, customers: 9, comuna: Vale, comuna_population: 8000, feeder_km: 30}
        - {id: D, feeder: L, kva: 400, customers: 9, comuna: Vale, comuna_population: 8000, feeder_km: 80}
      interruptions:
        - {point: A, start: 2024-01-02 10:00, duration_min: 60, cause: fault, times: 4}
        - {point: C, start: 2024-01-02 10:00, duration_min: 60, cause: fault, times: 6}
        - {point: D, start: 2024-01-02 10:00, duration_min: 60, cause: fault, times: 8}
    expect:
      - {level: feeder, id: S/urban, fmik: 3, fmit: 2, ttik: 3, ttit: 2, verdict: compliant}
      - {level: feeder, id: S/rural_1, fmik: 6, verdict: violation}
      - {level: feeder, id: L, fmik: 8, verdict: compliant}

  - name:
      en: A window that reaches before the log can show a violation, but never compliance
      es: Una ventana que empieza antes del registro puede mostrar un incumplimiento, pero nunca el cumplimiento
    scenario:
      <<: *year
      history_from: 2023-12-01
      points: *town
      customers: *home
      interruptions: [{point: T, start: 2024-03-01 00:00, duration_min: 1380, cause: fault}]
    expect:
      - {level: customer, id: c, period: 2024-02, compensation: null, verdict: not_evaluated}
      - {level: customer, id: c, period: 2024-03, hours: 23, compensation: null, compensation_provisional: 3000, verdict: violation}

  - name:
      en: Only a regulated customer is paid, and cuts under a rationing decree do not count
      es: Solo se compensa al cliente regulado, y los cortes bajo un decreto de racionamiento no cuentan
    working: 12 hours against 10, at a mean 100 kW. 2 x 500 x 100 x 2 = 200,000. With 5 of them under a decree, 7 remain.
    scenario:
      <<: *year
      points: [{id: A, feeder: F, kva: 100, cl_zone: urban}, {id: B, feeder: F, kva: 100, cl_zone: urban}]
      customers:
        - {id: tariff, point: A, voltage: mv, energy_kwh: 878400}
        - {id: free, point: A, voltage: mv, energy_kwh: 878400, regulated: false}
        - {id: rationed, point: B, voltage: mv, energy_kwh: 878400}
      interruptions:
        - {feeder: F, start: 2024-03-01 00:00, duration_min: 420, cause: fault}
        - {point: A, start: 2024-03-10 00:00, duration_min: 300, cause: generation}
        - {point: B, start: 2024-03-10 00:00, duration_min: 300, cause: generation, rationing_decree: true}
    expect:
      - {level: customer, id: tariff, period: 2024-03, hours: 12, compensation: 200000, verdict: violation}
      - {level: customer, id: free, period: 2024-03, hours: 12, compensation: 0, verdict: violation}
      - {level: customer, id: rationed, period: 2024-03, hours: 7, compensation: 0, verdict: compliant}

  - name:
      en: Nothing was paid before June 1999
      es: Antes de junio de 1999 no se pagaba nada
    working: March exceeds 10 hours by 2 and pays nothing. July adds one, at a mean 100 kW, and pays 2 x 500 x 100.
    scenario:
      <<: *year
      period: 1999
      history_from: 1997-01-01
      points: *town
      customers: [{id: c, point: T, voltage: mv, energy_kwh: 876000}]
      interruptions:
        - {point: T, start: 1999-03-01 00:00, duration_min: 720, cause: fault}
        - {point: T, start: 1999-07-01 00:00, duration_min: 60, cause: fault}
    expect:
      - {level: customer, id: c, period: 1999-03, hours: 12, compensation: 0, verdict: violation}
      - {level: customer, id: c, period: 1999-07, compensation: 100000}

  - name:
      en: A feeder that grew is divided by its mean power, if that reading is chosen
      es: Un alimentador que creció se divide entre su potencia media, si se elige esa interpretación
    working: 100 kVA for six month ends and 300 for six make a mean of 200. TTIK = 100 x 4 / 200; on the last day, 100 x 4 / 300.
    scenario:
      timezone: America/Santiago
      period: 2023-12-01..2024-11-30
      inputs: {inventory_counted: mean}
      points:
        - {id: A, feeder: F, kva: 100, cl_zone: urban}
        - {id: B, feeder: F, kva: 200, cl_zone: urban, since: 2024-06-15}
      interruptions: [{feeder: F, start: 2024-02-10 10:00, duration_min: 240, cause: fault}]
    expect:
      - {level: feeder, id: F, fmik: 0.5, ttik: 2, ttit: 2.6667}
