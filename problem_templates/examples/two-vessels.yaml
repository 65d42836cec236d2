# Two vessels leave Europe for a service out of Santos. All figures are invented.
#
# Fulmar phases out in Rotterdam at 20, sails 100 h to Algeciras, joins the sail-on-service at 130
# and phases in at 460:  50,000 + 12,000 + 120 x (440 - 320) = 76,400.
# Gannet phases out in Hamburg at 100, carries empties for 500 h and phases in at 628:
# 130,000 + 100 x 528 = 182,800.
#
# The optimum is 259,200.
format: 1
kind: repositioning
name: two-vessels
vessels:
  - name: Fulmar
    class: panamax
    hotel_cost: 120
    phase_out:
      - {port: NLRTM, time: 20}
      - {port: DEHAM, time: 70}
  - name: Gannet
    class: panamax
    hotel_cost: 100
    phase_out:
      - {port: NLRTM, time: 50}
      - {port: DEHAM, time: 100}
legs:
  - {class: panamax, from: NLRTM, to: ESALG, min_time: 65, max_time: 100, fixed_cost: 90000, variable_cost: -400}
  - {class: panamax, from: NLRTM, to: BRSSZ, min_time: 260, max_time: 450, fixed_cost: 400000, variable_cost: -400}
  - {class: panamax, from: DEHAM, to: BRSSZ, min_time: 275, max_time: 475, fixed_cost: 420000, variable_cost: -400}
phase_in:
  - {port: BRSSZ, times: [460, 628, 796]}
sos:
  - name: southbound
    legs:
      - {from: ESALG, to: BRSSZ, start: 130, duration: 320, cost: 12000}
equipment:
  - name: empty-reefers
    uses: 1
    legs:
      - {class: panamax, from: DEHAM, to: BRSSZ, min_time: 300, max_time: 500, fixed_cost: 330000, variable_cost: -400}
