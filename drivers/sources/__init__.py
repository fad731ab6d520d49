"""Sources other than serial ports: pipes, MQTT, 1-wire and VISA."""
