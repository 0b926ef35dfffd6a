# Incremental capacity test (Jiang, Shi and Moura, arXiv:2408.01127, section 5.1): a discharge and
# a charge in steps, each followed by a rest, a pulse and another rest. The rests are what the
# relax estimators work from.
name: incremental-capacity
parameters:
  rate: 0.5C
  pulse: 1C
  rest: 3 minutes
  period: 1 second
  pulse_period: 0.1 second
steps:
  - use: full-charge
  - repeat:
      until: empty
      steps:
        - Discharge at ${rate} for 3% SOC or until empty
        - Rest for ${rest} (${period} period)
        - Discharge at ${pulse} for 10 seconds (${pulse_period} period)
        - Rest for ${rest} (${period} period)
  - Rest for 30 minutes
  - repeat:
      until: full
      steps:
        - Charge CC-CV at ${rate} for 5% SOC or until full
        - Rest for ${rest} (${period} period)
        - Discharge at ${pulse} for 10 seconds (${pulse_period} period)
        - Rest for ${rest} (${period} period)
  - Rest for 30 minutes
