# Capacity test: one discharge at constant current from full to empty, and a charge back to full.
name: capacity
parameters:
  rate: C/3
  charge_rate: 0.5C
steps:
  - use: full-charge
    with: {rate: "${charge_rate}"}
  - Discharge at ${rate} until empty
  - Rest for 30 minutes
  - use: full-charge
    with: {rate: "${charge_rate}"}
