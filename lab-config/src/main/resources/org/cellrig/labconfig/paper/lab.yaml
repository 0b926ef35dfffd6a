# A simulated bench for the campaign beside it: six channels in one chamber.
# To run on hardware, change the drivers here and add their addresses. The campaign stays as it is.
name: paper

instruments:
  cycler: {driver: simulated}

chambers:
  chamber: {driver: simulated-chamber, min_temperature: 5 degC, max_temperature: 55 degC}

channels:
  ch1: {instrument: cycler, channel: 1, chamber: chamber}
  ch2: {instrument: cycler, channel: 2, chamber: chamber}
  ch3: {instrument: cycler, channel: 3, chamber: chamber}
  ch4: {instrument: cycler, channel: 4, chamber: chamber}
  ch5: {instrument: cycler, channel: 5, chamber: chamber}
  ch6: {instrument: cycler, channel: 6, chamber: chamber}

simulation:
  seed: 1
  aging_factor: 1   # the pace of a real cell
