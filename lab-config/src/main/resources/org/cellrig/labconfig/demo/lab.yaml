# The demo's bench: six simulated cells in two simulated chambers.
name: demo

instruments:
  cycler: {driver: simulated}

chambers:
  chamber-a: {driver: simulated-chamber, min_temperature: 5 degC, max_temperature: 55 degC}
  chamber-b: {driver: simulated-chamber, min_temperature: 5 degC, max_temperature: 55 degC}

channels:
  ch1: {instrument: cycler, channel: 1, chamber: chamber-a}
  ch2: {instrument: cycler, channel: 2, chamber: chamber-a}
  ch3: {instrument: cycler, channel: 3, chamber: chamber-a}
  ch4: {instrument: cycler, channel: 4, chamber: chamber-b}
  ch5: {instrument: cycler, channel: 5, chamber: chamber-b}
  ch6: {instrument: cycler, channel: 6, chamber: chamber-b}

simulation:
  seed: 1
  aging_factor: 8   # so that 80 cycles stand for several hundred
