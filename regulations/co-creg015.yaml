format: 1
id: co-creg015
title: {en: Quality in local distribution (DIU and FIU), es: Calidad del servicio en los sistemas de distribución local (DIU y FIU)}
country: Colombia
citation: Resolución CREG 015/2018, numeral 5.2, modificada por la 036/2019
in_force: {since: 2018-01-29}
counts_from: 2019-01-01  # 5.2.16 b)
imports: [causes, customer-indices]
period: month
window: 12 months
money: {currency: COP, decimals: 0}

notes:
  - en: The copy of the resolution that was read lacks its equations. Those of HC, VC and CEC follow one public implementation, and agree with the text's variables.
    es: La copia leída de la resolución no trae sus ecuaciones. Las de HC, VC y CEC siguen una implementación pública y concuerdan con las variables del texto.
  - en: Mark in the log the rows that the resolution excludes, with their letter or as exempt, and those of a network joined from a non-interconnected zone in the last five years. Rows that say nothing go by their cause.
    es: Marque en el registro, con su literal o como exentas, las filas que la resolución excluye y las de una red incorporada desde una zona no interconectada en los últimos cinco años. Las que no lo indican se deciden por su causa.
  - en: The operator's SAIDI and SAIFI are given each December. The incentive's amount is not worked out, nor are the tests on the share of revenue, on the count of compensated customers and on two years running.
    es: El SAIDI y el SAIFI del operador se dan cada diciembre. No se calculan el valor del incentivo ni las pruebas sobre la fracción del ingreso, la cantidad de usuarios compensados y los dos periodos consecutivos.

attributes:
  excluded:
    title: {en: Excluded under the resolution, es: Excluida según la resolución}
    of: interruption
    type: boolean
    otherwise: cause in excluded_causes
  exempt:
    title: {en: Exempt, es: Exenta}
    of: interruption
    type: boolean
    otherwise: false
  co_exclusion:
    title: {en: Letter of the exclusion, es: Literal de la exclusión}
    of: interruption
    choices: [none, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o]
    titles:
      none: {en: None, es: Ninguno}
      a: {en: a) Three minutes or less, es: a) Tres minutos o menos}
      b: {en: b) National rationing or generation, es: b) Racionamiento nacional o generación}
      c: {en: c) Assets of the STN or STR, es: c) Activos del STN o del STR}
      d: {en: d) Public safety, es: d) Seguridad ciudadana}
      e: {en: e) The customer replaces its own asset, es: e) El usuario repone su activo}
      f: {en: f) The operator replaces a customer's asset in time, es: f) El operador repone a tiempo un activo del usuario}
      g: {en: g) Natural catastrophe, es: g) Catástrofe natural}
      h: {en: h) Terrorism, es: h) Terrorismo}
      i: {en: i) Outside the agreed hours of a special zone, es: i) Fuera del periodo de continuidad de una zona especial}
      j: {en: j) Outside lighting hours (for street lighting only), es: j) Fuera del horario de alumbrado (solo para el alumbrado público)}
      k: {en: k) The customer's breach of contract, es: k) Incumplimiento del contrato por el usuario}
      l: {en: l) Supply limitation on the retailer, es: l) Limitación del suministro al comercializador}
      m: {en: m) Network moves that authorities demand, es: m) Traslados exigidos por las autoridades}
      n: {en: "n) Substation renewal, up to its scheduled end", es: "n) Reposición en subestaciones, hasta su fin programado"}
      o: {en: o) Danger to life, es: o) Riesgo para la vida humana}
    otherwise: none
    ref: CREG 015/2018, 5.2.2
  lv_network:
    title: {en: "On the low-voltage network, with the transformer live", es: "En la red de baja tensión, con el transformador en servicio"}
    of: interruption
    type: boolean
    otherwise: false
    ref: CREG 015/2018, 5.2.6.1
  in_arrears:
    title: {en: In arrears, es: En mora}
    of: customer
    type: boolean
    otherwise: false
    ref: CREG 015/2018, 5.2.4.3
  street_lighting:
    title: {en: Street lighting, es: Alumbrado público}
    of: customer
    type: boolean
    otherwise: false
    ref: CREG 015/2018, 5.2.7
  co_voltage_level:
    title: {en: Voltage level (1 to 4), es: Nivel de tensión (1 a 4)}
    of: customer
    choices: [1, 2, 3, 4]
    titles:
      1: {en: Level 1, es: Nivel 1}
      2: {en: Level 2, es: Nivel 2}
      3: {en: Level 3, es: Nivel 3}
      4: {en: Level 4, es: Nivel 4}
    otherwise: 1 if not given(voltage) or voltage == "lv" else 2 if voltage == "mv" else 4
    ref: CREG 015/2018, art. 3
  co_quality_group:
    title: {en: Quality group (11 to 33), es: Grupo de calidad (11 a 33)}
    choices: [11, 12, 13, 21, 22, 23, 31, 32, 33]
    titles:
      11: {en: Group 11, es: Grupo 11}
      12: {en: Group 12, es: Grupo 12}
      13: {en: Group 13, es: Grupo 13}
      21: {en: Group 21, es: Grupo 21}
      22: {en: Group 22, es: Grupo 22}
      23: {en: Group 23, es: Grupo 23}
      31: {en: Group 31, es: Grupo 31}
      32: {en: Group 32, es: Grupo 32}
      33: {en: Group 33, es: Grupo 33}
    otherwise: >
      group_by_risk[risk_index].rural if not urban_land
      else group_by_risk[risk_index].city if municipality_population >= city_population
      else group_by_risk[risk_index].town
    ref: CREG 015/2018, 5.2.4.1
  urban_land: {title: {en: On urban land, es: En suelo urbano}, type: boolean}
  municipality_population: {title: {en: People in the municipality, es: Población del municipio}}
  risk_index: {title: {en: "IRF: the municipality's index of fault risk", es: "IRF: índice de riesgo de falla del municipio"}}
  billing_months:
    title: {en: Months in each bill, es: Meses de cada factura}
    of: customer
    otherwise: 1
  first_billed_month:
    title: {en: A month (1 to 12) with which a bill begins, es: Un mes (1 a 12) con el que empieza una factura}
    of: customer

