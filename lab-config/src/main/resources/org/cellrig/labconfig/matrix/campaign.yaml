# A test matrix: groups of cells age in different ways, and all get the same checkup.
#   cellrig check campaign.yaml   finds mistakes, and says how long the groups wait for each other
#   cellrig run campaign.yaml     runs it, or goes on where it stopped
#   cellrig apply campaign.yaml   takes your edits of this file into the running campaign
name: matrix
lab: lab.yaml

# These are the simulated cell's figures. For real cells, take EVERY one from the data sheet.
cell_type:
  name: simulated M50
  capacity: 5 Ah   # nominal; C-rates refer to it
  cutoffs:         # where steps end normally
    full: 4.2 V
    empty: 2.75 V
    taper: C/20    # a CC-CV charge is full when its current has fallen to this
  trip_limits:     # passing one opens the circuit until you clear the trip
    min_voltage: 2.5 V
    max_voltage: 4.25 V
    max_charge_current: 1.5C
    max_discharge_current: 3C
    min_temperature: 0 degC
    max_temperature: 60 degC
    max_temperature_rise: 10 degC/min

# What stands up here holds for every group, unless the group says otherwise.
checkup:
  every: 20 equivalent cycles or 1 week   # whichever comes first; also '50 cycles' or '500 Ah'
  temperature: 25 degC
  tests: [incremental-ocv, hppc]

aging:
  protocol: cycle-aging
  temperature: 40 degC

end:
  soh_below: 80%
  checkups: 4

logging:
  sample_period: 2 s

groups:
  gentle:
    cells:
      A1: ch1
      A2: {channel: ch2, serial: M50-0412, mass: 68.9 g}   # any other key is a property of the cell
    aging:
      with: {charge_rate: 0.5C, discharge_rate: 1C}

  hard:
    cells: {B1: ch3, B2: ch4}
    aging:
      with: {charge_rate: 1C, discharge_rate: 2C}

  window:
    cells: {C1: ch5}
    aging:
      before:   # once after each checkup
        - use: full-charge
        - Discharge at 0.5C until 70% SOC
      steps:
        - Discharge at 1C for 40% SOC
        - Charge at 0.5C for 40% SOC

  stored:
    cells: {D1: ch6}
    aging:
      store_at: 80% SOC   # until the next checkup is due
