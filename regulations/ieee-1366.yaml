format: 1
id: ieee-1366
title: {en: Distribution reliability indices, es: Índices de confiabilidad de la distribución}
country: {en: International, es: Internacional}
citation: IEEE Std 1366
imports: [causes, inventory-counted]
period: scenario

notes:
  - en: The standard sets no limits. Durations are in hours. The plain indices include major event days.
    es: La norma no fija límites. Las duraciones van en horas. Los índices simples incluyen los días de eventos mayores.
  - en: Unless it is given, the threshold for a major event day comes from up to five years of the log that end with the period.
    es: Salvo que se indique, el umbral de día de evento mayor sale de hasta cinco años del registro que terminan con el período.

inputs:
  sustained_minutes:
    title: {en: An interruption is sustained when longer than, es: Una interrupción es sostenida si dura más de}
    unit: min
    default: 5
  cemi_n:
    title: {en: CEMI counts customers with more interruptions than, es: CEMI cuenta a los clientes con más interrupciones que}
    default: 3
  major_day_saidi:
    title: {en: "Threshold for a major event day, if fixed beforehand", es: "Umbral de día de evento mayor, si se fijó de antemano"}
    unit: h

parameters:
  deviations:
    title: {en: Deviations above the mean that make a major event day, es: Desviaciones sobre la media de un día de evento mayor}
    value: 2.5
    ref: IEEE Std 1366 (2.5β)
    status: secondary

left_out:
  momentary:
    title: {en: Momentary, es: Momentáneas}
    when: minutes <= sustained_minutes
    ref: IEEE Std 1366

levels:
  system:
    title: {en: System, es: Sistema}
    quantities:
      <<: &indices
        saifi:
        saidi:
        caidi:
        caifi:
        ctaidi:
        asai:
        asui:
        asifi: {title: "ASIFI", formula: times_per_kva}
        asidi: {title: "ASIDI", formula: hours_per_kva}
        maifi:
          title: {en: "MAIFI: momentary interruptions per customer", es: "MAIFI: interrupciones momentáneas por cliente"}
          formula: saifi
          including: [momentary]
          where: minutes <= sustained_minutes
        cemi:
          title: {en: "CEMI: share of customers interrupted often", es: "CEMI: fracción de clientes con muchas interrupciones"}
          formula: sum(customers, over=supply, where=count() > cemi_n) / customers_as_counted
        ens_kwh: energy_not_supplied
        aens:
        acci:
        saifi_without_major_days:
          title: {en: SAIFI without major event days, es: SAIFI sin días de eventos mayores}
          formula: saifi
          where: not day.major
        saidi_without_major_days:
          title: {en: SAIDI without major event days, es: SAIDI sin días de eventos mayores}
          formula: saidi
          where: not day.major
        caidi_without_major_days:
          title: {en: CAIDI without major event days, es: CAIDI sin días de eventos mayores}
          formula: caidi
          where: not day.major
      statistical_threshold:
        title: {en: Threshold by the 2.5 beta method, es: "Umbral por el método 2,5 beta"}
        formula: >
          exp(mean(ln(day.saidi), over=day, where=day.saidi > 0)
              + deviations * deviation(ln(day.saidi), over=day, where=day.saidi > 0))
        window: up to 60 months
        unit: h
        show: false
      major_day_threshold:
        title: {en: Daily SAIDI above which a day is major, es: SAIDI diario sobre el que un día es mayor}
        formula: major_day_saidi if given(major_day_saidi) else statistical_threshold
        unit: h
      major_days:
        title: {en: Major event days, es: Días de eventos mayores}
        formula: count(over=day, where=major)

  feeder:
    title: {en: Feeders, es: Alimentadores}
    quantities: *indices

  day:
    title: {en: Days with interruptions, es: Días con interrupciones}
    quantities:
      saidi:
      major:
        title: {en: Major event day, es: Día de evento mayor}
        formula: saidi > system.major_day_threshold

