format: 1
id: nz-dpp2015
title: {en: Default price-quality path (quality incentive), es: Trayectoria de precio y calidad por defecto (incentivo de calidad)}
country: {en: New Zealand, es: Nueva Zelanda}
citation: Electricity Distribution Services Default Price-Quality Path Determination 2015
in_force: {since: 2015-04-01, until: 2020-03-31, ref: "Campos 2018, 2.4.3", status: secondary}
imports: [causes, inventory-counted]
period: year
year_starts: april
money: {currency: NZD, decimals: 2}

notes:
  - en: The determination's text was not available. Only its incentive is worked out, not its separate test of compliance.
    es: No se dispuso del texto. Solo se calcula su incentivo, no su prueba de cumplimiento.
  - en: The regulator publishes SAIDI in minutes. Write the unit after each value, as in “120 min”; a bare number is in hours.
    es: El regulador publica el SAIDI en minutos. Escriba la unidad tras cada valor, como «120 min»; un número solo se toma en horas.
  - en: A positive incentive is a reward. Only a negative one is counted as money owed.
    es: Un incentivo positivo es un premio. Solo uno negativo se cuenta como importe adeudado.

inputs:
  revenue: {title: {en: Revenue, es: Ingresos}, unit: NZD}
  saidi_boundary: {title: {en: Most unplanned SAIDI that a day adds, es: Máximo SAIDI no programado que suma un día}, unit: h}
  saidi_collar: {title: {en: SAIDI collar, es: Piso de SAIDI}, unit: h}
  saidi_target: {title: {en: SAIDI target, es: Objetivo de SAIDI}, unit: h}
  saidi_cap: {title: {en: SAIDI cap, es: Techo de SAIDI}, unit: h}
  saifi_boundary: {title: {en: Most unplanned SAIFI that a day adds, es: Máximo SAIFI no programado que suma un día}}
  saifi_collar: {title: {en: SAIFI collar, es: Piso de SAIFI}}
  saifi_target: {title: {en: SAIFI target, es: Objetivo de SAIFI}}
  saifi_cap: {title: {en: SAIFI cap, es: Techo de SAIFI}}

parameters:
  shortest_minutes:
    title: {en: Shortest interruption that counts, es: Interrupción mínima que cuenta}
    unit: min
    value: 1
    ref: Calculadora de SAIDI y SAIFI de una distribuidora
    status: secondary
  planned_weight:
    title: {en: Weight of planned work, es: Peso de los trabajos programados}
    value: 0.5
    ref: DPP Determination 2015
    status: secondary
  revenue_at_risk:
    title: {en: Share of revenue at risk on each index, es: Fracción de los ingresos en juego por cada índice}
    value: 0.005
    ref: DPP Determination 2015
    status: secondary

