format: 1
kind: cargo-solution
name: atlantic-cargo
vessels:
- name: Fulmar
  visits:
  - {port: NLRTM, time: 0.0, line: Fulmar, role: phase_out}
  - {port: ESALG, time: 130.0, line: southbound, role: transshipment}
  - {port: BRSSZ, time: 460.0, line: southbound, role: end}
  - {port: ARBUE, time: 580.0, line: slot-1, role: phase_in}
- name: Gannet
  visits:
  - {port: NLRTM, time: 60.0, line: Gannet, role: phase_out}
  - {port: DEHAM, time: 100.0, line: Gannet, role: phase_out}
  - {port: PTLEI, role: flexible}
  - {port: ESALG, time: 338.0, line: slot-2, role: phase_in}
  - {port: BRSSZ, time: 648.0, line: slot-2, role: phase_in}
  - {port: ARBUE, time: 748.0, line: slot-2, role: phase_in}
