# Low-current OCV test: a discharge and a charge so slow that the voltage stays near the OCV.
name: low-current-ocv
parameters:
  rate: 0.1C
steps:
  - use: full-charge
  - Discharge at ${rate} until empty
  - Rest for 1 hour
  - Charge CC-CV at ${rate} until full
  - Rest for 1 hour
