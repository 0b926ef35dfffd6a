# The demo: six simulated cells, aged to below 85 % SOH with at least five checkups each.
name: demo
lab: lab.yaml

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
  every: 20 cycles
  temperature: 25 degC
  tests:
    - incremental-ocv
    - protocol: incremental-capacity
      with: {rate: 0.5C}
    - hppc

estimators: [bayes, joint-ekf]

end:
  soh_below: 85%
  min_checkups: 5
