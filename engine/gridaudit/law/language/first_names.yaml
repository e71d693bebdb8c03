# The names that the shipped files declared when format 1 was first released. This list never changes.

regulations/cl-ds327.yaml: [cl_rural, cl_zone, compensation, comuna, comuna_customers, comuna_population, ens_kwh,
  excess, feeder_km, feeder_kva_per_km, feeder_limit, fmik, fmit, hours, hours_limit, hours_to_pay, is_rural_1,
  is_rural_2, island, kw_per_mv_km, longest_planned_hours, month_hours, n, planned_hours, planned_limit, rationing_cost,
  rural_1_below, rural_2_feeder, rural_limit, shortest_minutes, times_energy, ttik, ttit, urban_dwellings_per_km2,
  urban_limit]
regulations/cl-ntcsd.yaml: [abnormal_state, cl_density, company, compensation, comuna, comuna_limit, excess,
  force_majeure_counts, hours, most_hours, most_interruptions, n, rationing_cost, saidi, saifi, shortest_minutes,
  times_energy]
regulations/co-creg015.yaml: [cec, cf, compensation, discount_percent, distribution_charge, diu, diug, dium, excluded,
  excluded_causes, excluded_hours, fiu, fiug, hc, month_hours, shortest_minutes, vc]
regulations/co-creg070.yaml: [both_breached, co_group, compensation, des, fes, group_by_population, interruption_cost,
  maximum, quarterly_des, quarterly_fes, seat_population, shortest_minutes, urban_land, vcd, vcf]
regulations/co-vec.yaml: [both_limits_needed, compensation, cost_factor, des, fes, hours_weight, is_due, tariff,
  unpaid_hours, unpaid_interruptions]
regulations/es-rd1955.yaml: [annual_bill, annual_market_bill, billed_kw, compensation, discount, discount_kwh, es_zone,
  hours, hours_limit, inventory_is_whole_municipality, kwh_by_hours, kwh_by_number, low_voltage, market, medium_voltage,
  municipality, municipality_supplies, n, n_limit, niepi, niepi_all_causes, outside_population_centre, over_p80,
  price_per_kwh, province, provincial_capital, shortest_minutes, tiepi, tiepi_all_causes, tiepi_p80,
  tiepi_p80_all_causes, transmission_counts, wholesale_price, years_over_p80, years_running, zonal, zone_by_supplies,
  zones_answer_for_all_causes]
regulations/ieee-1366.yaml: [<<, acci, aens, asai, asidi, asifi, asui, caidi, caidi_without_major_days, caifi, cemi,
  cemi_n, ctaidi, deviations, ens_kwh, maifi, major, major_day_saidi, major_day_threshold, major_days, saidi,
  saidi_without_major_days, saifi, saifi_without_major_days, statistical_threshold, sustained_minutes]
regulations/nz-dpp2015.yaml: [assessed_saidi, assessed_saifi, bounded_saidi, bounded_saifi, incentive, penalty,
  planned_saidi, planned_saifi, planned_weight, revenue, revenue_at_risk, saidi_boundary, saidi_cap, saidi_collar,
  saidi_incentive, saidi_target, saifi_boundary, saifi_cap, saifi_collar, saifi_incentive, saifi_target]
regulations/pe-ntcse.yaml: [compensation, d, d_by_service, d_excess, d_tolerance, e_factor, ens_kwh, had_long_outage,
  hours_supplied, long_outage_hours, long_outage_rule, n, n_by_service, n_tolerance, overrun_is_another_interruption,
  pe_sector, pe_service, raised_sectors, sector_and_service, sector_increase, service_increase, shed_customers_kwh,
  shedding, shedding_amount, shedding_compensation, shedding_ens_kwh, shedding_events, shedding_factor, shedding_hours,
  shortest_minutes, tolerance, unit_compensation, was_shed, weight]
regulations/pe-ntcser.yaml: [compensation, dic, dic_tolerance, e_factor, ens_kwh, nhi, nic, nic_tolerance,
  pe_rural_class, pe_rural_system, shortest_minutes, tolerance, unit_compensation, weight]
regulations/pe-osinergmin074.yaml: [every_cause_counts, pe_sector, pe_system, saidi, saifi, shortest_minutes, tolerance]
regulations/us-ca-go166.yaml: [caidi, is_major, large_utility, major_outage, major_share, measured, measured_event,
  reasonable_caidi, share_out, sustained_minutes]
rules/causes.yaml: [own_network, planned]
rules/customer-indices.yaml: [acci, aens, asai, asui, caidi, caifi, ctaidi, customers_interrupted, energy_not_supplied,
  saidi, saifi]
rules/power-indices.yaml: [events_per_kva, hours_per_kva, hours_per_transformer, times_per_kva, times_per_transformer]
