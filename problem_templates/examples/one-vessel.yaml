# The smallest scenario with a choice to make. All figures are invented.
#
#   phase out     phase in   sail    fuel                            hotel       cost
#   NLRTM at 24   at 120      96 h   110,000 - 500 x  96 = 62,000    14,400    76,400
#   NLRTM at 24   at 288     120 h   110,000 - 500 x 120 = 50,000    39,600    89,600
#   FRLEH at 60   at 120     too far: the leg takes 64 h or more
#   FRLEH at 60   at 288     100 h    90,000 - 450 x 100 = 45,000    34,200    79,200
#
# The optimum is 76,400.
format: 1
kind: repositioning
name: one-vessel
vessels:
  - name: Petrel
    class: feeder
    hotel_cost: 150
    phase_out:
      - {port: NLRTM, time: 24}
      - {port: FRLEH, time: 60}
legs:
  - {class: feeder, from: NLRTM, to: ESALG, min_time: 76, max_time: 120, fixed_cost: 110000, variable_cost: -500}
  - {class: feeder, from: FRLEH, to: ESALG, min_time: 64, max_time: 100, fixed_cost: 90000, variable_cost: -450}
phase_in:
  - {port: ESALG, times: [120, 288]}
