format: 1
id: cl-ntcsd
title: {en: Technical standard for the quality of distribution, es: Norma Técnica de Calidad de Servicio para Sistemas de Distribución}
country: Chile
citation: CNE, Resoluciones 763/2019 y 210/2024, y Ley 18.410, art. 16 B
in_force:
  since: 2020-01-01
  ref: Primer año completo tras CNE Res. 763/2019
  status: unverified
imports: [causes, inventory-counted]
period: month
window: 12 months
money: {currency: CLP, decimals: 0}

notes:
  - en: Only customers under regulated prices are paid; a free customer keeps its verdict. Cuts under a rationing decree have their own compensation, which is not worked out.
    es: Solo se compensa a los clientes regulados; un cliente libre conserva su dictamen. Los cortes bajo un decreto de racionamiento tienen su propia compensación, que no se calcula.
  - en: The standard's text was not available, and most of its limits here are unverified. Check them before relying on a verdict.
    es: No se dispuso del texto de la norma y casi todos sus límites están aquí sin verificar. Compruébelos antes de fiarse de un resultado.
  - en: A breach of the number of interruptions alone is reported, and nothing is paid for it.
    es: El incumplimiento solo del número de interrupciones se informa y no se paga nada por él.

attributes:
  comuna: {title: Comuna, type: text}
  company: {title: {en: "Company, where a scenario has several", es: "Empresa, si el escenario tiene varias"}, type: text}
  cl_density:
    title: {en: Density of the network, es: Densidad de la red}
    choices: [high, medium, low, very_low, extremely_low]
    titles:
      high: {en: High density, es: Densidad alta}
      medium: {en: Medium density, es: Densidad media}
      low: {en: Low density, es: Densidad baja}
      very_low: {en: Very low density, es: Densidad muy baja}
      extremely_low: {en: Extremely low density, es: Densidad extremadamente baja}
  abnormal_state:
    title: {en: During an abnormal state, es: Durante un estado anormal}
    of: interruption
    type: boolean
    otherwise: false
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
  force_majeure_counts:
    title: {en: Force majeure counts in the normal state, es: La fuerza mayor cuenta en estado normal}
    default: false
    ref: DS 327 art. 224
  comuna_counts_own_installations_only:
    title:
      en: A comuna's SAIDI and SAIFI count only what began in the distributor's own installations
      es: El SAIDI y el SAIFI de una comuna solo cuentan lo originado en instalaciones de la distribuidora
    default: false
    ref: Asociación de Empresas Eléctricas, «Calidad de servicio»