examples:
  - name:
      en: Each index of a small system
      es: Todos los índices de un sistema pequeño
    working: >
      Sustained: 100 customers for 2 hours, and 300 four times for half an hour: 1,300 hits and 800 customer-hours on
      1,000 customers, 400 of them interrupted. ENS = 50 x 2 + 90 x 2. Five minutes is momentary.
    scenario:
      timezone: UTC
      period: 2023
      points:
        - {id: A, feeder: F, customers: 100, kva: 100, average_kw: 50}
        - {id: B, feeder: F, customers: 300, kva: 150, average_kw: 90}
        - {id: C, feeder: G, customers: 600, kva: 250, average_kw: 200}
      interruptions:
        - {point: A, start: 2023-01-10 10:00, duration_min: 120, cause: maintenance}
        - {point: B, start: 2023-02-10 10:00, duration_min: 30, cause: fault, times: 4}
        - {point: C, start: 2023-03-10 10:00, duration_min: 5, cause: fault}
        - {point: C, start: 2023-04-10 10:00, duration_min: 60, cause: customer}
    expect:
      - {level: system, id: system, saifi: 1.3, saidi: 0.8, caidi: 0.615385, caifi: 3.25, ctaidi: 2, asai: 0.99990868}
      - {level: system, id: system, asifi: 1.4, asidi: 1, maifi: 0.6, cemi: 0.3, ens_kwh: 280, aens: 0.28, acci: 0.7}
      - {level: feeder, id: G, saifi: 0, caidi: null, maifi: 1}

  - name:
      en: One bad day among twenty is a major event day
      es: Un día malo entre veinte es un día de evento mayor
    working: Nineteen days of 0.1 h and one of 10 h. The logarithms have mean -2.072327 and deviation 1.029747.
    scenario:
      timezone: UTC
      period: 2023
      points: [{id: A, feeder: F, customers: 100}]
      interruptions:
        - {point: A, start: 2023-01-01 10:00, duration_min: 6, cause: fault, times: 19}
        - {point: A, start: 2023-06-01 20:00, duration_min: 600, cause: fault}
    expect:
      - {level: system, id: system, major_day_threshold: 1.6521, major_days: 1, saidi: 11.9, saidi_without_major_days: 1.9}
      - {level: feeder, id: F, saifi_without_major_days: 19}
      - {level: day, id: 2023-06-01, saidi: 10, major: true}

  - name:
      en: The standard's month of daily SAIDI gives a threshold of 67.10 minutes
      es: El mes de SAIDI diario de la norma da un umbral de 67,10 minutos
    working: With 60,000 customers and rows of an hour, each 1,000 customers hit add a minute. 67.10 minutes are 1.1184 hours.
    scenario:
      timezone: UTC
      period: 2023-12
      points: [{id: A, feeder: F, customers: 60000}]
      interruptions:
        - &day {point: A, start: 2023-12-01 10:00, duration_min: 60, cause: fault, customers: 26974}
        - {<<: *day, start: 2023-12-02 10:00, customers: 956}
        - {<<: *day, start: 2023-12-03 10:00, customers: 131}
        - {<<: *day, start: 2023-12-04 10:00, customers: 1292}
        - {<<: *day, start: 2023-12-05 10:00, customers: 4250}
        - {<<: *day, start: 2023-12-06 10:00, customers: 119}
        - {<<: *day, start: 2023-12-07 10:00, customers: 130}
        - {<<: *day, start: 2023-12-08 10:00, customers: 12883}
        - {<<: *day, start: 2023-12-09 10:00, customers: 226}
        - {<<: *day, start: 2023-12-10 10:00, customers: 13864}
        - {<<: *day, start: 2023-12-11 10:00, customers: 15}
        - {<<: *day, start: 2023-12-12 10:00, customers: 1788}
        - {<<: *day, start: 2023-12-13 10:00, customers: 410}
        - {<<: *day, start: 2023-12-14 10:00, customers: 7}
        - {<<: *day, start: 2023-12-15 10:00, customers: 1124}
        - {<<: *day, start: 2023-12-16 10:00, customers: 1951}
        - {<<: *day, start: 2023-12-17 10:00, customers: 329}
        - {<<: *day, start: 2023-12-19 10:00, customers: 281}
        - {<<: *day, start: 2023-12-20 10:00, customers: 1810}
        - {<<: *day, start: 2023-12-21 10:00, customers: 250}
        - {<<: *day, start: 2023-12-22 10:00, customers: 21}
        - {<<: *day, start: 2023-12-23 10:00, customers: 1233}
        - {<<: *day, start: 2023-12-24 10:00, customers: 996}
        - {<<: *day, start: 2023-12-25 10:00, customers: 162}
        - {<<: *day, start: 2023-12-26 10:00, customers: 288}
        - {<<: *day, start: 2023-12-27 10:00, customers: 535}
        - {<<: *day, start: 2023-12-28 10:00, customers: 291}
        - {<<: *day, start: 2023-12-29 10:00, customers: 600}
        - {<<: *day, start: 2023-12-30 10:00, customers: 1750}
        - {<<: *day, start: 2023-12-31 10:00, customers: 3622}
    expect:
      - {level: system, id: system, major_day_threshold: 1.1184, major_days: 0}
