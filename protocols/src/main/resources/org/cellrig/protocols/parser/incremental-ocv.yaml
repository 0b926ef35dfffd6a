# Incremental OCV test (Jiang, Shi and Moura, arXiv:2408.01127, section 5.1): a slow discharge and
# charge in steps. Each rest gives one point of the OCV curve, and the charging half the capacity.
name: incremental-ocv
parameters:
  rate: 0.1C
  step: 2.5% SOC
  rest: 3 minutes
  period: 1 second   # of the rests, to which a relaxation curve is fitted
steps:
  - use: full-charge
  - repeat:
      until: empty
      steps:
        - Discharge at ${rate} for ${step} or until empty
        - Rest for ${rest} (${period} period)
  - Rest for 30 minutes
  - repeat:
      until: full
      steps:
        # The last of these holds the upper cut-off until the current has tapered.
        - Charge CC-CV at ${rate} for ${step} or until full
        - Rest for ${rest} (${period} period)
  - Rest for 30 minutes
