# One aging cycle. The campaign repeats it between checkups.
# The default rates are those of Jiang, Shi and Moura, arXiv:2408.01127, section 5.1.
name: cycle-aging
parameters:
  charge_rate: 1C
  discharge_rate: 2C
  rest: 5 minutes
steps:
  - Charge CC-CV at ${charge_rate} until full
  - Rest for ${rest}
  - Discharge at ${discharge_rate} until empty
  - Rest for ${rest}
