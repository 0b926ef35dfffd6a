# The bench: its instruments, and which channel sits in which chamber.
# It is simulated, so it runs as it is. To move to hardware, change this file only.
#   cellrig probe lab.yaml     identifies each instrument, and switches nothing
#   cellrig emulate lab.yaml   stands in for real instruments, to rehearse with
name: bench-1

instruments:
  cycler:
    driver: simulated
  # smu:
  #   driver: keithley-2450
  #   address: tcp://192.168.0.20:5025   # or serial://COM3, serial:///dev/ttyUSB0?baud=9600

chambers:
  chamber:
    driver: simulated-chamber
    # driver: espec
    # address: serial://COM4
    min_temperature: 5 degC     # past either of these, its cells trip
    max_temperature: 55 degC
    band: 2 degC                # tests wait while it is further than this from its set-point
    safe_temperature: 25 degC   # where it goes after an over-temperature, and at the end

# Campaigns know a channel by its name here. 'channel' is its name on the instrument.
channels:
  ch1: {instrument: cycler, channel: 1, chamber: chamber}
  ch2: {instrument: cycler, channel: 2, chamber: chamber}
  ch3: {instrument: cycler, channel: 3, chamber: chamber}
  # ch4:
  #   instrument: smu
  #   chamber: chamber
  #   temperature_from: chamber   # a source meter has no sensor, so it borrows one

# The cells behind simulated and emulated instruments.
simulation:
  seed: 1
  aging_factor: 20   # times faster than a real cell
  initial_soc: 50%

# Telemetry and alarms. Never write a secret here: name the environment variable that holds it.
# mqtt:
#   url: ssl://broker.example.org:8883
#   username: bench-1
#   password_env: CELLRIG_MQTT_PASSWORD
# webhook:
#   url_env: CELLRIG_WEBHOOK
# mail:
#   server: smtp.example.org:587
#   from: bench-1@example.org
#   to: [me@example.org]
#   username: bench-1
#   password_env: CELLRIG_MAIL_PASSWORD
# heartbeat:
#   url_env: CELLRIG_HEARTBEAT
