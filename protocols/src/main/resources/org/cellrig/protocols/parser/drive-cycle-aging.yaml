# One aging cycle as a vehicle would make it: a full charge, then a drive from 80 to 20 % SOC.
# The campaign repeats it between checkups.
name: drive-cycle-aging
parameters:
  charge_rate: 0.5C
  profile: urban-drive.csv   # or your own table of time and current, C-rate or power
  scale: 1
  from: 80% SOC
  to: 20% SOC
  rest: 10 minutes
steps:
  - Charge CC-CV at ${charge_rate} until full
  - Rest for ${rest}
  - Discharge at 0.5C until ${from}
  - Rest for ${rest}
  - Follow profile "${profile}" scaled by ${scale} until ${to} or until empty (1 second period)
  - Rest for ${rest}
