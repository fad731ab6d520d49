# A 34972A with one good thermocouple and one open one, for pyvisa-sim.
spec: "1.1"
devices:
  scanner:
    eom:
      ASRL INSTR: {q: "\n", r: "\r\n"}
      GPIB INSTR: {q: "\n", r: "\n"}
      TCPIP INSTR: {q: "\n", r: "\n"}
      USB INSTR: {q: "\n", r: "\n"}
    dialogues:
      - {q: "*IDN?", r: "Agilent Technologies,34972A,MY00000000,1.17-1.12-02-02"}
      - {q: "SYST:ERR?", r: '+0,"No error"'}
      - {q: "READ?", r: "+2.35000000E+01,+9.90000000E+37"}
  voltmeter:
    eom:
      GPIB INSTR: {q: "\n", r: "\n"}
    dialogues:
      - {q: "*IDN?", r: "HEWLETT-PACKARD,34401A,0,11-5-2"}
  mute:
    eom:
      GPIB INSTR: {q: "\n", r: "\n"}
resources:
  ASRL1::INSTR: {device: scanner}
  GPIB0::9::INSTR: {device: scanner}
  TCPIP0::127.0.0.1::inst0::INSTR: {device: scanner}
  USB0::0x0957::0x2007::MY00000000::0::INSTR: {device: scanner}
  GPIB0::22::INSTR: {device: voltmeter}
  GPIB0::23::INSTR: {device: mute}
