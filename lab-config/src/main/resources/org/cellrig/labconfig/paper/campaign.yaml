# The campaign of Jiang, Shi and Moura, arXiv:2408.01127, section 5.1, with HPPC added for R0:
# six cells aged at 40 degC to below 75 % SOH, with checkups at three temperatures and C-rates.
name: paper
lab: lab.yaml

# These are the simulated cell's figures. For real cells, take them from the data sheet.
cell_type:
  name: simulated M50
  capacity: 5 Ah
  cutoffs: {full: 4.2 V, empty: 2.75 V, taper: C/20}
  trip_limits:
    min_voltage: 2.5 V
    max_voltage: 4.25 V
    max_charge_current: 1.5C
    max_discharge_current: 3C
    min_temperature: 0 degC
    max_temperature: 70 degC

cells:
  cell-1: ch1
  cell-2: ch2
  cell-3: ch3
  cell-4: ch4
  cell-5: ch5
  cell-6: ch6

aging:
  protocol: cycle-aging
  with: {charge_rate: 1C, discharge_rate: 2C}
  temperature: 40 degC

checkup:
  every: 75 cycles
  temperature: [25 degC, 10 degC, 40 degC]   # all the tests at each; 10 and 40 are this example's choice
  soak: 2 hours
  tests:
    - capacity
    - low-current-ocv
    - incremental-ocv
    - {protocol: incremental-capacity, with: {rate: 0.2C}, name: incremental-capacity-0.2C}
    - {protocol: incremental-capacity, with: {rate: 0.5C}, name: incremental-capacity-0.5C}
    - {protocol: incremental-capacity, with: {rate: 1C}, name: incremental-capacity-1C}
    - hppc

end:
  soh_below: 75%
  min_checkups: 9

estimators: [relax, relax-dr, ukf]   # those that the paper compares