parameters:
  shortest_minutes:
    title: {en: Interruptions count when longer than, es: Cuentan las interrupciones de más de}
    unit: min
    value: 3
    ref: NTCSD
    status: secondary
  comuna_limit:
    title: {en: Limits for a comuna, es: Límites por comuna}
    titles:
      saidi: {en: SAIDI, es: SAIDI}
      saifi: {en: SAIFI, es: SAIFI}
    value:
      high: {saidi: 5, saifi: 4.5}
      medium: {saidi: 7, saifi: 5.5}
      low: {saidi: 9, saifi: 7}
      very_low: {saidi: 14, saifi: 8}
      extremely_low: null
    ref: NTCSD
    status: unverified
  most_hours:
    title: {en: Limits on a customer's hours, es: Límites de horas por cliente}
    unit: h
    values:
      2020-01-01:
        value:
          lv: {high: 9, medium: 10, low: 14, very_low: 18, extremely_low: null}
          mv: &medium-voltage {high: 5, medium: 6, low: 8, very_low: 14, extremely_low: null}
          hv: null
        ref: NTCSD, según CNE Res. 763/2019
        status: unverified
      2024-04-01:
        value:
          lv: {high: 9, medium: 10, low: 14, very_low: 16, extremely_low: 18}
          mv: *medium-voltage
          hv: null
        ref: NTCSD, según CNE Res. 210/2024
        status: unverified
        statuses: {lv: secondary}
  most_interruptions:
    title: {en: Limits on a customer's interruptions, es: Límites de interrupciones por cliente}
    value:
      lv: {high: 8, medium: 10, low: 14, very_low: 18, extremely_low: null}
      mv: {high: 6, medium: 7, low: 8, very_low: 12, extremely_low: null}
      hv: null
    ref: NTCSD
    status: unverified
  times_energy:
    title: {en: Times that the energy not supplied is paid, es: Veces que se paga la energía no suministrada}
    value: 2
    ref: Ley 18.410 art. 16 B
    status: primary

left_out:
  short:
    title: {en: Three minutes or less, es: Tres minutos o menos}
    when: minutes <= shortest_minutes
    ref: NTCSD
  abnormal:
    title: {en: Abnormal state, es: Estado anormal}
    when: abnormal_state
    ref: NTCSD
    status: secondary
  rationing:
    title: {en: Cuts under a rationing decree, es: Cortes bajo un decreto de racionamiento}
    when: rationing_decree
    ref: DS 327 art. 291-3
  force_majeure:
    title: {en: Force majeure, es: Fuerza mayor}
    when: cause == "force_majeure" and not force_majeure_counts
    ref: DS 327 art. 224
  external:
    title: {en: Began outside the distributor's installations, es: Originada fuera de las instalaciones de la distribuidora}
    when: comuna_counts_own_installations_only and cause in [transmission, generation, load_shedding]
    levels: [comuna]
    ref: Asociación de Empresas Eléctricas, «Calidad de servicio»
    status: secondary

levels:
  comuna:
    title: {en: "Comunas, over the last twelve months", es: "Comunas, en los últimos doce meses"}
    split_by: [company]
    quantities:
      saifi: {limit: "comuna_limit[cl_density].saifi", ref: NTCSD}
      saidi: {limit: "comuna_limit[cl_density].saidi", ref: NTCSD}

  customer:
    title: {en: "Customers, over the last twelve months", es: "Clientes, en los últimos doce meses"}
    quantities:
      n:
        title: {en: "FIC: interruptions", es: "FIC: interrupciones"}
        formula: count()
        limit: most_interruptions[voltage][cl_density]
        ref: NTCSD
      hours:
        title: {en: "TIC: hours", es: "TIC: horas"}
        formula: sum(hours)
        limit: most_hours[voltage][cl_density]
        ref: NTCSD
      excess:
        title: {en: Hours to pay, es: Horas por pagar}
        formula: max(0, hours - most_hours[voltage][cl_density] - sum_earlier(excess))
        unit: h
        ref: Práctica bajo Ley 18.410 art. 16 B
        status: unverified
      compensation:
        title: {en: Compensation, es: Compensación}
        formula: times_energy * rationing_cost * mean_kw * excess if regulated else 0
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
  steps: [excess]

examples:
  - name:
      en: The limit for very low density fell in April 2024, and an abnormal state does not count
      es: El límite de densidad muy baja bajó en abril de 2024, y un estado anormal no cuenta
    working: A mean load of 1 kW. Seventeen hours are within 18 in March and one over 16 in April, which pays 2 x 500.
    scenario:
      <<: &year {timezone: UTC, period: 2024, history_from: 2022-01-01}
      inputs: {rationing_cost: 500}
      points: [{id: A, comuna: Vale, cl_density: very_low}, {id: B, comuna: Vale, cl_density: very_low}]
      customers: [{id: a, point: A, voltage: lv, energy_kwh: 8784}, {id: b, point: B, voltage: lv, energy_kwh: 8784}]
      interruptions:
        - {point: A, start: 2024-03-01 00:00, duration_min: 1020, cause: fault}
        - {point: A, start: 2024-03-10 00:00, duration_min: 600, cause: fault, abnormal_state: true}
        - {point: B, start: 2024-06-10 00:00, duration_min: 720, cause: fault}
    expect:
      - {level: customer, id: a, period: 2024-03, hours: 17, compensation: 0, verdict: compliant}
      - {level: customer, id: a, period: 2024-04, excess: 1, compensation: 1000, verdict: violation}
      - {level: customer, id: a, period: 2024-05, compensation: 0, verdict: violation}
      - {level: comuna, id: Vale, period: 2024-05, saifi: 0.5, saidi: 8.5, verdict: compliant}
      - {level: comuna, id: Vale, period: 2024-06, saifi: 1, saidi: 14.5, verdict: violation}

  - name:
      en: A free customer is not paid, rationing does not count, and the comuna may answer for its own installations alone
      es: Un cliente libre no se compensa, el racionamiento no cuenta y la comuna puede responder solo por sus instalaciones
    working: A mean load of 1 kW. 4 + 3 hours against 5 pay 2 x 500 x 2. The comuna counts the 4 of the fault.
    scenario:
      <<: *year
      inputs: {rationing_cost: 500, comuna_counts_own_installations_only: true}
      points: [{id: A, comuna: City, cl_density: high}]
      customers:
        - {id: tariff, point: A, voltage: mv, energy_kwh: 8784}
        - {id: free, point: A, voltage: mv, energy_kwh: 8784, regulated: false}
      interruptions:
        - {point: A, start: 2024-03-01 00:00, duration_min: 240, cause: fault}
        - {point: A, start: 2024-03-10 00:00, duration_min: 180, cause: transmission}
        - {point: A, start: 2024-03-20 00:00, duration_min: 600, cause: generation, rationing_decree: true}
    expect:
      - {level: customer, id: tariff, period: 2024-03, hours: 7, compensation: 2000}
      - {level: customer, id: free, period: 2024-03, compensation: 0, verdict: violation}
      - {level: comuna, id: City, period: 2024-03, saifi: 1, saidi: 4, verdict: compliant}