left_out:
  short:
    title: {en: Under one minute, es: Menos de un minuto}
    when: minutes < shortest_minutes
    ref: Calculadora de SAIDI y SAIFI de una distribuidora
  external:
    title: {en: Not of the distributor's own network, es: Ajena a la red de la distribuidora}
    when: not own_network
    ref: Campos 2018, 2.4.3
    status: secondary

levels:
  system:
    title: {en: "System, April to March", es: "Sistema, de abril a marzo"}
    quantities:
      planned_saidi: {title: {en: Planned SAIDI, es: SAIDI programado}, formula: saidi, where: planned}
      planned_saifi: {title: {en: Planned SAIFI, es: SAIFI programado}, formula: saifi, where: planned}
      bounded_saidi:
        title: {en: "Unplanned SAIDI, each day up to the boundary", es: "SAIDI no programado, cada día hasta el tope"}
        formula: sum(min(saidi, saidi_boundary), over=day)
        where: not planned
      bounded_saifi:
        title: {en: "Unplanned SAIFI, each day up to the boundary", es: "SAIFI no programado, cada día hasta el tope"}
        formula: sum(min(saifi, saifi_boundary), over=day)
        where: not planned
      assessed_saidi:
        title: {en: Assessed SAIDI, es: SAIDI evaluado}
        formula: planned_weight * planned_saidi + bounded_saidi
        unit: h
      assessed_saifi:
        title: {en: Assessed SAIFI, es: SAIFI evaluado}
        formula: planned_weight * planned_saifi + bounded_saifi
      saidi_incentive:
        title: {en: Incentive on SAIDI, es: Incentivo por SAIDI}
        formula: >
          revenue_at_risk * revenue
          * (saidi_target - clamp(assessed_saidi, saidi_collar, saidi_cap)) / (saidi_cap - saidi_target)
        unit: NZD
        ref: DPP Determination 2015
        status: secondary
      saifi_incentive:
        title: {en: Incentive on SAIFI, es: Incentivo por SAIFI}
        formula: >
          revenue_at_risk * revenue
          * (saifi_target - clamp(assessed_saifi, saifi_collar, saifi_cap)) / (saifi_cap - saifi_target)
        unit: NZD
        ref: DPP Determination 2015
        status: secondary
      incentive:
        title: {en: Incentive, es: Incentivo}
        formula: round(saidi_incentive + saifi_incentive, 2)
      penalty:
        title: {en: Revenue forfeited, es: Ingresos perdidos}
        formula: max(0, -incentive)
        payment: true

caveats:
  saidi_in_minutes:
    level: system
    when: saidi_target > 12  # hours; no legal figure, only a check of the unit
    text:
      en: The SAIDI target is very high for a figure in hours. If the SAIDI values are in minutes, write “min” after each, as in “120 min”, or a penalty may turn into a reward.
      es: El objetivo de SAIDI es muy alto para una cifra en horas. Si los valores de SAIDI están en minutos, escriba «min» tras cada uno, como «120 min», o una penalización puede convertirse en premio.

examples:
  - name:
      en: A storm day counts only up to the boundary, and planned work by half
      es: Un día de temporal cuenta solo hasta el tope, y los trabajos programados, la mitad
    working: >
      SAIDI = 0.5 x 2 + 1.5 (for 10) + 0.25 = 2.75, and 5000 x (2 - 2.75) / 1 = -3750.
      SAIFI = 0.5 x 0.5 + 0.6 (for 1) + 0.5 = 1.35, under the collar, and 5000 x (2 - 1.5) / 0.8 = 3125.
    scenario:
      timezone: Pacific/Auckland
      period: {from: 2017-04-01, to: 2018-03-31}
      inputs:
        {revenue: 1000000, saidi_boundary: 1.5, saidi_collar: 1, saidi_target: 2, saidi_cap: 3,
         saifi_boundary: 0.6, saifi_collar: 1.5, saifi_target: 2, saifi_cap: 2.8}
      points: [{id: A, feeder: F, customers: 500}, {id: B, feeder: F, customers: 500}]
      interruptions:
        - {point: A, start: 2017-05-01 08:00, duration_min: 240, cause: maintenance}
        - {feeder: F, start: 2017-07-01 08:00, duration_min: 600, cause: fault}
        - {point: B, start: 2018-02-01 08:00, duration_min: 30, cause: fault}
        - {feeder: F, start: 2018-03-01 08:00, duration_min: 600, cause: transmission}
    expect:
      - {level: system, id: system, period: 2018-03, assessed_saidi: 2.75, assessed_saifi: 1.35}
      - {level: system, id: system, saidi_incentive: -3750, saifi_incentive: 3125, incentive: -625, penalty: 625}

  - name:
      en: Figures may be given in minutes, and an interruption counts from one minute
      es: Los valores pueden darse en minutos, y una interrupción cuenta desde un minuto
    working: 90 + 59 + 1 = 150 minutes, over the cap of 140, so 0.5% of revenue is forfeited. The 59 seconds do not count.
    scenario:
      timezone: Pacific/Auckland
      period: {from: 2017-04-01, to: 2018-03-31}
      inputs:
        {revenue: 10000000, saidi_boundary: 120 min, saidi_collar: 100 min, saidi_target: 120 min, saidi_cap: 140 min,
         saifi_boundary: 2, saifi_collar: 2, saifi_target: 3, saifi_cap: 4}
      points: [{id: A, feeder: F, customers: 1000}]
      interruptions:
        - {point: A, start: 2017-06-01 08:00, duration_min: 90, cause: fault}
        - {point: A, start: 2017-09-01 08:00, duration_min: 59, cause: fault}
        - {point: A, start: 2017-10-01 08:00, duration_min: 1, cause: fault}
        - {point: A, start: 2017-11-01 08:00:00, end: 2017-11-01 08:00:59, cause: fault}
    expect:
      - {level: system, id: system, assessed_saidi: 2.5, assessed_saifi: 3, saidi_incentive: -50000, penalty: 50000}
