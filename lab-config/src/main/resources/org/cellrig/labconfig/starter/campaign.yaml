# An aging study. Each cell has a checkup, then alternates aging and checkups until its end.
#   cellrig check campaign.yaml   finds mistakes, and says how long it will take
#   cellrig run campaign.yaml     runs it, or goes on where it stopped
name: my-study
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

# Your name for each cell, and its channel in the lab file.
cells:
  cell-1: ch1
  cell-2: ch2
  cell-3: ch3

# Protocols are the files in the folder 'protocols'. Edit them, add your own, or set their
# parameters under 'with'. One pass of the aging protocol is one cycle.
aging:
  protocol: cycle-aging
  with: {charge_rate: 0.5C, discharge_rate: 1C}
  temperature: 40 degC
  soak: 1 hour

checkup:
  every: 10 cycles       # or '14 days', or '50 cycles or 14 days'
  temperature: 25 degC   # or a list, to run all the tests at each
  soak: 1 hour
  tests:
    - incremental-ocv
    - protocol: incremental-capacity
      with: {rate: 0.5C}
    - hppc

# A cell ends after the first checkup at which any of these holds.
end:
  soh_below: 80%
  cycles: 30
  # checkups: 10
  # duration: 180 days

# They run live beside Coulomb counting, once checkups have given a model.
# estimators: [bayes, joint-ekf]

# logging:
#   sample_period: 1 s     # how often each cell is read and its limits are checked
#   interval: 30 s         # a reading is logged at least this often,
#   voltage_change: 5 mV   # and when the voltage or the current has moved this far
#   current_change: C/100