inputs:
  diug: {title: {en: "DIUG: guaranteed hours", es: "DIUG: horas garantizadas"}, unit: h, by: co_quality_group, column: customer}
  fiug: {title: {en: "FIUG: guaranteed interruptions", es: "FIUG: interrupciones garantizadas"}, by: co_quality_group, column: customer}
  diug_levels_2_3:
    title: {en: "DIUG at levels 2 and 3, if it differs", es: "DIUG en los niveles 2 y 3, si difiere"}
    unit: h
    by: co_quality_group
  fiug_levels_2_3:
    title: {en: "FIUG at levels 2 and 3, if it differs", es: "FIUG en los niveles 2 y 3, si difiere"}
    by: co_quality_group
  discount_percent:
    title: {en: "Percentage of the charge that is paid back, if not that of the tariff year", es: "Porcentaje del cargo que se compensa, si no es el del año tarifario"}
    unit: "%"
  distribution_charge: {title: {en: "Dt: distribution charge", es: "Dt: cargo de distribución"}, unit: COP/kWh, column: customer}
  first_tariff_year:
    title: {en: Year 1 of the tariff period, es: Año 1 del periodo tarifario}
    unit: year
    default: 2019
    ref: Deducido de la Circular CREG 53 de 2024
  saidi_reference: {title: {en: The operator's reference SAIDI, es: SAIDI de referencia del operador}, unit: h, ref: "CREG 015/2018, 5.2.5"}
  saifi_reference: {title: {en: The operator's reference SAIFI, es: SAIFI de referencia del operador}, ref: "CREG 015/2018, 5.2.5"}
  published_saidi_target:
    title: {en: The year's SAIDI target as CREG published it, es: Meta de SAIDI del año publicada por la CREG}
    unit: h
    ref: CREG 015/2018, 5.2.3.2.1
  published_saifi_target:
    title: {en: The year's SAIFI target as CREG published it, es: Meta de SAIFI del año publicada por la CREG}
    ref: CREG 015/2018, 5.2.3.2.1

switches:
  guarantees_given_as:
    title: {en: The DIUG and FIUG given are, es: Los DIUG y FIUG indicados son}
    choices: [in_force, original]
    titles:
      in_force: {en: Those in force, es: Los vigentes}
      original: {en: "The original ones, to be reduced after year 5", es: "Los originales, que se reducen después del año 5"}
    default: in_force
    ref: CREG 015/2018, 5.2.4.2
  withheld_counts_as_compensated:
    title:
      en: Hours and events withheld for arrears count as compensated in later months
      es: Las horas y los eventos no pagados por mora cuentan como compensados en los meses siguientes
    default: true
    ref: CREG 015/2018, 5.2.4.3

parameters:
  governs:
    title: {en: The period's events fall under this resolution, es: Los eventos del periodo se rigen por esta resolución}
    status: primary
    values:
      2018-01-29: {value: false, ref: "CREG 015/2018, 5.2.16 a)"}
      2019-01-01: {value: true, ref: "CREG 015/2018, 5.2.16 b)"}
  shortest_minutes:
    title: {en: Interruptions count when longer than, es: Cuentan las interrupciones de más de}
    unit: min
    value: 3
    ref: CREG 015/2018, 5.2.2 a)
    status: primary
  excluded_causes:
    title: {en: Causes excluded unless the log says otherwise, es: Causas excluidas salvo que el registro indique otra cosa}
    value: [force_majeure, generation, transmission, load_shedding, public_safety]
    ref: CREG 015/2018, 5.2.2 b), c), d), g) y o)
    status: primary
  city_population:
    title: {en: People from which a municipality is large, es: Población desde la que un municipio es grande}
    value: 100000
    ref: CREG 015/2018, 5.2.4.1
    status: primary
  group_by_risk:
    title: {en: Quality group by the risk index, es: Grupo de calidad según el índice de riesgo}
    titles:
      city: {en: "Urban, large municipality", es: "Zona urbana, municipio grande"}
      town: {en: "Urban, smaller municipality", es: "Zona urbana, municipio menor"}
      rural: {en: Rural, es: Zona rural}
    value:
      from 0: {city: 11, town: 21, rural: 31}
      over 22: {city: 12, town: 22, rural: 32}
      over 45: {city: 13, town: 23, rural: 33}
    ref: CREG 015/2018, 5.2.4.1, tabla 6
    status: primary
  guarantee:
    title: {en: Figures of DIUG and FIUG, es: Valores de DIUG y FIUG}
    titles:
      most: {en: Never more than, es: Nunca más de}
      years: {en: Tariff years at the original value, es: Años tarifarios con el valor original}
      later_share: {en: Share of it afterwards, es: Fracción de ese valor después}
    value: {most: 360, years: 5, later_share: 0.8}
    ref: CREG 015/2018, 5.2.4.2
    status: primary
  percent_by_year:
    title: {en: Percentage by tariff year, es: Porcentaje según el año tarifario}
    unit: "%"
    value: {from 1: 8, from 2: 10, from 3: 12, from 4: 14, from 5: 16, from 6: 18, from 7: 20, from 8: null}
    ref: CREG 015/2018, 5.2.4.3
    status: primary
  month_hours:
    title: {en: Hours of a month in CEC, es: Horas de un mes en el CEC}
    unit: h
    value: 720
    ref: CREG 015/2018, 5.2.4.3
    status: secondary
  mean_quality:
    title: {en: Figures of the operator's targets, es: Valores de las metas del operador}
    titles:
      yearly_fall: {en: Yearly reduction, es: Reducción anual}
      saidi_floor: {en: Long-term SAIDI, es: SAIDI de largo plazo}
      saifi_floor: {en: Long-term SAIFI, es: SAIFI de largo plazo}
      band: {en: Band of indifference on each side, es: Banda de indiferencia a cada lado}
    value: {yearly_fall: 0.08, saidi_floor: 2, saifi_floor: 9, band: 0.005}
    ref: CREG 015/2018, 5.2.3.2
    status: primary

left_out:
  short:
    title: {en: Three minutes or less, es: Tres minutos o menos}
    when: minutes <= shortest_minutes
    ref: CREG 015/2018, 5.2.2 a)
  exempt:
    title: {en: Excluded events, es: Eventos excluidos}
    when: >
      overrun_hours == 0 if co_exclusion == "n"
      else excluded or exempt or co_exclusion not in [none, a, j]
    ref: CREG 015/2018, 5.2.2
  low_voltage_circuit:
    title: {en: Low-voltage circuits, es: Circuitos de nivel de tensión 1}
    when: lv_network
    ref: CREG 015/2018, 5.2.3.2 y 5.2.6.1

definitions:
  counted_hours:
    title: {en: Hours that count, es: Horas que cuentan}
    formula: overrun_hours if co_exclusion == "n" else hours
    unit: h
    ref: CREG 015/2018, 5.2.2 n)
  counts_for_customer:
    title: {en: Counts for this customer, es: Cuenta para este usuario}
    formula: co_exclusion != "j" or not street_lighting
    ref: CREG 015/2018, 5.2.2 j)
  before_2019:
    title: {en: Period under CREG 097/2008, es: Periodo regido por la CREG 097/2008}
    formula: >
      unknown("a period from 2019 on, since CREG 097/2008 governs until then",
              "un periodo desde 2019, pues hasta entonces rige la Resolución CREG 097/2008")
  tariff_year:
    title: {en: Tariff year, es: Año tarifario}
    formula: year - first_tariff_year + 1
  guarantee_share:
    title: {en: Share of the given DIUG and FIUG in force, es: Fracción vigente de los DIUG y FIUG indicados}
    formula: guarantee.later_share if guarantees_given_as == "original" and tariff_year > guarantee.years else 1
    ref: CREG 015/2018, 5.2.4.2
  percent_due:
    title: {en: Percentage of the charge, es: Porcentaje del cargo}
    formula: discount_percent if given(discount_percent) else percent_by_year[tariff_year]
    ref: CREG 015/2018, 5.2.4.3
  is_remembered:
    title: {en: The month's excess counts as compensated, es: El exceso del mes cuenta como compensado}
    formula: withheld_counts_as_compensated or not in_arrears
  month_of_bill:
    title: {en: "Place of the month in its bill, from 1", es: "Lugar del mes en su factura, desde 1"}
    formula: 1 + month - first_billed_month - billing_months * floor((month - first_billed_month) / billing_months)
  breaches:
    title: {en: Indices that earn compensation in the month, es: Indicadores que dan compensación en el mes}
    formula: (1 if hc > 0 else 0) + (1 if vc > 0 else 0)
  cec_of_bill:
    title: {en: CEC of a bill of several months, es: CEC de una factura de varios meses}
    formula: >
      bill_kwh * bill_months_earning / billing_months
      + bill_kwh * bill_hours_earning / (month_hours * billing_months - bill_hours_out)
      if bill_hours_out < month_hours * billing_months
      else unknown("some hours of supply in the month", "alguna hora con servicio en el mes")
    unit: kWh
    ref: Reconstruida a partir de las variables de CREG 015/2018, 5.2.4.3
    status: unverified
  kept_each_year:
    title: {en: Share of the target kept each year, es: Fracción de la meta que queda cada año}
    formula: 1 - mean_quality.yearly_fall
  target_share:
    title: {en: Share of the reference that is the year's target, es: Fracción de la referencia que es la meta del año}
    formula: >
      kept_each_year * (kept_each_year if tariff_year > 1 else 1) * (kept_each_year if tariff_year > 2 else 1)
      * (kept_each_year if tariff_year > 3 else 1) * (kept_each_year if tariff_year > 4 else 1)
      if 1 <= tariff_year <= 5
      else unknown("the targets that CREG published for the year", "las metas que la CREG publicó para el año")
    ref: CREG 015/2018, 5.2.3.2.1

levels:
  customer:
    title: {en: "Customers, over the last twelve months", es: "Usuarios, en los últimos doce meses"}
    applies: co_voltage_level != 4
    quantities:
      diu:
        title: {en: "DIU: hours", es: "DIU: horas"}
        formula: sum(counted_hours, where=counts_for_customer)
        limit: diug_in_force
        ref: CREG 015/2018, 5.2.4.2
      fiu:
        title: {en: "FIU: interruptions", es: "FIU: interrupciones"}
        formula: count(where=counts_for_customer)
        limit: fiug_in_force
        ref: CREG 015/2018, 5.2.4.2
      diug_in_force:
        title: {en: DIUG in force, es: DIUG vigente}
        formula: >
          before_2019 if not governs
          else guarantee_share * min(guarantee.most, diug_levels_2_3 if co_voltage_level != 1 and given(diug_levels_2_3) else diug)
        unit: h
        ref: CREG 015/2018, 5.2.4.2
        show: false
      fiug_in_force:
        title: {en: FIUG in force, es: FIUG vigente}
        formula: >
          before_2019 if not governs
          else guarantee_share * min(guarantee.most, fiug_levels_2_3 if co_voltage_level != 1 and given(fiug_levels_2_3) else fiug)
        ref: CREG 015/2018, 5.2.4.2
        show: false
      hc:
        title: {en: "HC: hours not yet compensated", es: "HC: horas aún no compensadas"}
        formula: max(0, diu - diug_in_force - sum_earlier(hc_compensated))
        ref: CREG 015/2018, 5.2.4.3
        status: secondary
      vc:
        title: {en: "VC: interruptions not yet compensated", es: "VC: eventos aún no compensados"}
        formula: max(0, fiu - fiug_in_force - sum_earlier(vc_compensated))
        ref: CREG 015/2018, 5.2.4.3
        status: secondary
      hc_compensated:
        title: {en: Hours compensated, es: Horas compensadas}
        formula: hc if is_remembered else 0
        show: false
      vc_compensated:
        title: {en: Interruptions compensated, es: Eventos compensados}
        formula: vc if is_remembered else 0
        show: false
      dium:
        title: {en: "DIUM: hours in the month", es: "DIUM: horas del mes"}
        formula: sum(counted_hours, where=counts_for_customer)
        window: 1 month
      excluded_hours:
        title: {en: Excluded hours in the month, es: Horas excluidas del mes}
        formula: sum(hours) - dium
        including: [exempt, short, customer_caused]
        window: 1 month
        ref: CREG 015/2018, 5.2.4.3
        show: false
      cf:
        title: {en: "CF: energy billed in the month", es: "CF: consumo facturado del mes"}
        formula: energy_kwh
        window: 1 month
        unit: kWh
        show: false

      # A bill of several months adds these up, month by month, and is paid in its last.
      bill_kwh:
        title: {en: Energy of the bill so far, es: Consumo acumulado de la factura}
        formula: 0 if billing_months == 1 else cf + (earlier(bill_kwh) if month_of_bill > 1 else 0)
        unit: kWh
        show: false
      bill_hours_out:
        title: {en: "Hours of the bill without supply, excluded or not", es: "Horas de la factura sin servicio, excluidas o no"}
        formula: 0 if billing_months == 1 else excluded_hours + dium + (earlier(bill_hours_out) if month_of_bill > 1 else 0)
        show: false
      bill_hours_earning:
        title: {en: Hours in the bill's months that earn compensation, es: Horas de los meses de la factura con compensación}
        formula: 0 if billing_months == 1 else (dium if breaches > 0 else 0) + (earlier(bill_hours_earning) if month_of_bill > 1 else 0)
        show: false
      bill_months_earning:
        title: {en: "mc: the bill's months that earn compensation", es: "mc: meses de la factura con compensación"}
        formula: 0 if billing_months == 1 else min(breaches, 1) + (earlier(bill_months_earning) if month_of_bill > 1 else 0)
        show: false
      bill_hc:
        title: {en: HC of the bill so far, es: HC acumuladas de la factura}
        formula: 0 if billing_months == 1 else hc + (earlier(bill_hc) if month_of_bill > 1 else 0)
        show: false
      bill_vc:
        title: {en: VC of the bill so far, es: VC acumulados de la factura}
        formula: 0 if billing_months == 1 else vc + (earlier(bill_vc) if month_of_bill > 1 else 0)
        show: false

      cec:
        title: {en: "CEC: energy to compensate", es: "CEC: consumo estimado a compensar"}
        formula: >
          cec_of_bill if billing_months != 1
          else cf + cf * dium / (month_hours - excluded_hours - dium) if excluded_hours + dium < month_hours
          else unknown("some hours of supply in the month", "alguna hora con servicio en el mes")
        unit: kWh
        ref: CREG 015/2018, 5.2.4.3
        status: secondary
      times_due:
        title: {en: Indices that the bill compensates, es: Indicadores que compensa la factura}
        formula: >
          breaches if billing_months == 1
          else 0 if month_of_bill < billing_months
          else (1 if bill_hc > 0 else 0) + (1 if bill_vc > 0 else 0)
        show: false
      amount_due:
        title: {en: Amount to compensate, es: Valor a compensar}
        formula: 0 if co_voltage_level == 4 else times_due * percent_due / 100 * distribution_charge * cec
        unit: COP
        ref: CREG 015/2018, 5.2.4.3
        status: secondary
        show: false
      compensation:
        title: {en: Compensation, es: Compensación}
        formula: 0 if in_arrears else amount_due
        payment: true
        ref: CREG 015/2018, 5.2.4.3
      withheld:
        title: {en: Withheld for arrears, es: No pagada por mora}
        formula: round(amount_due) if in_arrears else 0
        unit: COP
        ref: CREG 015/2018, 5.2.4.3

  system:
    title: {en: "Operator, in the calendar year", es: "Operador, en el año calendario"}
    window: year to date
    applies: month == 12
    quantities:
      saidi:
        formula: sum(customers_hit * counted_hours, per_monthly=customers)
        title: {en: "SAIDI: hours per customer", es: "SAIDI: horas por usuario"}
        unit: h
        limit: saidi_target * (1 + mean_quality.band)
        applies: given(saidi_reference) or given(published_saidi_target)
        ref: CREG 015/2018, 5.2.3
      saifi:
        formula: sum(customers_hit, per_monthly=customers)
        title: {en: "SAIFI: events per customer", es: "SAIFI: eventos por usuario"}
        limit: saifi_target * (1 + mean_quality.band)
        applies: given(saifi_reference) or given(published_saifi_target)
        ref: CREG 015/2018, 5.2.3
      caidi:
        formula: saidi / saifi
        title: {en: "CAIDI: hours per event", es: "CAIDI: horas por evento"}
        unit: h
        ref: CREG 015/2018, 5.2.6.2
      maifi:
        title: {en: "MAIFI: events of three minutes or less per customer", es: "MAIFI: eventos de tres minutos o menos por usuario"}
        formula: sum(customers_hit) / customers
        including: [short]
        where: minutes <= shortest_minutes
        ref: CREG 015/2018, 5.2.6.2
      saidi_target:
        title: {en: SAIDI target, es: Meta de SAIDI}
        formula: >
          before_2019 if not governs
          else published_saidi_target if given(published_saidi_target)
          else max(mean_quality.saidi_floor, saidi_reference * target_share)
        unit: h
        ref: CREG 015/2018, 5.2.3.2.1
      saifi_target:
        title: {en: SAIFI target, es: Meta de SAIFI}
        formula: >
          before_2019 if not governs
          else published_saifi_target if given(published_saifi_target)
          else max(mean_quality.saifi_floor, saifi_reference * target_share)
        ref: CREG 015/2018, 5.2.3.2.1
      saidi_incentive_sign:
        title: {en: "Incentive on SAIDI: 1 positive, 0 none, -1 negative", es: "Incentivo por SAIDI: 1 positivo, 0 nulo, -1 negativo"}
        formula: 1 if saidi < saidi_target * (1 - mean_quality.band) else -1 if saidi > saidi_target * (1 + mean_quality.band) else 0
        ref: CREG 015/2018, 5.2.3.2
      saifi_incentive_sign:
        title: {en: "Incentive on SAIFI: 1 positive, 0 none, -1 negative", es: "Incentivo por SAIFI: 1 positivo, 0 nulo, -1 negativo"}
        formula: 1 if saifi < saifi_target * (1 - mean_quality.band) else -1 if saifi > saifi_target * (1 + mean_quality.band) else 0
        ref: CREG 015/2018, 5.2.3.2

caveats:
  over_360:
    level: customer
    when: governs and co_voltage_level != 4 and (diu > guarantee.most or fiu > guarantee.most)
    text:
      en: A DIU or FIU over 360 is a further breach by the operator, whatever is compensated.
      es: Un DIU o un FIU mayor que 360 es un incumplimiento adicional del operador, aparte de la compensación.
    ref: CREG 015/2018, 5.2 b)
  withheld_for_arrears:
    level: customer
    when: withheld > 0
    text:
      en: Customers in arrears are not paid. Their amounts are not in the total; they stand in the customers' table, and come off the operator's revenue next year.
      es: A los usuarios en mora no se les paga. Sus valores no están en el total; figuran en la tabla de usuarios y se descuentan del ingreso del operador el año siguiente.
    ref: CREG 015/2018, 5.2.4.3
  other_percent:
    level: customer
    when: times_due > 0 and discount_percent != percent_by_year[tariff_year]
    text:
      en: The percentage that was given is not that of the tariff year. Leave it out to use the resolution's.
      es: El porcentaje indicado no es el del año tarifario. Omítalo para usar el de la resolución.
    ref: CREG 015/2018, 5.2.4.3
  high_voltage_is_level_4:
    level: customer
    when: co_voltage_level == 4 and diu > 0
    text:
      en: Customers at level 4 are outside the local system, and are not evaluated or paid. High voltage is taken as level 4; for those under 57.5 kV, give their level in the column co_voltage_level.
      es: Los usuarios del nivel 4 están fuera del SDL, y no se evalúan ni se compensan. La alta tensión se toma como nivel 4; para los de menos de 57,5 kV, indique su nivel en la columna co_voltage_level.

filings:
  bill:
    title: {en: Quality figures for each bill, es: Información de calidad para cada factura}
    ref: CREG 015/2018, 5.2.13.2 c)
    layout: contents
    language: es
    level: customer
    notes:
      - en: The bill must also give the operator's name, its address and the telephone for reporting events. A bill of several months shows the row of each, and its amount is in the last.
        es: La factura debe indicar además el nombre y la dirección del OR y el teléfono para informar eventos. Una factura de varios meses muestra la fila de cada uno, y su valor está en el último.
    columns:
      id: {title: {en: Customer, es: Usuario}}
      period: {title: {en: Month, es: Mes}}
      feeder: {title: {en: Circuit, es: Circuito}}
      point: {title: {en: Transformer, es: Transformador}}
      co_quality_group: {title: {en: Quality group, es: Grupo de calidad}}
      diug_in_force: {title: DIUG (h), decimals: 2}
      fiug_in_force: {title: FIUG, decimals: 2}
      diu: {title: DIU (h), decimals: 2}
      fiu: {title: FIU, decimals: 0}
      dium: {title: DIUM (h), decimals: 2}
      fium: {title: FIUM, formula: count(where=counts_for_customer), window: 1 month, decimals: 0}
      hc: {title: HC (h), decimals: 2}
      vc: {title: VC, decimals: 2}
      cf: {title: CF (kWh), decimals: 2}
      excluded_hours: {title: EXC (h), decimals: 2}
      cec: {title: CEC (kWh), decimals: 2}
      percent_due: {title: "%"}
      distribution_charge: {title: Dt (COP/kWh)}
      compensation: {title: {en: To compensate (COP), es: Valor a compensar (COP)}}
      withheld: {title: {en: Withheld for arrears (COP), es: No pagado por mora (COP)}, decimals: 0}

letter:
  title: {en: Individual quality of service, es: Calidad individual del servicio}
  customer: {en: User, es: Usuario}
  amount: {en: Compensation owed to you, es: Valor a compensar}
  opening:
    en: Each month, the duration (DIU) and the number (FIU) of your events of the last twelve months are compared with the guaranteed values, DIUG and FIUG. Each that is exceeded, beyond what was already compensated, earns a discount on the distribution charge.
    es: Cada mes se comparan la duración (DIU) y el número (FIU) de sus eventos de los últimos doce meses con los valores garantizados, DIUG y FIUG. Cada uno que se supere, más allá de lo ya compensado, da un descuento sobre el cargo de distribución.
  steps: [cec]

examples:
  - name:
      en: Hours and number each pay in the month that adds to them
      es: Las horas y el número se pagan en el mes en que aumentan
    working: >
      March: CEC = 200 + 200 x 20 / (720 - 10 - 20) = 205.797101, paid once: 0.16 x 250 x that = 8231.88.
      May: CEC = 100 + 100 x 3 / 717 = 100.418410, paid twice: 8033.47.
    scenario:
      <<: &made-up
        timezone: America/Bogota
        period: 2024-03
        history_from: 2023-04-01
        inputs: {diug: 15, fiug: 3, discount_percent: 16, distribution_charge: 250}
        points: [{id: T}]
        customers: [{id: c, point: T, energy_kwh: 500}]
      period: {from: 2024-03-01, to: 2024-05-31}
      history_from: 2023-01-01
      readings:
        - {customer: c, month: 2024-03, energy_kwh: 200}
        - {customer: c, month: 2024-04, energy_kwh: 200}
        - {customer: c, month: 2024-05, energy_kwh: 100}
      interruptions:
        - {point: T, start: 2024-03-01 00:00, duration_min: 1200, cause: fault}
        - {point: T, start: 2024-03-10 00:00, duration_min: 600, cause: transmission}
        - {point: T, start: 2024-05-10 00:00, duration_min: 60, cause: fault, times: 3}
    expect:
      - {level: customer, id: c, period: 2024-03, diu: 20, hc: 5, vc: 0, cec: 205.797101, compensation: 8232}
      - {level: customer, id: c, period: 2024-04, hc: 0, compensation: 0, verdict: violation}
      - {level: customer, id: c, period: 2024-05, fiu: 4, hc: 3, vc: 1, cec: 100.418410, compensation: 8033}

  - name:
      en: A whole month without supply is flagged, and never pays a negative amount
      es: Un mes entero sin servicio se señala, y nunca da un importe negativo
    scenario:
      <<: *made-up
      interruptions: [{point: T, start: 2024-03-01 00:00, end: 2024-03-31 12:00, cause: fault}]
    expect:
      - {level: customer, id: c, dium: 732, cec: null, compensation: null, verdict: violation}

  - name:
      en: Events count from 2019, which needs no earlier log
      es: Los eventos cuentan desde 2019, que no necesita registro anterior
    scenario:
      <<: *made-up
      period: {from: 2018-11-01, to: 2019-02-28}
      history_from: 2018-11-01
      inputs: {diug: 20, fiug: 30}
      interruptions:
        - {point: T, start: 2018-11-05 00:00, duration_min: 1800, cause: fault}
        - {point: T, start: 2019-02-05 00:00, duration_min: 300, cause: fault}
    expect:
      - {level: customer, id: c, period: 2018-11, compensation: null, verdict: not_evaluated}
      - {level: customer, id: c, period: 2019-02, diu: 5, compensation: 0, verdict: compliant}

  - name:
      en: Low-voltage circuits do not count, and level 4 is outside the local system
      es: Los circuitos de nivel 1 no cuentan, y el nivel 4 está fuera del SDL
    working: With the five hours counted, CEC = 150 + 150 x 23 / 697, and 0.16 x 200 x that = 4958.39.
    scenario:
      <<: *made-up
      inputs: {diug: 20, fiug: 30, discount_percent: 16, distribution_charge: 200}
      points: [{id: A}, {id: B}]
      customers:
        - {id: a, point: A, energy_kwh: 150}
        - {id: b, point: B, energy_kwh: 150}
        - {id: level-3, point: B, voltage: hv, co_voltage_level: 3, energy_kwh: 150}
        - {id: level-4, point: B, voltage: hv, energy_kwh: 150}
      interruptions:
        - {point: A, start: 2024-03-05 00:00, duration_min: 1080, cause: fault}
        - {point: A, start: 2024-03-15 00:00, duration_min: 300, cause: fault, lv_network: true}
        - {point: B, start: 2024-03-05 00:00, duration_min: 1380, cause: fault}
    expect:
      - {level: customer, id: a, diu: 18, compensation: 0, verdict: compliant}
      - {level: customer, id: b, diu: 23, compensation: 4958}
      - {level: customer, id: level-3, compensation: 4958}
      - {level: customer, id: level-4, compensation: 0, verdict: null}

  - name:
      en: The third tariff year pays 12%, and nothing to a customer in arrears
      es: El tercer año tarifario paga el 12 %, y nada al usuario en mora
    working: CEC = 150 + 150 x 12 / (720 - 8 - 12) = 1068/7, and 0.12 x 200 x that = 3661.71.
    scenario: &third-year
      <<: *made-up
      period: {from: 2021-03-01, to: 2021-04-30}
      history_from: 2020-04-01
      inputs: {diug: 10, fiug: 30, distribution_charge: 200}
      customers: [{id: c, point: T}, {id: owes, point: T, in_arrears: true}]
      readings:
        - {customer: c, month: 2021-03, energy_kwh: 150}
        - {customer: c, month: 2021-04, energy_kwh: 150}
        - {customer: owes, month: 2021-03, energy_kwh: 150}
        - {customer: owes, month: 2021-04, energy_kwh: 150}
      interruptions:
        - {point: T, start: 2021-03-05 00:00, duration_min: 720, cause: fault}
        - {point: T, start: 2021-03-15 00:00, duration_min: 480, cause: transmission}
    expect:
      - {level: customer, id: c, period: 2021-03, cec: 152.571429, compensation: 3662, withheld: 0}
      - {level: customer, id: owes, period: 2021-03, compensation: 0, withheld: 3662, verdict: violation}
      - {level: customer, id: owes, period: 2021-04, hc: 0, withheld: 0}

  - name:
      en: On the other reading, hours that were withheld stay uncompensated
      es: Con la otra lectura, las horas no pagadas siguen sin compensar
    working: April again has 2 hours over, and 0.12 x 200 x 150 = 3600.
    scenario:
      <<: *third-year
      inputs: {diug: 10, fiug: 30, distribution_charge: 200, withheld_counts_as_compensated: false}
    expect:
      - {level: customer, id: c, period: 2021-04, hc: 0}
      - {level: customer, id: owes, period: 2021-04, hc: 2, withheld: 3600}

  - name:
      en: After year 5 the guarantee is 80% of the original, which is never over 360
      es: Después del año 5 la garantía es el 80 % de la original, que nunca supera 360
    working: DIU 23 against 0.8 x 25 = 20, and 0.18 x 200 x 1068/7 = 5492.57. A DIUG of 500 is 0.8 x 360 = 288.
    scenario: &sixth-year
      <<: *made-up
      inputs: {diug: 25, fiug: 30, distribution_charge: 200, guarantees_given_as: original}
      points: [{id: T}, {id: U}]
      customers: [{id: c, point: T, energy_kwh: 150}, {id: remote, point: U, energy_kwh: 150, diug: 500}]
      interruptions:
        - {point: T, start: 2024-02-05 00:00, duration_min: 660, cause: fault}
        - {point: T, start: 2024-03-05 00:00, duration_min: 720, cause: fault}
        - {point: T, start: 2024-03-15 00:00, duration_min: 480, cause: transmission}
        - {point: U, start: 2024-03-01 00:00, duration_min: 18000, cause: fault}
    expect:
      - {level: customer, id: c, diu: 23, hc: 3, compensation: 5493}
      - {level: customer, id: remote, diu: 300, hc: 12}

  - name:
      en: A guarantee given as the one in force is not reduced
      es: Una garantía indicada como vigente no se reduce
    scenario: {<<: *sixth-year, inputs: {diug: 25, fiug: 30, distribution_charge: 200}}
    expect:
      - {level: customer, id: c, compensation: 0, verdict: compliant}

  - name:
      en: The shortest events are among the excluded hours of CEC
      es: Los eventos más breves están entre las horas excluidas del CEC
    working: EXC = 10 + 20 x 3/60 = 11. 0.16 x 250 x (200,000 + 200,000 x 20 / 689) = 8,232,220.61.
    scenario:
      <<: *made-up
      customers: [{id: c, point: T, energy_kwh: 200000}]
      interruptions:
        - {point: T, start: 2024-03-01 00:00, duration_min: 1200, cause: fault}
        - {point: T, start: 2024-03-03 00:00, duration_min: 600, cause: transmission}
        - {point: T, start: 2024-03-05 00:00, duration_min: 3, cause: fault, times: 20}
    expect:
      - {level: customer, id: c, fiu: 1, compensation: 8232221}

  - name:
      en: Exclusions by letter, of which two hold only in part
      es: Exclusiones por literal, de las que dos valen solo en parte
    working: >
      Terrorism and the exempt row are left out, and other damage by third parties counts: 1 hour. The renewal counts for
      the 2 hours past its schedule. The 4 hours of daylight count for the home and not for the street lighting.
    scenario:
      <<: *made-up
      customers: [{id: home, point: T, energy_kwh: 100}, {id: lamps, point: T, energy_kwh: 100, street_lighting: true}]
      interruptions:
        - {point: T, start: 2024-03-01 00:00, duration_min: 600, cause: third_party, co_exclusion: h}
        - {point: T, start: 2024-03-02 00:00, duration_min: 600, cause: fault, exempt: true}
        - {point: T, start: 2024-03-03 00:00, duration_min: 60, cause: third_party}
        - {point: T, start: 2024-03-04 00:00, duration_min: 480, cause: maintenance, co_exclusion: n, scheduled_end: 2024-03-04 06:00}
        - {point: T, start: 2024-03-05 00:00, duration_min: 480, cause: maintenance, co_exclusion: n}
        - {point: T, start: 2024-03-06 10:00, duration_min: 240, cause: fault, co_exclusion: j}
    expect:
      - {level: customer, id: home, diu: 7, fiu: 3}
      - {level: customer, id: lamps, diu: 3, fiu: 2}

  - name:
      en: The guarantee goes by quality group and voltage level
      es: La garantía depende del grupo de calidad y del nivel de tensión
    working: Twenty hours, against 11 in group 11, 5 at its level 2, 16 in group 22 and 19 in group 33.
    scenario:
      <<: *made-up
      inputs: {diug: {11: 11, 22: 16, 33: 19}, diug_levels_2_3: {11: 5}, fiug: 30}
      points:
        - {id: A, feeder: F, urban_land: true, municipality_population: 100000, risk_index: 22}
        - {id: B, feeder: F, urban_land: true, municipality_population: 99999, risk_index: 45}
        - {id: C, feeder: F, urban_land: false, risk_index: 45.1}
      customers: [{id: a, point: A}, {id: m, point: A, voltage: mv}, {id: b, point: B}, {id: c, point: C}]
      interruptions: [{feeder: F, start: 2024-03-01 00:00, duration_min: 1200, cause: fault}]
    expect:
      - {level: customer, id: a, hc: 9}
      - {level: customer, id: m, hc: 15}
      - {level: customer, id: b, hc: 4}
      - {level: customer, id: c, hc: 1}

  - name:
      en: A bill of two months is paid once, in the second
      es: Una factura de dos meses se compensa una vez, en el segundo
    working: Only April earns. CEC = 400 x 1/2 + 400 x 20 / (1440 - 10 - 30) = 1440/7, and 0.16 x 250 x that = 8228.57.
    scenario:
      <<: *made-up
      period: {from: 2024-03-01, to: 2024-04-30}
      customers: [{id: c, point: T, energy_kwh: 400, billing_months: 2, first_billed_month: 1}]
      interruptions:
        - {point: T, start: 2024-03-05 00:00, duration_min: 600, cause: fault}
        - {point: T, start: 2024-03-15 00:00, duration_min: 600, cause: transmission}
        - {point: T, start: 2024-04-05 00:00, duration_min: 1200, cause: fault}
    expect:
      - {level: customer, id: c, period: 2024-03, compensation: 0}
      - {level: customer, id: c, period: 2024-04, cec: 205.714286, compensation: 8229}

  - name:
      en: The operator's targets fall by 8% a year, down to their floors
      es: Las metas del operador bajan un 8 % al año, hasta sus mínimos
    working: >
      SAIDI: 25 gives 23, 21.16 and 19.4672, whose band ends at 19.564536. SAIFI: 10 gives 9.2, and then the floor of 9.
      From the sixth year CREG publishes the targets.
    scenario: &operator
      <<: *made-up
      period: {from: 2019-01-01, to: 2024-12-31}
      history_from: 2019-01-01
      inputs: {diug: 100, fiug: 100, saidi_reference: 25, saifi_reference: 10}
      interruptions:
        - {point: T, start: 2021-03-05 00:00, duration_min: 1170, cause: fault}
        - {point: T, start: 2021-04-05 00:00, duration_min: 3, cause: fault}
    expect:
      - {level: system, period: 2019-12, saidi_target: 23, saifi_target: 9.2, saidi_incentive_sign: 1}
      - {level: system, period: 2020-12, saidi_target: 21.16, saifi_target: 9}
      - {level: system, period: 2021-12, saidi: 19.5, saidi_target: 19.4672, saidi_incentive_sign: 0, maifi: 1, verdict: compliant}
      - {level: system, period: 2023-12, saidi_target: 16.477038}
      - {level: system, period: 2024-12, saidi_target: null, verdict: not_evaluated}

  - name:
      en: Just over the band, the incentive is negative
      es: Justo por encima de la banda, el incentivo es negativo
    scenario:
      <<: *operator
      period: 2021
      history_from: 2021-01-01
      interruptions: [{point: T, start: 2021-03-05 00:00, duration_min: 1176, cause: fault}]
    expect:
      - {level: system, saidi: 19.6, saidi_incentive_sign: -1, verdict: violation}

  - name:
      en: Each month's events are divided by that month's customers
      es: Los eventos de cada mes se dividen entre los usuarios de ese mes
    working: The one customer of March has 4 hours. In September, one of two has 2. SAIDI = 4/1 + 2/2.
    scenario:
      <<: *operator
      period: 2021
      history_from: 2021-01-01
      points: [{id: T}, {id: U}]
      customers: [{id: c, point: T}, {id: new, point: U, since: 2021-07-01}]
      interruptions:
        - {point: T, start: 2021-03-05 00:00, duration_min: 240, cause: fault}
        - {point: T, start: 2021-09-05 00:00, duration_min: 120, cause: fault}
    expect:
      - {level: system, saidi: 5, saifi: 1.5}
