"""Charges a cell with PyMeasure: charge.py MODEL PORT"""
import sys

try:
    import pyvisa_py  # noqa: F401 (PyMeasure needs it for a socket)
    from pymeasure.adapters import VISAAdapter
    from pymeasure.instruments.keithley import Keithley2400, Keithley2450
except ImportError as error:
    sys.exit(f"missing {error};")

model, port = sys.argv[1:]
adapter = VISAAdapter(
    f"TCPIP::127.0.0.1::{port}::SOCKET",
    visa_library="@py",
    read_termination="\r" if model == "2400" else "\n",
    write_termination="\n",
    timeout=30000,
)
meter = Keithley2400(adapter) if model == "2400" else Keithley2450(adapter)
meter.reset()
meter.apply_current(compliance_voltage=4.2)
meter.source_current = 0.25
meter.measure_voltage()
meter.wires = 4
meter.enable_source()
print(f"result {meter.voltage} {meter.source_current} {meter.source_mode} {meter.error[0]:.0f};")
