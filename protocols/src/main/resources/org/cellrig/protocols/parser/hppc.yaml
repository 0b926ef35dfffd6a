# Hybrid pulse power characterization: at each 10 % of SOC below full, a long rest, a discharge
# pulse and a charge pulse. R0 and the RC pairs are fitted to these. A pulse ends early at a cut-off.
name: hppc
parameters:
  discharge_pulse: 1C
  charge_pulse: 0.75C   # keep this at 75 % of the discharge pulse
  rate: 0.5C            # from one level to the next
  step: 10% SOC
  rest: 1 hour
  period: 0.1 second
steps:
  - use: full-charge
  - repeat:
      until: empty
      steps:
        - Discharge at ${rate} for ${step} or until empty
        - Rest for ${rest}
        - Discharge at ${discharge_pulse} for 10 seconds (${period} period)
        - Rest for 40 seconds (${period} period)
        - Charge at ${charge_pulse} for 10 seconds (${period} period)
        - Rest for 40 seconds (${period} period)
  - Rest for 30 minutes
