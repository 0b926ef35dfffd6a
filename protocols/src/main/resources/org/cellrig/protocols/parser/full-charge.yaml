# Brings a cell from any state to full: constant current to the upper cut-off, which is then held
# until the current has fallen to the cell type's taper current.
name: full-charge
parameters:
  rate: 0.5C
  rest: 30 minutes
steps:
  - Charge CC-CV at ${rate} until full
  - Rest for ${rest}
